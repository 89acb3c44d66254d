// The two ways to report a change, and the preview that comes before it binds.
import { SlotFormat } from "../../../model/slot-format.ts";
import type { ProgressReport, SiteState } from "../../planner/site-state.ts";
import type { ReportedSchedule } from "../../report/data.ts";
import { type Child, el, empty, fill, section } from "../dom.ts";
import { captioned } from "../planner/fields.ts";
import { pickButton } from "../planner/file-input.ts";
import { post, postJson } from "../planner/server-link.ts";
import { showView } from "../planner/shell.ts";
import { TimeAxis } from "../time-axis.ts";
import { ask, previewPanel } from "./preview-panel.ts";

const KINDS = [
  ["overrun", "takes longer"],
  ["finish", "has finished"],
  ["start", "has started"],
] as const;

/** What the owner has entered. It outlasts a new drawing of the form. */
const entered = { activity: "", kind: "overrun" as ProgressReport["kind"], length: "1", time: "" };

export function previewPlan([file]: readonly File[]): void {
  showView("update");
  if (file !== undefined) void ask(() => post("preview-plan", { name: file.name }, file));
}

export function updateView({ report, preview, planFile }: SiteState): Child[] {
  return [
    el(
      "div",
      { class: "pair" },
      section(
        "progress",
        "Report progress",
        "Work is taken to run as scheduled, unless you say otherwise.",
        report ? progressForm(report.schedule) : empty("There is no schedule yet."),
      ),
      section(
        "new-plan",
        "Hand in a new plan",
        `Drop the file on this page, with any progress that it reports. Once you commit it, it replaces ${planFile}, of which a copy is kept.`,
        el("p", { class: "buttons" }, pickButton("Choose a file", previewPlan, { multiple: false })),
      ),
    ),
    preview
      ? previewPanel(preview, new TimeAxis(report?.schedule.calendar))
      : el(
          "p",
          { class: "footnote" },
          "You see a preview first. Nothing binds until you commit it, and no other site sees your tasks.",
        ),
  ];
}

function progressForm({ projects, now = 0, calendar }: ReportedSchedule): HTMLElement {
  const { timeline } = new SlotFormat(calendar);
  const activities = projects[0]?.activities ?? [];
  const groups = [
    ["Under way", activities.filter(({ start, finish }) => start < now && finish > now)],
    ["To come", activities.filter(({ start }) => start >= now)],
    ["Past", activities.filter(({ start, finish }) => start < now && finish <= now)],
  ] as const;
  const task = el(
    "select",
    { "data-key": "task", "aria-label": "Task", class: "task" },
    ...groups.map(
      ([label, members]) =>
        members.length > 0 &&
        fill(
          el("optgroup", { label }),
          members.map(({ id, name }) =>
            el("option", { value: id, selected: id === entered.activity }, name === undefined ? id : `${name} (${id})`),
          ),
        ),
    ),
  );
  const kind = el(
    "select",
    { "data-key": "kind", "aria-label": "What happened" },
    ...KINDS.map(([value, text]) => el("option", { value, selected: value === entered.kind }, text)),
  );
  const length = el("input", {
    type: "number",
    min: 0,
    step: "any",
    value: entered.length,
    class: "short",
    "data-key": "length",
  });
  const time = el("input", {
    type: timeline ? "date" : "number",
    value: entered.time || (timeline?.dateOf(now) ?? now),
    "data-key": "time",
  });
  const [lengthField, timeField] = [
    captioned(timeline ? "By working days" : "By slots", length),
    captioned(timeline ? "On" : "In slot", time),
  ];
  const form = el(
    "form",
    { class: "form-row", novalidate: true },
    captioned("Task", task),
    captioned("What happened", kind),
    lengthField,
    timeField,
    el("button", { class: "primary", "data-key": "preview" }, "Preview"),
  );
  const showFields = () => {
    [lengthField.hidden, timeField.hidden] = [entered.kind !== "overrun", entered.kind === "overrun"];
  };
  showFields();
  const remember = (control: HTMLInputElement | HTMLSelectElement, key: keyof typeof entered) =>
    control.addEventListener("input", () => {
      Object.assign(entered, { [key]: control.value });
      showFields();
    });
  remember(task, "activity");
  remember(kind, "kind");
  remember(length, "length");
  remember(time, "time");
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const textOf = (key: string) => form.querySelector<HTMLInputElement>(`[data-key="${key}"]`)?.value ?? "";
    const value = entered.kind === "overrun" ? `${textOf("length") || 0}${timeline ? "d" : ""}` : textOf("time");
    void ask(() =>
      postJson("preview-progress", { kind: entered.kind, activity: textOf("task"), value } satisfies ProgressReport),
    );
  });
  return form;
}
