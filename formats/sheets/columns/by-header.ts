// Gives a column the role that its header suggests, unless its cells say otherwise.

import { quote } from "../../../base/text.ts";
import { lagOf, linkTypeOf } from "../cells/link-cells.ts";
import { periodOf } from "../dates/date-text.ts";
import { type Role, TASK_WORDS } from "../headers/vocabulary.ts";
import {
  canBeDate,
  canBeDuration,
  isAmount,
  isCode,
  isDate,
  isFlag,
  isNumber,
  isPercentage,
  isPhrase,
  isText,
  isUrl,
  numberOf,
  predecessorsInStart,
} from "./cell-kinds.ts";
import { type Column, columnWith, filledWith } from "./column.ts";
import type { Question } from "./question.ts";

type Test = (column: Column) => boolean;

const isShare = (text: string) => (isNumber(text) || isPercentage(text)) && numberOf(text) <= 100;
const isAfterTask = (text: string) => predecessorsInStart(text) !== undefined;
const mostlyDates: Test = (column) => column.mostly(isDate);
const datesOrPeriods: Test = (column) =>
  mostlyDates(column) || (column.heading.unit !== undefined && column.all((text) => periodOf(text) !== undefined));

/** What the cells must be like under a header that has only this meaning. Other roles take any cells. */
const POSSIBLE: Partial<Record<Role, Test>> = {
  id: (column) => !column.mostly(isPhrase),
  start: (column) => column.some((text) => /\d/.test(text) || isAfterTask(text)),
  finish: (column) => column.some((text) => /\d/.test(text)),
  deadline: (column) => column.some(canBeDate),
  constraintType: (column) => !column.mostly(isDate),
  linkType: (column) => column.some((text) => linkTypeOf(text) !== undefined),
  lag: (column) => column.some((text) => lagOf(text, "days") !== undefined),
  resources: (column) => !column.isProse && !column.mostly(isUrl),
  units: (column) => column.some(isAmount),
  level: (column) => column.some(isNumber),
  // A code that many tasks share names their group, and is not their own place in the outline.
  wbs: (column) => column.distinct > column.values.length / 2,
  // Asana's "Completed At" marks finished tasks, but dates under "Completion" are planned finishes.
  progress: (column) =>
    mostlyDates(column) ? column.heading.words.includes("at") : column.some((text) => /\d/.test(text) || isFlag(text)),
  milestone: (column) => column.mostly(isFlag),
  active: (column) => column.all(isFlag),
};

/**
 * What the cells must be like to confirm a weak hint. Links are confirmed by what they refer to, elsewhere.
 * The roles are tried in this order: "Start week" is a start and not a duration, and "Task ID" an id and not a name.
 */
const CONFIRMING: Partial<Record<Role, Test>> = {
  start: (column) => datesOrPeriods(column) || column.mostly((text) => isDate(text) || isAfterTask(text)),
  finish: (column) =>
    datesOrPeriods(column) && (column.blanks <= column.values.length / 4 || !column.suggests("progress")),
  deadline: mostlyDates,
  // "Days to complete" are no percentage.
  progress: (column) =>
    column.mostly(isPercentage) ||
    ((column.mostly(isShare) || column.all(isFlag) || mostlyDates(column)) &&
      (/%|percent|pct/i.test(column.title) || !column.suggests("duration"))),
  duration: (column) => column.mostly(canBeDuration) && !column.mostly(isDate),
  remaining: (column) => column.heading.unit !== undefined && column.mostly(canBeDuration),
  loads: (column) => column.all((text) => /^(\d+:[\d.]+;?)+$/.test(text)),
  units: (column) => column.all((text) => isPercentage(text) || numberOf(text) <= 2),
  wbs: (column) => column.all((text) => /^[\w.]+$/.test(text)) && column.isUnique,
  resources: (column) =>
    column.mostly(isText) && !column.isProse && !column.mostly(isFlag) && !column.suggests("predecessors"),
  id: (column) => column.all(isCode) && column.isUnique && !column.mostly(isDate),
  name: (column) => column.mostly(isText),
};

/** Several columns can have these roles. */
const REPEATABLE: readonly Role[] = ["predecessors", "successors", "resources", "result"];

export function assignByHeader(columns: readonly Column[]): Question[] {
  const roles = (Object.keys(TASK_WORDS) as Role[]).filter((role) => role !== "duration");
  const strong = [...roles, "duration" as const].flatMap((role) => assign(columns, role, false));
  return [...strong, ...(Object.keys(CONFIRMING) as Role[]).flatMap((role) => assign(columns, role, true))];
}

function assign(columns: readonly Column[], role: Role, isWeak: boolean): Question[] {
  const rankOf = ({ heading }: Column) =>
    heading.hints.find((hint) => hint.role === role && hint.isWeak === isWeak)?.rank;
  const fits = (column: Column) =>
    isWeak ? CONFIRMING[role]?.(column) : column.isEmpty || (POSSIBLE[role]?.(column) ?? true);
  const suggested = columns.filter((column) => column.meaning === undefined && rankOf(column) !== undefined);
  for (const column of isWeak ? [] : suggested.filter((each) => !fits(each)))
    column.reason = `its cells do not fit the meaning ${role}`;
  // A date says more than the number of a day.
  const isVague = (column: Column) => (role === "start" || role === "finish") && !column.mostly(canBeDate);
  const orderOf = (column: Column) => 2 * Number(column.isEmpty) + Number(isVague(column));
  // Of two columns of starts, the planned one is filled for every task, and the actual one only for some.
  const most = Math.max(...suggested.map(({ values }) => values.length));
  const gapsOf = ({ values }: Column) => Number((role === "start" || role === "finish") && values.length < 0.75 * most);
  const contenders = suggested
    .filter(fits)
    .sort((a, b) => orderOf(a) - orderOf(b) || (rankOf(a) ?? 0) - (rankOf(b) ?? 0) || gapsOf(a) - gapsOf(b));
  const reason = isWeak ? "its header, confirmed by its cells" : "its header";
  if (REPEATABLE.includes(role) && !isWeak) {
    for (const column of contenders) column.take(role, "header", reason);
    return [];
  }
  const holder =
    filledWith(columns, role) ?? columns.find(({ meaning, source }) => meaning === role && source === "option");
  const best = holder ?? (role === "name" ? bestName(columns, contenders, isWeak) : contenders[0]);
  if (best === undefined) return [];
  if (holder === undefined) {
    columnWith(columns, role)?.ignore("it is empty");
    best.take(role, "header", reason);
  }
  const others = contenders.filter((column) => column !== best && column.meaning === undefined);
  const twins = others.filter(
    (column) =>
      rankOf(column) === rankOf(best) &&
      orderOf(column) === orderOf(best) &&
      gapsOf(column) === gapsOf(best) &&
      column.values.join() !== best.values.join() &&
      !column.isEmpty,
  );
  // The dates may show which column is the duration, so those that lose stay open.
  for (const column of others) {
    if (!isWeak && role !== "duration") column.ignore(`${quote(best.title)} gives the ${role}`);
    else column.reason ||= `${quote(best.title)} gives the ${role}`;
  }
  // Beside a finish, the dates say how long the tasks are, whichever column is taken.
  const matters =
    role === "duration" ? !filledWith(columns, "finish") : !isWeak || role === "start" || role === "finish";
  if (holder !== undefined || twins.length === 0 || !matters || role === "status") return [];
  return [
    { column: best, choices: [role, "ignore"] },
    ...twins.map((column): Question => ({ column, choices: ["ignore", role] })),
  ];
}

/** Of several columns of names, the one that tells the rows apart: the others name a phase or a person. */
function bestName(columns: readonly Column[], names: readonly Column[], isWeak: boolean): Column | undefined {
  const [leftmost] = names.toSorted((a, b) => a.index - b.index);
  // Textbooks head a column of codes "Activity", and the names "Description".
  const isOfCodes = leftmost?.all((text) => /^\S{1,8}$/.test(text)) && leftmost.isUnique;
  if (
    leftmost !== undefined &&
    isOfCodes &&
    !isWeak &&
    names.some((column) => column !== leftmost && column.distinct > column.values.length / 2) &&
    !columnWith(columns, "id")
  )
    leftmost.take("id", "header", "it holds short codes, and another column holds the names");
  const open = names.filter(({ meaning }) => meaning === undefined);
  const most = Math.max(...open.filter(({ isProse }) => !isProse).map(({ distinct }) => distinct));
  return open.find(({ distinct, isProse }) => !isProse && distinct >= (isWeak ? 0.9 : 0.6) * most) ?? open[0];
}
