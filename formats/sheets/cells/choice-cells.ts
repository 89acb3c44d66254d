// A choice of resources in a cell: `Anna or Ben`, `2 of Anna, Ben or Chen`.

import { splitList } from "./list-text.ts";

/** "O" is an initial, and "o" is Spanish or Italian. */
const OR = /\s+(?:(?:and\/)?or|Or|OR|oder|ou|o|lub|или|veya|atau)\s+/;
const AND = /\s*[+&]\s+|\s+and\s+/;
const COUNTS = ["one", "two", "three", "four"];
const LEAD = new RegExp(String.raw`^(?:either\s+|(?:any\s+)?(?:([1-9]\d*|${COUNTS.join("|")})|any)\s+of:?\s+)`, "i");
/** "Crane or similar" names no second crane. */
const VAGUE = /^(similar|equivalent|other|tb[cd])$/i;
/** "Room A or B" are two rooms. */
const NUMBERED = /^(.*\s)(?:\d+|[A-Z])$/;

export interface WrittenChoice {
  /** One for a plain need. */
  readonly texts: readonly string[];
  readonly count?: number;
  /** Its commas could also part the needs of a list, as in "Oven, Anna or Ben". */
  readonly isDoubtful?: boolean;
}

/**
 * The needs in a list with commas. A name that `isKnown` is never parted. In "Crane, Anna or Ben", the first belongs to
 * the choice only if it `isLike` the second.
 */
export function choicesIn(
  written: readonly string[],
  isKnown: (name: string) => boolean,
  isLike: (first: string, second: string) => boolean,
): WrittenChoice[] {
  const isWhole = (text: string) => /^["']/.test(text) || /[[(][^\])]*\sor\s/.test(text) || isKnown(text);
  const items = written.map((text) => (isKnown(text) ? text : plainFormOf(text)));
  const hasChoice = (text: string) => (OR.test(text) || LEAD.test(text)) && !isWhole(text);
  const choices: WrittenChoice[] = [];
  // It began with words like "2 of", and has not come to its "or".
  let open: string[] | undefined;
  const parts = items.flatMap((text) =>
    hasChoice(text) && !LEAD.test(text) && !text.split(OR).every(isKnown) ? text.split(AND) : text,
  );
  for (const part of parts) {
    const [lead = "", count] = (hasChoice(part) && LEAD.exec(part)) || [];
    const text = part.slice(lead.length).replace(/^or\s+/, "");
    if (open && !OR.test(` ${part}`) && !isLike(part, open[0] ?? "")) open = undefined;
    const isList = lead !== "" || open !== undefined;
    const names = isWhole(text) ? [text] : text.split(OR).flatMap((each) => (isList ? listedIn(each, isKnown) : each));
    const stem = NUMBERED.exec(names[0] ?? "")?.[1] ?? "";
    const texts = names
      .filter((name, index) => index === 0 || !VAGUE.test(name))
      .map((name) => (/^(\d+|[A-Z])$/.test(name) && !isKnown(name) ? stem + name : name));
    const isLast = names.length > 1 || /^or\s/.test(part);
    if (open && lead === "") open.push(...texts);
    else if (lead !== "") choices.push({ texts, count: count ? countOf(count) : 1 });
    else {
      const before: string[] = [];
      const joins = ({ texts: [name = "", other] }: WrittenChoice) =>
        other === undefined && items.includes(part) && isLike(name, texts[0] ?? "");
      while (isLast && choices.slice(-1).some(joins)) before.unshift(...(choices.pop()?.texts ?? []));
      choices.push({ texts: [...before, ...texts], isDoubtful: before.length > 0 });
    }
    open = isLast || text.includes(",") ? undefined : lead === "" ? open : texts;
  }
  return choices;
}

const countOf = (word: string) => COUNTS.indexOf(word.toLowerCase()) + 1 || Number(word);

/** `2 x (Anna or Ben)` is `2 of Anna or Ben`, and `any 2xEMC` is `2 x EMC`. */
function plainFormOf(text: string): string {
  const [, lead = "", inner = ""] = /^(.*?)\s*\((.*)\)$/s.exec(text) ?? [];
  const count = /^(\d*)\s*[x×*]?$/.exec(lead)?.[1];
  if (count !== undefined && OR.test(inner)) return `${count || 1} of ${inner}`;
  if (LEAD.exec(`${lead} `)?.[0] === `${lead} `) return `${lead} ${inner}`;
  return LEAD.test(text) ? text : text.replace(/^any\s+/i, "").replace(/^(\d+)x(?=\p{Lu})/u, "$1 x ");
}

/** After "2 of", an "and" or a slash only lists the people. */
const listedIn = (text: string, isKnown: (name: string) => boolean) =>
  isKnown(text) ? text : splitList(text.replace(/(^|\s+)(and|&)\s+/g, "/"), "/,");
