// What the words of one header suggest. The cells below it can overrule that.
import { type TimeUnit, timeUnitOf, wordOf } from "../../import/dated/spans/span-text.ts";
import { type Role, TASK_WORDS, wordsIn } from "../headers/vocabulary.ts";
import { isOwner, isUnrelated, isUnspaced } from "./other-words.ts";

export interface Hint {
  readonly role: Role;
  /** Of two columns with one role, the lower rank wins. */
  readonly rank: number;
  /** The header has other meanings too, or only a part of it is known. */
  readonly isWeak: boolean;
}

export interface HeaderWords {
  readonly words: readonly string[];
  readonly hints: readonly Hint[];
  readonly unit?: TimeUnit;
  /** It counts calendar days. */
  readonly isElapsed?: boolean;
  /** The whole header is a known word. */
  readonly isKnown: boolean;
}

const LONGEST_HEADER = 80;
const PARTIAL_RANK = 1000;
/** The roles that a part of a header can suggest. "Task start date" more likely heads starts than names. */
const PARTIAL_ROLES = wordsIn("predecessors successors wbs finish start deadline duration progress resources id name");
const NUMBERED_ROLES = wordsIn("predecessors successors resources");
const ACTUAL = /^(actual|act|real|reel|reelle|reale|ist)$/;
const ACTUAL_ROLES: Partial<Record<Role, Role[]>> = { start: ["actualStart"], finish: ["actualFinish"] };
const FILLER = /^(in|en|em|w|of|de|no|number|working|work|business|calendar|elapsed|planned|plan|task|activity)$/;

const HINTS = new Map<string, Hint[]>();
for (const [role, words] of Object.entries(TASK_WORDS)) {
  for (const [rank, word] of wordsIn(words).entries())
    HINTS.set(wordOf(word), [
      ...(HINTS.get(wordOf(word)) ?? []),
      { role: role as Role, rank, isWeak: word.endsWith("?") },
    ]);
}
const UNSPACED = [...HINTS.keys()].filter(isUnspaced);

/** A column that Entente has added to the planner's file. */
export const isMarker = (title: string): boolean => /^\s*entente/i.test(title);

export function suggests({ hints }: HeaderWords, ...roles: Role[]): boolean {
  return hints.some(({ role }) => roles.includes(role));
}

/** Weak hints do not count. */
export function clearlySuggests({ hints }: HeaderWords, ...roles: Role[]): boolean {
  return hints.some(({ role, isWeak }) => roles.includes(role) && !isWeak);
}

export function headerWordsOf(written: string): HeaderWords {
  if (written.length > LONGEST_HEADER || isMarker(written)) return { words: [], hints: [], isKnown: isMarker(written) };
  // Jira wraps a field's name, and Primavera marks a computed field with a star.
  const title = written.replace(/^Custom field \((.*)\)$/i, "$1").trim();
  const words = title
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .split(/[^\p{L}\p{M}\p{N}]+/u)
    .map(wordOf)
    .filter(Boolean);
  // In one letter case, the unit is not a word of its own.
  const [, stem = "", tail = ""] = /^(.+?)(?:in|en)?(days|hours|weeks|minutes|months)$/.exec(words.join("")) ?? [];
  const unit =
    words.map((word, index) => (isSymbol(words, index, title) ? undefined : timeUnitOf(word))).findLast(Boolean) ??
    timeUnitOf(tail);
  const hints = wholeHints(title, words, unit && stem);
  return {
    words,
    hints: hints ?? partialHints(words, unit),
    unit,
    isElapsed: /calendar|elapsed|kalender|calendaire|naturales|corridos/.test(words.join("")),
    isKnown: hints !== undefined,
  };
}

/** A Latin letter alone is no unit. Nor is the m of "most likely", or the min of "minimum". */
function isSymbol(words: readonly string[], index: number, title: string): boolean {
  const word = words[index];
  if (word === "m") return !/^dur.*\(m\)$/i.test(title);
  return /^([a-z]|t[a-z])$/.test(words.join("")) || (word === "min" && index === 0);
}

/** `stem` is the header without its unit, if it has one. */
function wholeHints(title: string, words: readonly string[], stem: string | undefined): Hint[] | undefined {
  if (/^[#№]$/.test(title)) return [{ role: "id", rank: PARTIAL_RANK, isWeak: false }];
  if (title === "%") return HINTS.get("done");
  const whole = words.join("");
  const rest = words.filter((word) => !timeUnitOf(word) && !FILLER.test(word)).join("");
  const isUnitAlone = stem !== undefined && rest === "" && whole.length > 1;
  const timed = stem === undefined ? [] : (HINTS.get(isUnitAlone ? "time" : rest) ?? HINTS.get(stem) ?? []);
  const numbered = HINTS.get(whole.replace(/\d+$/, "")) ?? [];
  const beforeBracket = title.replace(/[([（].*/s, "");
  const bracketed = words.slice(beforeBracket.split(/\s+/).filter(Boolean).length);
  const plain = words.filter((word) => !ACTUAL.test(word));
  const actual = plain.length === words.length ? [] : (HINTS.get(plain.join("")) ?? []);
  return [
    HINTS.get(whole),
    actual.flatMap((hint) =>
      hint.isWeak ? [] : (ACTUAL_ROLES[hint.role] ?? []).map((role) => ({ ...hint, role, rank: PARTIAL_RANK })),
    ),
    timed.filter(({ role }) => ["duration", "remaining", "lag", "maxLag", "start", "finish"].includes(role)),
    isUnrelated(bracketed) ? [] : HINTS.get(wordOf(beforeBracket)),
    numbered.filter(({ role }) => NUMBERED_ROLES.includes(role)),
  ].find((hints) => hints?.length);
}

function partialHints(words: readonly string[], unit: TimeUnit | undefined): Hint[] {
  // Actual progress is read, and planned progress is not.
  const isOfProgress = words.some((word) => /^(progres+o?|avance|percent|pct|complete|done)$/.test(word));
  const isPlanned = isOfProgress && words.some((word) => /^(plan.*|target|expected|programad[oa])$/.test(word));
  if (
    isPlanned ||
    words[0] === "inferred" ||
    isUnrelated(words.filter((word) => !(isOfProgress && /^(actual|real)$/.test(word))))
  )
    return [];
  const parts = words.flatMap((word, index) => [
    word,
    word.replace(/s$/, ""),
    word + (words[index + 1] ?? ""),
    ...(isUnspaced(word) ? UNSPACED.filter((known) => word.includes(known)) : []),
  ]);
  // Short words such as "to" and "no" mean little within a longer header.
  const hints = parts.flatMap((part) =>
    part.length > 2 || part === "id" || isUnspaced(part) ? (HINTS.get(part) ?? []) : [],
  );
  // "Date" alone may be a start, but "Review date" is not.
  const found = hints.filter(
    ({ role, isWeak }) => !(isWeak && role === "start") && !(role === "name" && isOwner(words)),
  );
  return PARTIAL_ROLES.flatMap((role) => {
    const ranks = found.filter((hint) => hint.role === role).map(({ rank }) => rank);
    if (role === "duration" && unit !== undefined && words.some((word) => word.length > 2 && timeUnitOf(word)))
      ranks.push(PARTIAL_RANK);
    return ranks.length === 0 ? [] : { role: role as Role, rank: PARTIAL_RANK + Math.min(...ranks), isWeak: true };
  });
}
