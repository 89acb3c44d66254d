import { SlotFormat } from "../../../model/time/slots/slot-format.ts";
import type { ReportedActivity, ReportedSchedule } from "../../../monitor/report/data.ts";
import { el } from "../../components/dom.ts";
import { rememberedInput, rememberedSelect, submitting } from "../../components/forms.ts";
import { postJson } from "../../components/server-link.ts";
import type { ProgressReport } from "../state.ts";
import { ask } from "./preview-panel.ts";

const KINDS: [ProgressReport["kind"], string][] = [
  ["overrun", "It takes longer"],
  ["finish", "It has finished"],
  ["start", "It has started"],
];

export function progressForm({ projects, now = 0, calendar }: ReportedSchedule): HTMLElement {
  const { timeline } = new SlotFormat(calendar);
  const tasks = (test: (activity: ReportedActivity) => boolean) =>
    (projects[0]?.activities ?? [])
      .filter(test)
      .map(({ id, name }) => [id, name === undefined ? id : `${name} (${id})`] as const);
  const groups = {
    "Under way": tasks(({ start, finish }) => start < now && finish > now),
    "To come": tasks(({ start }) => start >= now),
    Past: tasks(({ start, finish }) => start < now && finish <= now),
  };
  const length = rememberedInput(timeline ? "By working days" : "By slots", "length", "number", "1");
  const time = timeline
    ? rememberedInput("On", "time", "date", timeline.dateOf(now))
    : rememberedInput("In slot", "time", "number", String(now));
  length.classList.add("for-length");
  time.classList.add("for-time");
  const form = el(
    "form",
    { class: "form-grid progress-form" },
    rememberedSelect("Task", "task", groups),
    rememberedSelect("What happened", "kind", KINDS),
    length,
    time,
    el("button", { class: "primary", "data-key": "preview" }, "Preview"),
  );
  return submitting(form, (valueAt) => {
    const value = valueAt("kind") === "overrun" ? `${valueAt("length") || 0}${timeline ? "d" : ""}` : valueAt("time");
    return ask(() => postJson("preview-progress", { kind: valueAt("kind"), activity: valueAt("task"), value }));
  });
}
