import type { ChangeAnswer, FinishChange, UnitAnswer, WhatIfResult } from "../../model/schedule/what-if.ts";
import {
  describeBasis,
  describeEffect,
  describeNeed,
  describeShift,
  describeShifts,
} from "../../model/schedule/what-if-text.ts";
import { bullets, el, formatNumber, meter, table } from "../components/dom.ts";
import type { TimeAxis } from "../components/time-axis.ts";

export function whatIfAnswers(result: WhatIfResult, axis: TimeAxis): HTMLElement {
  const { resources, change } = result;
  return el(
    "div",
    { class: "what-if" },
    change && changeAnswer(change, axis),
    resources.length > 0 && unitAnswers(resources, axis),
    el("p", { class: "lead note" }, describeBasis(result, axis)),
  );
}

function unitAnswers(answers: readonly UnitAnswer[], axis: TimeAxis): HTMLElement {
  const largest = answers.reduce((most, { saving }) => Math.max(most, saving), Number.MIN_VALUE);
  const rows = answers.map((answer) => {
    const { resource, name = resource, saving, projects } = answer;
    return [
      name,
      saving > 0 ? formatNumber(saving) : "nothing",
      meter(saving / largest, "var(--accent)"),
      describeNeed(answer, axis),
      bullets(describeShifts(projects, axis)),
    ];
  });
  return table(["One more of", "Saves#", "", "Needed", "Finishes"], rows);
}

function changeAnswer(change: ChangeAnswer, axis: TimeAxis): HTMLElement {
  const finishOf = (finish: FinishChange["before"]) => (typeof finish === "number" ? axis.closing(finish) : "");
  const rows = change.projects.map((each) => [
    each.name ?? each.id,
    finishOf(each.before),
    finishOf(each.after),
    describeShift(each, axis),
  ]);
  return el(
    "div",
    { style: "margin-bottom:12px" },
    el("h3", {}, change.description.join("; ")),
    el("p", {}, describeEffect(change)),
    rows.length > 0 && table(["Project", "Finish now#", "With the change#", "Difference"], rows),
  );
}
