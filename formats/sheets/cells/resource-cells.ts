// Resources as people type them: `Crane[2]`, `Engineer[50%]`, `Fitter[0.5 #3]`, `2 x Crane`, `{'crane': 2}`, `Anna or Ben`.
import { quote } from "../../../base/text.ts";
import { wordOf } from "../../import/dated/spans/span-text.ts";
import { fail, type Place } from "../../import/draft.ts";
import { MEASURES } from "../../import/identity/spelling.ts";
import { isEquipment } from "../columns/other-words.ts";
import { isPlaceholder } from "./cell-words.ts";
import { choicesIn, type WrittenChoice } from "./choice-cells.ts";
import { splitList, unquote, withoutBrackets } from "./list-text.ts";
import { type NumberReader, unitsOf } from "./numbers.ts";

export interface WrittenNeed {
  readonly name: string;
  readonly units?: number;
  /** After a `#`. */
  readonly capacity?: number;
  /** The amount has a unit of its own, as in `Concrete[5 m3]`. */
  readonly isMaterial?: boolean;
  /** Any of these may take its place. */
  readonly alternatives?: readonly string[];
  /** It is a choice whose first names could also be needs of their own. */
  readonly isDoubtful?: boolean;
}

const LONGEST_NEED = 500;
const AMOUNT = String.raw`\d[\d.,]*\s*%?`;
/** The numbers in "50 t crane" and "360 excavator" are part of the name. */
const SIZED = new RegExp(
  String.raw`^(?:\d[\d.,]*\s+(?:${MEASURES})\s+\p{L}[^[(:=*×]*|\d{3,}\s+\p{L}{2}[^[(:=*×]*[^s\W\d])$`,
  "iu",
);
const SEPARATORS = ";\n|、；，";
/** As in "1 x EMC + 2 x RF". */
const BEFORE_AMOUNT = /\s(?:[+&]|and)\s(?=\d+\s*(?:[*×]|x\s|of\s))/;
const SPELLINGS = [
  /^(?<name>.*\S)\s*\[(?<amount>[^\]]*)\]$/su,
  new RegExp(String.raw`^(?<name>.*\S)\s*\(\s*[x×]?(?<amount>${AMOUNT})[x×]?\s*\)$`, "isu"),
  new RegExp(String.raw`^(?<name>.*?\S)(?:\s*[:=*×]|\s+x)\s*(?<amount>-?${AMOUNT})$`, "isu"),
  new RegExp(String.raw`^(?<amount>${AMOUNT})\s*(?:[*×]|x\s|\s)\s*(?<name>\p{L}.*)$`, "isu"),
  /^(?<name>.*\S)\s+(?<amount>\d[\d.,]*\s*%)$/su,
];

function partsOf(text: string): Partial<Record<string, string>> {
  const found = SPELLINGS.map((pattern) => pattern.exec(text)?.groups);
  return found.find((parts) => parts !== undefined && !(SIZED.test(text) && !text.startsWith(parts.name ?? ""))) ?? {};
}

/** It tells what kind of thing a name like "Tower crane 2" or "Lab manager" stands for. Empty if there is none. */
export const lastWordOf = (name: string): string[] => (name.match(/\p{L}{2,}/gu) ?? []).slice(-1).map(wordOf);

/** For a first look at a cell that may list resources: their names, without amounts. */
export function namesIn(cell: string): string[] {
  const items = splitList(cell, `,${SEPARATORS}`).map((text) => text.slice(0, 100));
  const never = () => false;
  return choicesIn(items, never, never).flatMap(({ texts }) => texts.map((text) => partsOf(text).name ?? text));
}

/** A name that `isKnown` is taken as it stands, whatever it looks like. */
export function needsIn(
  cell: string,
  at: Place,
  isKnown: (name: string) => boolean,
  numberOf: NumberReader,
): WrittenNeed[] {
  const needOf = (text: string): WrittenNeed => {
    if (isKnown(text)) return { name: text };
    if (text.length > LONGEST_NEED) fail(at, `a resource's name has more than ${LONGEST_NEED} characters`);
    const quoted = unquote(text);
    const spelled = quoted ? `x${quoted.rest}` : text;
    const { name = spelled, amount } = partsOf(spelled);
    if (quoted ? name !== "x" : /^[\d\s.,%-]*$|[[\]{}]/.test(name))
      fail(
        at,
        `${quote(text)} is not a resource like Crane or Crane[2]; has a comma without quotes shifted the columns?`,
      );
    if (amount === undefined) return { name: quoted?.name ?? name };
    const [figure = "", limit] = amount.split("#");
    const [units, capacity] = [figure, limit].map((each) =>
      each === undefined ? undefined : unitsOf(each, at, numberOf),
    );
    if (Number.isNaN(units) && /^\s*\p{Sc}|^\s*\d[\d.,]*\s*[\p{L}\p{Sc}]/u.test(figure))
      return { name, isMaterial: true };
    if (Number.isNaN(units) || Number.isNaN(capacity))
      fail(at, `the amount in ${quote(text)} must be like 2, 0.5 or 50%`);
    return { name: quoted?.name ?? name, units, capacity };
  };
  const withCommas = (text: string) => {
    if (isKnown(text.replace(/\s*\[[^\]]*\]$/, ""))) return [text];
    // In "Crane: 1,5" the comma is a decimal one.
    const items = splitList(text.replace(/([:=*×]\s*\d+),(?=\d+\s*%?\s*(,|$))/g, "$1."), ",");
    return items.flatMap((item) => (isKnown(item) ? item : item.split(BEFORE_AMOUNT)));
  };
  const isLike = (first: string, second: string) =>
    partsOf(first).amount === undefined && isEquipment(lastWordOf(first)) === isEquipment(lastWordOf(second));
  const choiceOf = ({ texts, count, isDoubtful }: WrittenChoice): WrittenNeed => {
    const needs = texts.map(needOf);
    const [first = fail(at, `${quote(cell)} names no resource`), ...others] = needs;
    if (others.length === 0 && (count ?? 1) === 1) return first;
    const [units, rival] = new Set(needs.flatMap(({ units }) => units ?? []));
    if (rival !== undefined || (units !== undefined && (count ?? 1) !== 1))
      fail(at, `the choice in ${quote(cell)} has several amounts; give one, like "2 of Anna, Ben or Chen"`);
    return { name: first.name, units: units ?? count, alternatives: others.map(({ name }) => name), isDoubtful };
  };
  return (isPlaceholder(cell) || /^unassigned$/i.test(cell)) && !isKnown(cell)
    ? []
    : splitList(withoutBrackets(cell), SEPARATORS)
        .flatMap((text) => choicesIn(withCommas(text), isKnown, isLike))
        .map(choiceOf);
}
