import { SlotFormat } from "../../../model/time/slots/slot-format.ts";
import type { ReportedActivity, ReportedSchedule } from "../../../monitor/report/data.ts";
import { el } from "../../components/dom.ts";
import { rememberedInput, rememberedSelect, submitting } from "../../components/forms.ts";
import { postJson } from "../../components/server-link.ts";
import { captioned } from "../../planner/page/fields.ts";
import type { ProgressReport } from "../state.ts";
import { ask } from "./preview-panel.ts";

const KINDS = [
  ["overrun", "It takes longer"],
  ["finish", "It has finished"],
  ["start", "It has started"],
] as const satisfies readonly (readonly [ProgressReport["kind"], string])[];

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
  const kind = rememberedSelect("kind", "What happened", KINDS);
  const length = captioned(timeline ? "By working days" : "By slots", rememberedInput("number", "length", "1"));
  const time = captioned(
    timeline ? "On" : "In slot",
    rememberedInput(timeline ? "date" : "number", "time", timeline?.dateOf(now) ?? String(now)),
  );
  length.classList.add("for-length");
  time.classList.add("for-time");
  const form = el(
    "form",
    { class: "form-grid progress-form" },
    captioned("Task", rememberedSelect("task", "Task", groups)),
    captioned("What happened", kind),
    length,
    time,
    el("button", { class: "primary", "data-key": "preview" }, "Preview"),
  );
  return submitting(form, (valueAt) => {
    const value = valueAt("kind") === "overrun" ? `${valueAt("length") || 0}${timeline ? "d" : ""}` : valueAt("time");
    return ask(() => postJson("preview-progress", { kind: valueAt("kind"), activity: valueAt("task"), value }));
  });
}
