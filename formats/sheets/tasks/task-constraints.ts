// The dates that a task list sets for a task: in a column each, or as a type with a date.

import { quote } from "../../../base/text.ts";
import type { Moment } from "../../../model/time/calendar/dates.ts";
import type { Constraint } from "../../import/dated/plan.ts";
import { wordOf } from "../../import/dated/spans/span-text.ts";
import { fail } from "../../import/draft.ts";
import { wordsIn } from "../headers/vocabulary.ts";
import type { Row } from "../tables/table.ts";
import type { TaskDates } from "./task-dates.ts";
import type { TaskList } from "./task-list.ts";

/** As MS Project and Primavera call them, in English, Spanish, French and German. */
const NAMED = {
  earliest: {
    start: "snet startnoearlierthan startonorafter csmsoa nocomenzarantesdel debutauplustotle anfangnichtfruherals",
    finish: "fnet finishnoearlierthan finishonorafter csmeoa nofinalizarantesdel finauplustotle endenichtfruherals",
  },
  latest: {
    start: "snlt startnolaterthan startonorbefore csmsob nocomenzardespuesdel debutauplustardle anfangnichtspaterals",
    finish: "fnlt finishnolaterthan finishonorbefore csmeob nofinalizardespuesdel finauplustardle endenichtspaterals",
  },
  fixed: {
    start: "mso muststarton starton mandatorystart csmso csmandstart debecomenzarel doitcommencerle mussanfangenam",
    finish: "mfo mustfinishon finishon mandatoryfinish csmeo csmandfin debefinalizarel doitfinirle mussendenam",
  },
};
const TYPES = (["earliest", "latest", "fixed"] as const).flatMap((kind) =>
  (["start", "finish"] as const).map((of) => ({ kind, of, words: wordsIn(NAMED[kind][of]) })),
);
const UNCONSTRAINED = /^(|asap|assoonaspossible|loantesposible|desquepossible|sofruhwiemoglich)$/;

const LATE = /^(alap|csalap|aslateaspossible|lomastardeposible|leplustardpossible|sospatwiemoglich)$/;

export const isAsLateAsPossible = (list: TaskList, row: Row): boolean =>
  LATE.test(wordOf(list.value(row, "constraintType")));

export function constraintsOf(list: TaskList, row: Row, dates: TaskDates): Constraint[] {
  const given: [Constraint["kind"], Constraint["of"], Moment | undefined][] = [
    ["earliest", "start", dates.moment(row, "earliestStart")],
    ["fixed", "start", dates.moment(row, "fixedStart")],
    ["latest", "finish", dates.moment(row, "deadline", true)],
  ];
  const text = list.value(row, "constraintType");
  if (text !== "" && !UNCONSTRAINED.test(wordOf(text)) && !isAsLateAsPossible(list, row)) {
    const { kind, of } = TYPES.find(({ words }) => words.includes(wordOf(text))) ?? {};
    const remedy = `to leave the constraints out, give --columns "ignore=${list.column("constraintType")?.label}"`;
    if (kind === undefined || of === undefined)
      fail(row.at, `${quote(text)} is not a constraint like Must Start On or Finish No Later Than; ${remedy}`);
    const moment = dates.moment(row, "constraintDate", of === "finish");
    given.push([kind, of, moment ?? fail(row.at, `the constraint ${quote(text)} has no date; ${remedy}`)]);
  }
  return given.flatMap(([kind, of, moment]) => (moment === undefined ? [] : { kind, of, moment }));
}
