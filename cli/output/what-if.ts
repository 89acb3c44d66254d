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
import { formatTable } from "./table.ts";
import { formatNumber } from "./terminal.ts";

export function formatWhatIf(result: WhatIfResult, format: SlotFormat): string {
  const answer = result.change ? formatChange(result.change, format) : formatUnits(result.resources, format);
  return `${answer}\n\n${describeBasis(result, format)}`;
}

function formatUnits(answers: readonly UnitAnswer[], format: SlotFormat): string {
  if (answers.length === 0) return "The projects share no resource.";
  const finishesIn = ({ projects }: UnitAnswer) =>
    describeShifts(
      projects.map((each) => ({ ...each, name: undefined })),
      format,
    ).join(", ") || undefined;
  return formatTable(answers, [
    { title: "one more of", align: "left", cell: ({ resource }) => resource },
    { title: "saves", align: "right", cell: ({ saving }) => formatNumber(saving) },
    { title: "needed", align: "left", cell: (answer) => describeNeed(answer, format) },
    { title: "finishes", align: "left", cell: finishesIn },
  ]);
}

function formatChange(change: ChangeAnswer, format: SlotFormat): string {
  const headline = printable(`${change.description.join("; ")}. ${describeEffect(change)}`);
  if (change.projects.length === 0) return headline;
  const finishOf = (finish: FinishChange["before"]) => (typeof finish === "number" ? format.finish(finish) : "");
  const table = formatTable(change.projects, [
    { title: "project", align: "left", cell: ({ id }) => id },
    { title: "finish", align: "right", cell: ({ before }) => finishOf(before) },
    { title: "with the change", align: "right", cell: ({ after }) => finishOf(after) },
    { title: "difference", align: "left", cell: (each) => describeShift(each, format) },
  ]);
  return `${headline}\n\n${table}`;
}
