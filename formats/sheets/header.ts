// Finds the header of a task list, and what each column means.
import { quote } from "../../model/text.ts";
import { parseSpan, type TimeUnit, timeUnitOf, wordOf } from "../dated/span-text.ts";
import { fail, type Place, type PlanOptions } from "../draft.ts";
import type { Row, Table } from "./table.ts";
import { type Role, TASK_WORDS, WEAK_DURATION_WORDS, wordsIn } from "./vocabulary.ts";

/** The header is among so many rows from the top. */
export const HEADER_ROWS = 50;
/** What `--columns` can say beside a role: the column holds the units of one resource, or nothing of use. */
export const COLUMN_MEANINGS = [...Object.keys(TASK_WORDS).filter((role) => role !== "result"), "resource", "ignore"];

const WEAK = 1000;
const ROLES = new Map(
  Object.entries(TASK_WORDS).flatMap(([role, words]) =>
    wordsIn(words).map((word, rank) => [wordOf(word), { role: role as Role, rank }]),
  ),
);
for (const word of WEAK_DURATION_WORDS) ROLES.set(word, { role: "duration", rank: WEAK });
/** Several columns can have these roles. */
const REPEATABLE: readonly Meaning["role"][] = [
  "predecessors",
  "successors",
  "resources",
  "resource",
  "ignore",
  "result",
];

interface Meaning {
  readonly role: Role | "resource" | "ignore" | "marker";
  readonly rank: number;
  readonly unit?: TimeUnit;
}

export interface Column extends Partial<Meaning> {
  readonly index: number;
  readonly title: string;
}

export interface Header {
  readonly at: Place;
  readonly columns: readonly Column[];
  /** The rows below it. */
  readonly rows: readonly Row[];
  /** The cells of its last row. */
  readonly cells: readonly string[];
}

export function roleOf(title: string, { columns = {} }: PlanOptions): Meaning | undefined {
  if (/^\s*entente/i.test(title)) return { role: "marker", rank: 0 };
  if (title.length > 80) return undefined;
  const word = wordOf(title);
  const tokens = title
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .split(/[^\p{L}\p{M}\p{N}]+/u)
    .filter(Boolean);
  const unit = tokens.map(timeUnitOf).findLast(Boolean);
  const [asked] =
    Object.entries(columns).find(([, titles]) =>
      titles.some((each) => (wordOf(each) || each) === (word || title.trim())),
    ) ?? [];
  if (asked !== undefined) return { role: asked as Meaning["role"], rank: -1, unit };
  if (title.trim() === "#") return { role: "id", rank: WEAK / 2 };
  if (ROLES.has(word)) return ROLES.get(word);
  const rest = tokens.filter((token) => !timeUnitOf(token) && !/^(in|en|of|no|working|work|business)$/i.test(token));
  // In one letter case, the unit is not a token of its own.
  const [, stem = "", tail] = /^(.+?)(?:in|en)?(days|hours|weeks|minutes|months)$/.exec(word) ?? [];
  const timed = unit
    ? rest.length === 0 && word.length > 2
      ? ROLES.get("time")
      : ROLES.get(wordOf(rest.join("")))
    : ROLES.get(stem);
  if (timed?.role === "duration" || timed?.role === "lag") return { ...timed, unit: unit ?? timeUnitOf(tail ?? "") };
  const plain = ROLES.get(wordOf(title.replace(/[([].*/s, "")));
  const numbered = ROLES.get(word.replace(/\d+$/, ""));
  return plain ? { ...plain, unit } : numbered && REPEATABLE.includes(numbered.role) ? numbered : undefined;
}

export function findHeader({ rows }: Table, options: PlanOptions): Header | undefined {
  for (const [index, row] of rows.slice(0, HEADER_ROWS).entries()) {
    const own = row.cells.map((cell) => roleOf(cell, options));
    if (own.every((meaning) => meaning === undefined)) continue;
    const next = rows[index + 1];
    const isDouble = next !== undefined && continuesHeader(own, next, options);
    const [upper, lower] = isDouble ? [row, next] : [rows[index - 1], row];
    const columns = columnsOf(upper?.cells ?? [], lower.cells, isDouble, options);
    const has = (...roles: Role[]) => columns.some(({ role }) => roles.some((each) => each === role));
    if (has("id", "name", "wbs") && (has("duration") || (has("start") && has("finish", "deadline"))))
      return { at: lower.at, columns, rows: rows.slice(index + (isDouble ? 2 : 1)), cells: lower.cells };
  }
  return undefined;
}

/** A second header row has no figure, and under the id and the name nothing but headers. */
function continuesHeader(above: readonly (Meaning | undefined)[], { cells }: Row, options: PlanOptions): boolean {
  return cells.every((cell, index) => {
    const role = above[index]?.role;
    if (cell.trim() === "") return true;
    if (/^\s*\d/.test(cell) || parseSpan(cell) !== undefined) return false;
    return role === "id" || role === "name" || role === "wbs" || role === "project"
      ? roleOf(cell, options) !== undefined
      : true;
  });
}

function columnsOf(
  upper: readonly string[],
  lower: readonly string[],
  isDouble: boolean,
  options: PlanOptions,
): Column[] {
  let group: Meaning | undefined;
  return Array.from({ length: Math.max(lower.length, isDouble ? upper.length : 0) }, (_, index): Column => {
    const [above, below] = [upper[index], lower[index]].map((cell) => (cell ?? "").trim().normalize("NFC")) as [
      string,
      string,
    ];
    if (above !== "") group = roleOf(above, options);
    const title = below || (isDouble ? above : "");
    const joined = isDouble && above !== "" && below !== "" ? roleOf(`${above} ${below}`, options) : undefined;
    const meaning = joined ?? roleOf(title, options);
    if (meaning !== undefined) return { index, title, ...meaning };
    const [, named] = /^(?:res?sources?|recurso)\s*[:_]\s*(\S.*)$/is.exec(title) ?? [];
    if (named !== undefined || (group?.role === "resources" && title !== "" && !title.startsWith("(")))
      return { index, title: named ?? title, role: "resource" };
    return isDouble && above !== "" ? { index, title: above, ...group } : { index, title };
  });
}

/** Leaves each role that cannot repeat to one column. */
export function settleRoles({ at, columns, rows }: Header): Column[] {
  const withRole = (role: Role) =>
    columns.filter((column) => column.role === role).sort((a, b) => (a.rank ?? 0) - (b.rank ?? 0));
  const changes = new Map<Column, Meaning["role"] | undefined>();
  const names = withRole("name");
  // Textbooks head a column of codes "Activity", and the names "Description".
  const codes = names.find(
    ({ index, rank = 0 }) => rank >= 0 && rows.every(({ cells }) => /^\S{0,8}$/.test(cells[index]?.trim() ?? "")),
  );
  if (withRole("id").length === 0 && names.length > 1 && codes?.index === Math.min(...names.map(({ index }) => index)))
    changes.set(codes, "id");
  const [duration] = withRole("duration");
  if (duration?.rank === WEAK && withRole("start").length > 0 && withRole("finish").length > 0)
    for (const each of withRole("duration")) changes.set(each, undefined);
  for (const role of Object.keys(TASK_WORDS) as Role[]) {
    const [first, ...others] = REPEATABLE.includes(role) ? [] : withRole(role).filter((column) => !changes.has(column));
    const [second] = others;
    if (first !== undefined && second !== undefined && first.rank === second.rank)
      fail(
        at,
        `the columns ${quote(first.title)} and ${quote(second.title)} both give the ${role}; rename one, or choose with --columns`,
      );
    for (const column of others) changes.set(column, undefined);
  }
  return columns.map((column) => (changes.has(column) ? { ...column, role: changes.get(column) } : column));
}

/** For the simpler tables: the first row that `suits`, with each role's column. */
export function findColumns<Key extends string>(
  { rows }: Table,
  words: Readonly<Record<Key, string>>,
  suits: (columns: Partial<Record<Key, number>>, titles: readonly string[]) => boolean,
): { columns: Partial<Record<Key, number>>; header: Row; rows: readonly Row[] } | undefined {
  for (const [index, header] of rows.slice(0, HEADER_ROWS).entries()) {
    const titles = header.cells.map((cell) => wordOf(cell.replace(/[([].*/s, "")));
    const columns: Partial<Record<Key, number>> = {};
    for (const key of Object.keys(words) as Key[]) {
      const word = wordsIn(words[key]).find((each) => titles.includes(each));
      if (word !== undefined) columns[key] = titles.indexOf(word);
    }
    if (suits(columns, header.cells)) return { columns, header, rows: rows.slice(index + 1) };
  }
  return undefined;
}
