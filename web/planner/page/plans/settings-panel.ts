import type { RunSettings } from "../../../../formats/settings/schema.ts";
import { button, buttonRow, el, lead } from "../../../components/dom.ts";
import { captioned, type Option } from "../../../components/forms.ts";
import { urlOf } from "../../../components/server-link.ts";
import type { Correction, Decisions } from "../../correction.ts";
import type { PlannerChoices, PlannerState } from "../../state.ts";
import { addFiles, correct } from "../actions.ts";
import { pickButton } from "../file-input.ts";
import { disclosure } from "../redraw.ts";
import { CAPTIONS, meaningText, readableDates } from "../wording.ts";
import { checkField, inputField, namesIn, selectField, withCaption } from "./fields.ts";

const USUAL_SECONDS = 10;
/** One that is not here goes by its name. */
const OBJECTIVES: Readonly<Record<string, string>> = {
  delay: "The least delay, by priority",
  makespan: "The earliest last finish",
  cost: "The least cost of delay and resources",
  level: "An even use of resources",
  fair: "The shortest longest wait",
};
const LIMITS = [
  ["rounds", "rounds"],
  ["timeLimit", "seconds"],
] as const;

const LIMIT_HINTS = {
  rounds: "A search by rounds can be repeated exactly.",
  timeLimit: "A search by time may end differently each time.",
};

export function settingsPanel({ settings, reading }: PlannerState, choices: PlannerChoices): HTMLElement {
  const corrections = correctionsOf(settings);
  const changeList = () => el("ul", { class: "changes" }, ...corrections);
  return el(
    "section",
    { class: "settings", "aria-labelledby": "settings-title" },
    el("h2", { id: "settings-title" }, "Settings"),
    ...negotiationFields(settings, choices, reading.portfolio?.usualRounds),
    disclosure("reading", "Reading the files", () => readingFields(settings)),
    corrections.length > 0 && disclosure("corrections", `Your changes (${corrections.length})`, changeList, true),
    buttonRow(
      el("a", { class: "button", href: urlOf("settings"), download: true }, "Save settings"),
      pickButton("Load settings", addFiles, { multiple: false }),
    ),
  );
}

function negotiationFields(
  { negotiation }: RunSettings,
  { mechanisms }: PlannerChoices,
  usualRounds: number | undefined,
) {
  const { mechanism = mechanisms[0]?.name ?? "", objective = "delay", seed = 1, rounds, timeLimit } = negotiation;
  const set = (values: Record<string, string | number | boolean | null>) => correct({ of: "negotiation", values });
  const objectivesOf = (name: string) => mechanisms.find((each) => each.name === name)?.objectives ?? [];
  const limit = timeLimit === undefined ? "rounds" : "timeLimit";
  const aims = objectivesOf(mechanism).map((each): Option => [each, OBJECTIVES[each] ?? each]);
  const setMechanism = (name: string) =>
    set({ mechanism: name, objective: objectivesOf(name).includes(objective) ? objective : null });
  const searchFields = () => {
    const names = mechanisms.map(({ name }): Option => [name, name]);
    const amountField = { label: "Search for", key: limit, placeholder: String(usualRounds ?? "") };
    const amount = inputField("number", amountField, timeLimit ?? rounds, (value) =>
      set({ rounds: null, timeLimit: null, [limit]: value }),
    );
    const unit = selectField({ label: "Unit of the search's limit" }, LIMITS, limit, (value) =>
      set({ rounds: null, timeLimit: value === "rounds" ? null : USUAL_SECONDS }),
    );
    const seedField = inputField("number", { label: "Seed" }, seed, (value) => set({ seed: value }));
    return el(
      "div",
      {},
      withCaption(selectField({ label: "Mechanism" }, names, mechanism, setMechanism)),
      captioned("Search for", el("span", { class: "joined" }, amount, unit), LIMIT_HINTS[limit]),
      withCaption(seedField, "Another seed tries another search."),
    );
  };
  const isBetweenRivals = Boolean(negotiation.settle ?? negotiation.agreedPriorities);
  return [
    withCaption(selectField({ label: "Aim for" }, aims, objective, (value) => set({ objective: value }))),
    disclosure("rivals", "Between rivals", () => rivalFields(negotiation, set), isBetweenRivals),
    disclosure("search", "The search", searchFields),
  ];
}

function rivalFields(
  { agreedPriorities = false, settle = false }: RunSettings["negotiation"],
  set: (values: Record<string, true | null>) => Promise<boolean>,
): HTMLElement {
  return el(
    "div",
    {},
    checkField("Agreed priorities", agreedPriorities, (on) => set({ agreedPriorities: on || null })),
    lead(
      "Only the priorities and due dates that you enter here count, and none from the files. Without one, the priority is 1.",
    ),
    checkField("Settle", settle, (on) => set({ settle: on || null })),
    lead("Each project pays what it costs the others, and those who wait get a share. It takes twice as long."),
  );
}

function readingFields({ reading }: RunSettings): HTMLElement {
  const set = (values: Record<string, string | string[] | boolean | null>) => correct({ of: "reading", values });
  const field = (option: keyof typeof CAPTIONS, name: "start" | "slot" | "level" | "encoding", hint?: string) => {
    const input = inputField(
      name === "start" ? "date" : "text",
      { label: CAPTIONS[option], placeholder: "Automatic" },
      [reading[name] ?? []].flat().join(", "),
      (value) => set({ [name]: name === "level" ? namesIn(value) : value }),
    );
    return withCaption(input, hint);
  };
  const flag = (option: keyof typeof CAPTIONS, name: "relax" | "hardDeadlines") =>
    checkField(CAPTIONS[option], reading[name] ?? false, (on) => set({ [name]: on || null }));
  return el(
    "div",
    {},
    field("--start", "start"),
    field("--slot", "slot", "Such as 1d, 2h or 30min."),
    field("--level", "level", "Names apart by commas, or all, or none."),
    field("--encoding", "encoding", "Such as windows-1250."),
    flag("--relax", "relax"),
    flag("--hard-deadlines", "hardDeadlines"),
  );
}

/** Each can be taken back here, also when the table that it was made in cannot be shown. */
function correctionsOf({ reading, files, projects, resources }: RunSettings): HTMLElement[] {
  const item = (text: string, undo: Correction) => {
    const undoButton = button("Undo", () => correct(undo), { class: "quiet", "aria-label": `Undo ${text}` });
    return el("li", {}, el("span", {}, text), undoButton);
  };
  const describe = (field: string, value: unknown) => {
    if (field === "shared") return value ? "shared" : "local";
    return `${field === "weight" ? "priority" : field} ${readableDates(String(value))}`;
  };
  const itemsOf = (
    title: string,
    values: object,
    subject: { of: "project" | "resource"; id: string; project?: string },
  ) =>
    Object.entries(values).map(([field, value]) =>
      item(`${title}: ${describe(field, value)}`, { ...subject, values: { [field]: null } }),
    );
  const { same = [], notSame = [], leaveOut = [] } = reading;
  const answer = (text: string, decisions: Decisions) => item(text, { of: "answer", decisions, isUndone: true });
  return [
    ...same.map((names) => answer(`${names.join(", ")}: the same`, { same: [names] })),
    ...notSame.map((names) => answer(`${names.join(", ")}: not the same`, { notSame: [names] })),
    ...leaveOut.map((name) => answer(`${name}: left out`, { leaveOut: [name] })),
    ...projects.flatMap(({ id, ...values }) => itemsOf(id, values, { of: "project", id })),
    ...resources.flatMap(({ id, project, ...values }) =>
      itemsOf(project ? `${id} of ${project}` : id, values, { of: "resource", id, project }),
    ),
    ...files.flatMap(({ name: id, columns = {} }) =>
      Object.entries(columns).flatMap(([meaning, labels = []]) =>
        labels.map((label) =>
          item(`${id}: ${label} is “${meaningText(meaning)}”`, { of: "column", id, label, meaning: null }),
        ),
      ),
    ),
  ];
}
