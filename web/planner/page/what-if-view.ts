// Questions about the negotiated schedule, and their answers. None of them changes it.

import type { ReportedSchedule } from "../../../monitor/report/data.ts";
import { button, type Child, el, section } from "../../components/dom.ts";
import { rememberedInput, rememberedSelect, submitting } from "../../components/forms.ts";
import { TimeAxis } from "../../components/time-axis.ts";
import { whatIfAnswers } from "../../report/what-if.ts";
import type { PageQuestion } from "../question.ts";
import type { PlannerState } from "../state.ts";
import { askAboutPlan, askWhatIf } from "./actions.ts";
import { captioned } from "./fields.ts";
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
  const questions = section(
    "questions",
    "What if",
    "The agents negotiate again, on trial. The schedule and your files stay as they are.",
    hasShared &&
      question(
        "What would help most?",
        el(
          "p",
          { class: "buttons" },
          button("Try one more of each resource", () => askWhatIf({ kind: "units" }), {
            class: "primary",
            "data-key": "units",
          }),
        ),
      ),
    hasShared && question("Another capacity", capacityForm(schedule, axis)),
    question("Another priority", priorityForm(schedule)),
    question(
      "A further project",
      el("p", { class: "buttons" }, pickButton("Choose its file", askAboutPlan, { multiple: false })),
    ),
  );
  const shown = answers.map((answer, index) =>
    section(
      `answer-${index + 1}`,
      answer.change ? "With this change" : "One more of each resource",
      `Question ${index + 1}`,
      whatIfAnswers(answer, axis),
    ),
  );
  const none = el("p", { class: "empty" }, "The answers appear here, the latest first.");
  return [
    el(
      "div",
      { class: "workbench" },
      el("div", { class: "stack questions" }, questions),
      el("div", { class: "stack", "aria-live": "polite" }, ...(shown.length > 0 ? shown.reverse() : [none])),
    ),
  ];
}

const optionsOf = (items: readonly { id: string; name?: string }[]) =>
  items.map(({ id, name = id }) => [id, name] as const);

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
    captioned("Resource", rememberedSelect("resource", "Resource", optionsOf(resources))),
    captioned("Units", rememberedInput("number", "capacity", "2", true)),
    captioned("From (optional)", rememberedInput(timeType, "from")),
    captioned("Until (optional)", rememberedInput(timeType, "to")),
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
    captioned("Project", rememberedSelect("project", "Project", optionsOf(projects))),
    captioned("Priority", rememberedInput("number", "weight", "3", true)),
  ];
  return formOf("Try this priority", fields, (valueAt) => ({
    kind: "priority",
    project: valueAt("project"),
    weight: Number(valueAt("weight")),
  }));
}
