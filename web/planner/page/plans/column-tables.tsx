import { counted } from "../../../../base/text.ts";
import type { RunSettings } from "../../../../formats/settings/schema.ts";
import { InputField, namesIn, SelectField } from "../../../components/preact/fields.tsx";
import type { Option } from "../../../components/preact/form.tsx";
import { Disclosure, Section } from "../../../components/preact/layout.tsx";
import { type Columns, Table } from "../../../components/preact/table.tsx";
import type { ColumnView, FileView } from "../../state.ts";
import { correct } from "../actions.ts";
import { CAPTIONS, meaningText } from "../wording.ts";

const DATE_ORDERS = [
  ["", "As the dates show"],
  ["dmy", "Day, month, year"],
  ["mdy", "Month, day, year"],
] as const;

interface Props {
  readonly settings: RunSettings;
  readonly meanings: readonly string[];
}

export function ColumnTables({ files, ...rest }: Props & { files: readonly FileView[] }) {
  const sheets = files.filter(({ tables }) => tables.length > 0);
  if (sheets.length === 0) return null;
  return (
    <Section
      id="columns"
      title={CAPTIONS["--columns"]}
      lead="What each column was taken for. Choose another meaning where that is wrong."
    >
      {sheets.map((file) => {
        const columns = file.tables.flatMap((each) => each.columns);
        const read = columns.filter(({ meaning = "ignore" }) => meaning !== "ignore").length;
        const summary = `${file.name}: ${read} of ${counted(columns.length, "column")} read`;
        return (
          <Disclosure key={file.name} summary={summary} isOpenAtFirst={file.error !== undefined}>
            <ColumnEditor file={file} {...rest} />
          </Disclosure>
        );
      })}
    </Section>
  );
}

function ColumnEditor({ file: { name: id, tables }, settings, meanings }: Props & { file: FileView }) {
  const own = settings.files.find(({ name }) => name === id);
  const chosen = Object.values(own?.columns ?? {}).flat();
  const choices = meanings.map((each): Option => [each, meaningText(each)]).sort((a, b) => a[1].localeCompare(b[1]));
  const columns: Columns<ColumnView> = {
    Column: ({ header }) => <strong>{header}</strong>,
    Examples: ({ examples }) => <span class="muted">{examples.join(" · ")}</span>,
    Meaning: ({ header, label, meaning = "ignore", isAmbiguous }) => {
      const isChanged = chosen.includes(label);
      const first: Option[] = isAmbiguous ? [["", "Choose…"]] : isChanged ? [["", "Let Entente decide"]] : [];
      return (
        <SelectField
          label={`Meaning of ${header} in ${id}`}
          isChanged={isChanged}
          options={[...first, ...choices]}
          value={isAmbiguous ? "" : meaning}
          commit={(value) => correct({ of: "column", id, label, meaning: value || null })}
        />
      );
    },
    Why: ({ reason, isAmbiguous }) => (isAmbiguous ? <b class="caution">It can be read in several ways</b> : reason),
  };
  const set = (values: Record<string, string | string[] | null>) => correct({ of: "file", id, values });
  const named = (option: keyof typeof CAPTIONS) => ({
    label: `${CAPTIONS[option]} in ${id}`,
    caption: CAPTIONS[option],
  });
  return (
    <>
      {tables.map((table) => (
        <div key={table.sheet}>
          {table.sheet !== undefined && <h3>Sheet {table.sheet}</h3>}
          <Table items={table.columns} keyOf={({ label }) => label} columns={columns} />
        </div>
      ))}
      <div class="form-row">
        <SelectField
          {...named("--date-order")}
          isChanged={own?.dateOrder !== undefined}
          options={DATE_ORDERS}
          value={own?.dateOrder ?? ""}
          commit={(value) => set({ dateOrder: value || null })}
        />
        {tables.some(({ sheet }) => sheet !== undefined) && (
          <InputField
            {...named("--sheet")}
            isChanged={own?.sheets !== undefined}
            placeholder="Automatic"
            value={own?.sheets?.join(", ")}
            commit={(value) => set({ sheets: namesIn(value) })}
          />
        )}
      </div>
    </>
  );
}
