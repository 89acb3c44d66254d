import { button, el } from "../../components/dom.ts";
import { urlOf } from "../../components/server-link.ts";
import type { Correction } from "../correction.ts";
import type { PlannerChoices, PlannerState, SettingsView } from "../state.ts";
import { addFiles, correct } from "./actions.ts";
import { captioned, checkField, inputField, selectField } from "./fields.ts";
import { pickButton } from "./file-input.ts";
import { disclosure } from "./redraw.ts";
import { CAPTIONS, meaningText, readableDates } from "./wording.ts";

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

export function settingsPanel({ settings, reading }: PlannerState, choices: PlannerChoices): HTMLElement {
  const corrections = correctionsOf(settings);
  return el(
    "section",
    { class: "settings", "aria-labelledby": "settings-title" },
    el("h2", { id: "settings-title" }, "Settings"),
    ...negotiationFields(settings, choices, reading.portfolio?.usualRounds),
    disclosure("reading", "Reading the files", () => readingFields(settings)),
    corrections.length > 0 &&
      disclosure(
        "corrections",
        `Your changes (${corrections.length})`,
        () => el("ul", { class: "changes" }, ...corrections),
        true,
      ),
    el(
      "p",
      { class: "buttons" },
      el("a", { class: "button", href: urlOf("settings"), download: true }, "Save settings"),
      pickButton("Load settings", addFiles, { multiple: false }),
    ),
  );
}

function negotiationFields(
  { negotiation }: SettingsView,
  { mechanisms }: PlannerChoices,
  usualRounds: number | undefined,
) {
  const { mechanism = mechanisms[0]?.name ?? "", objective = "delay", seed = 1, rounds, timeLimit } = negotiation;
  const set = (values: Record<string, string | number | boolean | null>) => correct({ of: "negotiation", values });
  const objectivesOf = (name: string) => mechanisms.find((each) => each.name === name)?.objectives ?? [];
  const limit = timeLimit === undefined ? "rounds" : "timeLimit";
  const more = () =>
    el(
      "div",
      {},
      captioned(
        "Mechanism",
        selectField(
          { label: "Mechanism" },
          mechanisms.map(({ name }) => [name, name]),
          mechanism,
          (name) => set({ mechanism: name, objective: objectivesOf(name).includes(objective) ? objective : null }),
        ),
      ),
      captioned(
        "Search for",
        el(
          "span",
          { class: "joined" },
          inputField(
            "number",
            { label: "Search for", key: limit, placeholder: String(usualRounds ?? "") },
            timeLimit ?? rounds,
            (value) => set({ rounds: null, timeLimit: null, [limit]: value }),
          ),
          selectField({ label: "Unit of the search's limit" }, LIMITS, limit, (unit) =>
            set({ rounds: null, timeLimit: unit === "rounds" ? null : USUAL_SECONDS }),
          ),
        ),
        limit === "rounds"
          ? "A search by rounds can be repeated exactly."
          : "A search by time may end differently each time.",
      ),
      captioned(
        "Seed",
        inputField("number", { label: "Seed" }, seed, (value) => set({ seed: value })),
        "Another seed tries another search.",
      ),
    );
  return [
    captioned(
      "Aim for",
      selectField(
        { label: "Aim for" },
        objectivesOf(mechanism).map((each) => [each, OBJECTIVES[each] ?? each]),
        objective,
        (value) => set({ objective: value }),
      ),
    ),
    disclosure(
      "rivals",
      "Between rivals",
      () => rivalFields(negotiation, set),
      Boolean(negotiation.settle ?? negotiation.agreedPriorities),
    ),
    disclosure("search", "The search", more),
  ];
}

function rivalFields(
  { agreedPriorities = false, settle = false }: SettingsView["negotiation"],
  set: (values: Record<string, true | null>) => Promise<boolean>,
): HTMLElement {
  return el(
    "div",
    {},
    checkField("Agreed priorities", agreedPriorities, (on) => set({ agreedPriorities: on || null })),
    el(
      "p",
      { class: "lead" },
      "Only the priorities and due dates that you enter here count, and none from the files. Without one, the priority is 1.",
    ),
    checkField("Settle", settle, (on) => set({ settle: on || null })),
    el(
      "p",
      { class: "lead" },
      "Each project pays what it costs the others, and those who wait get a share. It takes twice as long.",
    ),
  );
}

function readingFields({ reading }: SettingsView): HTMLElement {
  const set = (values: Record<string, string | string[] | boolean | null>) => correct({ of: "reading", values });
  const field = (
    type: "text" | "date",
    option: keyof typeof CAPTIONS,
    name: "start" | "slot" | "level" | "encoding",
    hint?: string,
  ) =>
    captioned(
      CAPTIONS[option],
      inputField(
        type,
        { label: CAPTIONS[option], placeholder: "Automatic" },
        [reading[name] ?? []].flat().join(", "),
        (value) =>
          set({ [name]: name === "level" && value !== null ? value.split(",").map((each) => each.trim()) : value }),
      ),
      hint,
    );
  return el(
    "div",
    {},
    field("date", "--start", "start"),
    field("text", "--slot", "slot", "Such as 1d, 2h or 30min."),
    field("text", "--level", "level", "Names apart by commas, or all, or none."),
    field("text", "--encoding", "encoding", "Such as windows-1250."),
    checkField(CAPTIONS["--relax"], reading.relax ?? false, (on) => set({ relax: on || null })),
    checkField(CAPTIONS["--hard-deadlines"], reading.hardDeadlines ?? false, (on) =>
      set({ hardDeadlines: on || null }),
    ),
  );
}

/** Each can be taken back here, also when the table that it was made in cannot be shown. */
function correctionsOf({ files, projects, resources }: SettingsView): HTMLElement[] {
  const item = (text: string, undo: Correction) =>
    el(
      "li",
      {},
      el("span", {}, text),
      button("Undo", () => correct(undo), { class: "quiet", "aria-label": `Undo ${text}` }),
    );
  const describe = (field: string, value: unknown) =>
    field === "shared"
      ? value
        ? "shared"
        : "local"
      : `${field === "weight" ? "priority" : field} ${readableDates(String(value))}`;
  return [
    ...projects.flatMap(({ id, ...values }) =>
      Object.entries(values).map(([field, value]) =>
        item(`${id}: ${describe(field, value)}`, { of: "project", id, values: { [field]: null } }),
      ),
    ),
    ...resources.flatMap(({ id, project, ...values }) =>
      Object.entries(values).map(([field, value]) =>
        item(`${id}${project ? ` of ${project}` : ""}: ${describe(field, value)}`, {
          of: "resource",
          id,
          project,
          values: { [field]: null },
        }),
      ),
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
