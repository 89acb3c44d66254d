import { counted } from "../../../../base/text.ts";
import type { RunSettings } from "../../../../formats/settings/schema.ts";
import { type Child, el, muted, section, table } from "../../../components/dom.ts";
import { captioned, type Option } from "../../../components/forms.ts";
import type { ColumnView, FileView } from "../../state.ts";
import { correct } from "../actions.ts";
import { disclosure } from "../redraw.ts";
import { CAPTIONS, meaningText } from "../wording.ts";
import { inputField, namesIn, selectField } from "./fields.ts";

const DATE_ORDERS = [
  ["", "As the dates show"],
  ["dmy", "Day, month, year"],
  ["mdy", "Month, day, year"],
] as const;

export function columnTables(files: readonly FileView[], settings: RunSettings, meanings: readonly string[]): Child {
  const sheets = files.filter(({ tables }) => tables.length > 0);
  if (sheets.length === 0) return undefined;
  const choices = meanings.map((each) => [each, meaningText(each)] as const).sort((a, b) => a[1].localeCompare(b[1]));
  return section(
    "columns",
    CAPTIONS["--columns"],
    "What each column was taken for. Choose another meaning where that is wrong.",
    ...sheets.map((file) => {
      const columns = file.tables.flatMap((each) => each.columns);
      const read = columns.filter(({ meaning = "ignore" }) => meaning !== "ignore").length;
      const summary = `${file.name}: ${read} of ${counted(columns.length, "column")} read`;
      const isOpen = file.error !== undefined || sheets.length === 1;
      return disclosure(`columns of ${file.name}`, summary, () => editorOf(file, settings, choices), isOpen);
    }),
  );
}

function editorOf({ name: id, tables }: FileView, settings: RunSettings, choices: readonly Option[]): HTMLElement {
  const own = settings.files.find(({ name }) => name === id);
  const chosen = Object.values(own?.columns ?? {}).flat();
  const rowIn =
    (sheet = "") =>
    ({ header, label, examples, meaning = "ignore", reason, isAmbiguous }: ColumnView) => {
      const isChanged = chosen.includes(label);
      const first = isAmbiguous ? [["", "Choose…"] as const] : isChanged ? [["", "Let Entente decide"] as const] : [];
      return [
        el("strong", {}, header),
        muted(examples.join(" · ")),
        selectField(
          { label: `Meaning of ${header} in ${id}`, key: `column ${id} ${sheet} ${label}`, isChanged },
          [...first, ...choices],
          isAmbiguous ? "" : meaning,
          (value) => correct({ of: "column", id, label, meaning: value || null }),
        ),
        isAmbiguous ? el("span", { class: "overload" }, el("b", {}, "It can be read in several ways")) : reason,
      ];
    };
  const set = (values: Record<string, string | string[] | null>) => correct({ of: "file", id, values });
  const fieldOf = (option: keyof typeof CAPTIONS, value: unknown) => ({
    label: `${CAPTIONS[option]} in ${id}`,
    isChanged: value !== undefined,
    placeholder: "Automatic",
  });
  const order = selectField(fieldOf("--date-order", own?.dateOrder), DATE_ORDERS, own?.dateOrder ?? "", (value) =>
    set({ dateOrder: value || null }),
  );
  const sheets = inputField("text", fieldOf("--sheet", own?.sheets), own?.sheets?.join(", "), (value) =>
    set({ sheets: namesIn(value) }),
  );
  const hasSheets = tables.some(({ sheet }) => sheet !== undefined);
  const options = [captioned(CAPTIONS["--date-order"], order), hasSheets && captioned(CAPTIONS["--sheet"], sheets)];
  const parts = tables.flatMap(({ sheet, columns }) => [
    sheet !== undefined && el("h3", {}, `Sheet ${sheet}`),
    table(["Column", "Examples", "Meaning", "Why"], columns.map(rowIn(sheet))),
  ]);
  return el("div", {}, ...parts, el("div", { class: "form-row" }, ...options));
}
