// The cells of a table of resources that give skills, the names of units, and moves.

import { idOf, quote } from "../../../base/text.ts";
import type { ByProject } from "../../../model/plan/moves.ts";
import type { PlanResource, Span } from "../../import/dated/plan.ts";
import { parseSpan, type TimeUnit } from "../../import/dated/spans/span-text.ts";
import { fail, type Place } from "../../import/draft.ts";
import { splitList, unquote } from "../cells/list-text.ts";
import { type NumberReader, unitsOf } from "../cells/numbers.ts";

export const namesListedIn = (cell = ""): string[] =>
  splitList(cell, ",;\n|").map((text) => unquote(text)?.name ?? text);

const JOINT = /\s*\/\s*|\s+(?:[&+]|and)\s+/;

/** Codes may also be parted by a space, a slash or "and". */
export const unitNamesIn = (cell = ""): string[] =>
  namesListedIn(cell).flatMap((text) => {
    const codes = text.split(JOINT).flatMap((part) => (/^(\p{L}+-?\d+\s*)+$/u.test(part) ? part.split(/\s+/) : part));
    return codes.every((code) => /\p{L}.*\d/u.test(code)) ? codes : text;
  });

/**
 * `EMC, RF` or `EMC; RF 50%`. Another number may be a grade, and stays part of the name. `EMC/RF` may be one skill or
 * two, so it gives all three.
 */
export function skillsIn(cell: string, at: Place, numberOf: NumberReader): NonNullable<PlanResource["skills"]> {
  return namesListedIn(cell).flatMap((text) => {
    const [, name = text, pace] = /^(.*?\S)[\s:=([]+(\d[\d.]*\s*%|0?\.\d+)[)\]]?$/s.exec(text) ?? [];
    const efficiency = pace === undefined ? 1 : unitsOf(pace, at, numberOf);
    if (!(efficiency > 0)) fail(at, `${quote(text)} is not a skill like EMC or EMC 50%`);
    return [...new Set([name, ...name.split(JOINT).filter(Boolean)])].map((each) => ({ name: each, efficiency }));
  });
}

/**
 * Whether a column "Units" names machines. It may also count them, or give the measure of a capacity, like "hours".
 * `capacities` are the cells beside it, if the table has such a column.
 */
export function namesUnits(cells: readonly string[], capacities: readonly string[] | undefined): boolean {
  const filled = cells.flatMap((text, row) => (text === "" || isCount(text) ? [] : { text, row }));
  const isSingle = ({ row }: (typeof filled)[number]) => capacities?.[row] === "1";
  const isCode = ({ text, row }: (typeof filled)[number]) =>
    /\d/.test(text) && !/^m[23]\b/i.test(text) && /^1?$/.test(capacities?.[row] ?? "");
  return (
    filled.some((each) => unitNamesIn(each.text).length > 1 || isCode(each)) ||
    (filled.length > 1 && filled.every(isSingle) && new Set(filled.map(({ text }) => text)).size === filled.length)
  );
}

/** `2`, `1,5`, `50%` or `3 Programmers`, as against `101, 102` or `50t crane`. */
export const isCount = (text: string): boolean => /^[-+]?[\d.,]+(\s*%|\s+\p{L}[^,;\n|]*)?$/u.test(text);

export function moveTimeIn(cell: string, unit: TimeUnit, at: Place): ByProject<Span> {
  const refuse = () => fail(at, `${quote(cell)} is not a move time like 1d, 4h or "North: 1d; South: 2d"`);
  return byProject(cell, (text) => parseSpan(text, unit) ?? refuse());
}

export function moveCostIn(cell: string, at: Place, numberOf: NumberReader): ByProject<number> {
  return byProject(cell, (text) => {
    const figure = text.replace(/^(?:\p{Sc}|[A-Z]{3})\s*|\s*(?:\p{Sc}|[A-Z]{3})$/gu, "");
    // No price has three decimals.
    const cost = numberOf(figure.replace(/^([1-9]\d{0,2})[.,](\d{3})$/, "$1$2"), at);
    return cost >= 0 ? cost : fail(at, `${quote(cell)} is not a move cost like 800 or "North: 800; South: 1200"`);
  });
}

function byProject<Value>(cell: string, read: (text: string) => Value): ByProject<Value> {
  const entries = cell
    .split(/[;\n|]|,(?=\s*[^\d\s][^,]*[:=])/)
    .filter((text) => text.trim() !== "")
    .map((text) => /^(.*\p{L}.*?)[:=](.*)$/su.exec(text));
  if (entries.includes(null)) return read(cell);
  return entries
    .map((entry) => ({ project: idOf(entry?.[1] ?? ""), value: read(entry?.[2]?.trim() ?? "") }))
    .sort((a, b) => (a.project < b.project ? -1 : 1));
}
