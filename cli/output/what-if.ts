import { printable } from "../../base/text.ts";
import type { ChangeAnswer, FinishChange, UnitAnswer, WhatIfResult } from "../../model/schedule/what-if.ts";
import {
  describeBasis,
  describeEffect,
  describeNeed,
  describeShift,
  describeShifts,
} from "../../model/schedule/what-if-text.ts";
import type { SlotFormat } from "../../model/time/slots/slot-format.ts";
import { formatTable, left, right } from "./table.ts";
import { formatNumber } from "./terminal.ts";

export function formatWhatIf(result: WhatIfResult, format: SlotFormat): string {
  const answer = result.change ? formatChange(result.change, format) : formatUnits(result.resources, format);
  return `${answer}\n\n${describeBasis(result, format)}`;
}

function formatUnits(answers: readonly UnitAnswer[], format: SlotFormat): string {
  if (answers.length === 0) return "The projects share no resource.";
  const finishesIn = ({ projects }: UnitAnswer) => {
    const byId = projects.map((each) => ({ ...each, name: undefined }));
    return describeShifts(byId, format).join(", ") || undefined;
  };
  return formatTable(answers, [
    left("one more of", ({ resource }) => resource),
    right("saves", ({ saving }) => formatNumber(saving)),
    left("needed", (answer) => describeNeed(answer, format)),
    left("finishes", finishesIn),
  ]);
}

function formatChange(change: ChangeAnswer, format: SlotFormat): string {
  const headline = printable(`${change.description.join("; ")}. ${describeEffect(change)}`);
  if (change.projects.length === 0) return headline;
  const finishOf = (finish: FinishChange["before"]) => (typeof finish === "number" ? format.finish(finish) : "");
  const table = formatTable(change.projects, [
    left("project", ({ id }) => id),
    right("finish", ({ before }) => finishOf(before)),
    right("with the change", ({ after }) => finishOf(after)),
    left("difference", (each) => describeShift(each, format)),
  ]);
  return `${headline}\n\n${table}`;
}
