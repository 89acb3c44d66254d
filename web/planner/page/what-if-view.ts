// Questions about the negotiated schedule, and their answers. None of them changes it.

import type { ReportedSchedule } from "../../../monitor/report/data.ts";
import { button, buttonRow, type Child, el, empty, section } from "../../components/dom.ts";
import { type Option, rememberedInput, rememberedSelect, submitting } from "../../components/forms.ts";
import { TimeAxis } from "../../components/time-axis.ts";
import { whatIfAnswers } from "../../report/what-if.ts";
import type { PageQuestion } from "../question.ts";
import type { PlannerState } from "../state.ts";
import { askAboutPlan, askWhatIf } from "./actions.ts";
import { pickButton } from "./file-input.ts";
import { awaitingResult } from "./result-views.ts";

export function whatIfView({ result, answers }: PlannerState): Child[] {
  if (result === null)
    return awaitingResult(
      "After a negotiation, ask here what one more crane would save, or whom a further project would delay.",
    );
  const { schedule } = result.report;
  const axis = new TimeAxis(schedule.calendar);
  const hasShared = schedule.resources.length > 0;
  const question = (title: string, ...content: Child[]) =>
    el("div", { class: "question" }, el("h3", {}, title), ...content);
  const tryUnits = () => askWhatIf({ kind: "units" });
  const units = button("Try one more of each resource", tryUnits, { class: "primary", "data-key": "units" });
  const questions = section(
    "questions",
    "What if",
    "The agents negotiate again, on trial. The schedule and your files stay as they are.",
    hasShared && question("What would help most?", buttonRow(units)),
    hasShared && question("Another capacity", capacityForm(schedule, axis)),
    question("Another priority", priorityForm(schedule)),
    question("A further project", buttonRow(pickButton("Choose its file", askAboutPlan, { multiple: false }))),
  );
  const shown = answers.map((answer, index) =>
    section(
      `answer-${index + 1}`,
      answer.change ? "With this change" : "One more of each resource",
      `Question ${index + 1}`,
      whatIfAnswers(answer, axis),
    ),
  );
  const none = empty("The answers appear here, the latest first.");
  return [
    el(
      "div",
      { class: "workbench" },
      el("div", { class: "stack questions" }, questions),
      el("div", { class: "stack", "aria-live": "polite" }, ...(shown.length > 0 ? shown.reverse() : [none])),
    ),
  ];
}

const optionOf = ({ id, name = id }: { id: string; name?: string }): Option => [id, name];

function formOf(
  label: string,
  fields: readonly Child[],
  questionOf: (valueAt: (key: string) => string) => PageQuestion,
) {
  const submit = el("button", { "data-key": label }, label);
  return submitting(el("form", { class: "form-grid" }, ...fields, submit), (valueAt) => askWhatIf(questionOf(valueAt)));
}

function capacityForm({ resources }: ReportedSchedule, { hasDates }: TimeAxis): HTMLElement {
  const timeType = hasDates ? "date" : "number";
  const fields = [
    rememberedSelect("Resource", "resource", resources.map(optionOf)),
    rememberedInput("Units", "capacity", "number", "2", true),
    rememberedInput("From (optional)", "from", timeType),
    rememberedInput("Until (optional)", "to", timeType),
  ];
  return formOf("Try this capacity", fields, (valueAt) => ({
    kind: "capacity",
    resource: valueAt("resource"),
    capacity: Number(valueAt("capacity")),
    from: valueAt("from"),
    to: valueAt("to"),
  }));
}

function priorityForm({ projects }: ReportedSchedule): HTMLElement {
  const fields = [
    rememberedSelect("Project", "project", projects.map(optionOf)),
    rememberedInput("Priority", "weight", "number", "3", true),
  ];
  return formOf("Try this priority", fields, (valueAt) => ({
    kind: "priority",
    project: valueAt("project"),
    weight: Number(valueAt("weight")),
  }));
}
