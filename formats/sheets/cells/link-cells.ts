// Links as people type them: `3`, `3FS+2 days`, `4;7SS-1d`, `A1020EA+50%`.

import { quote } from "../../../base/text.ts";
import type { LinkType } from "../../../model/plan/link.ts";
import { type PlanLink, scaleSpan } from "../../import/dated/plan.ts";
import { parseSpan, type TimeUnit } from "../../import/dated/spans/span-text.ts";
import { fail, type Place } from "../../import/draft.ts";
import { MAX_LINKS } from "../../limits.ts";
import { predecessorsInStart } from "../columns/cell-kinds.ts";
import { wordsIn } from "../headers/vocabulary.ts";
import { isPlaceholder, LINK_CODES } from "./cell-words.ts";
import { taskRangeIn } from "./link-ranges.ts";
import { splitList, unquote, withoutBrackets } from "./list-text.ts";

const TYPES = new Map(
  Object.entries(LINK_CODES).flatMap(([type, codes]) => wordsIn(codes).map((code) => [code, type as LinkType])),
);
const LONGEST_LINK = 300;

interface WrittenLink<Target> extends Partial<Omit<PlanLink, "predecessor">> {
  readonly target: Target;
}

interface LinkStyle<Target> {
  readonly usual: TimeUnit;
  readonly commasAreDecimal: boolean;
  /** Whether a negative lag of this size after the task makes sense. Without this, any does. */
  readonly canLead?: (target: Target, lead: number) => boolean;
}

export function linkTypeOf(text: string): LinkType | undefined {
  const [, from, to] = /^(f|s)(?:inish|tart)\W*(?:to)?\W*(f|s)(?:inish|tart)$/i.exec(text) ?? [];
  return TYPES.get((from && to ? from + to : text).toUpperCase());
}

export function lagOf(written: string, usual: TimeUnit): PlanLink["lag"] | undefined {
  const [, sign, text = ""] = /^\s*([-+–−]?)\s*(.*)$/s.exec(written) ?? [];
  const factor = sign === "" || sign === "+" ? 1 : -1;
  const percent = /^(\d+(?:[.,]\d+)?)\s*e?%$/.exec(text)?.[1];
  const span = percent === undefined ? parseSpan(text, usual) : undefined;
  return percent === undefined
    ? span && scaleSpan(span, factor)
    : { share: (factor * Number(percent.replace(",", "."))) / 100 };
}

/** Reads the cells of one list, and keeps all their ranges within the limit of links. */
export class LinkReader<Target> {
  /** The ids in the ranges so far. */
  spanned = 0;

  /** With `commasAreDecimal`, 2,5 may be one number. */
  constructor(private readonly style: LinkStyle<Target>) {}

  /** `find` gives the task that a reference means. */
  linksIn(cell: string, at: Place, find: (reference: string) => Target | undefined): WrittenLink<Target>[] {
    const { usual, commasAreDecimal, canLead = () => true } = this.style;
    // GanttProject writes a link as 3-SS, or with a lag as 3-FS=P2D.
    const respell = (text: string) =>
      text.replace(
        /^(\d+)-([FS]{2})(?:[=>]P(-?)(\d+)D)?$/,
        (_, id, type, minus, days = 0) => `${id}${type}${minus || "+"}${days}d`,
      );
    const linkOf = (text: string) => (text.length > LONGEST_LINK ? undefined : parseLink(respell(text), find, usual));
    const refuse = (text: string): never => {
      const hint = /^\d+\.\d+$/.test(text)
        ? "; has the spreadsheet taken a comma for a decimal sign?"
        : /\.\.\.|…/.test(text)
          ? "; the export has cut the list short"
          : /\p{L}\s+\p{L}/u.test(text)
            ? "; if this column holds remarks, give --columns ignore=HEADER"
            : "";
      return fail(at, `${quote(text)} names no task, or is not a link like 3 or 3FS+2d${hint}`);
    };
    const rangeOf = (text: string): WrittenLink<Target>[] | undefined => {
      const [, from = "", to = ""] = /^(\d[\d.]*)\s*[-–]\s*(\d+\.[\d.]+)$/.exec(text) ?? [];
      const range = text.length > LONGEST_LINK ? undefined : taskRangeIn(text, find);
      this.spanned += range?.size ?? 0;
      if (this.spanned > MAX_LINKS)
        fail(at, `the ranges up to here stand for more than ${MAX_LINKS} links between tasks`);
      const first = range?.targets[0];
      if (range === undefined && from !== "" && find(from) && find(to) && !find(text))
        fail(
          at,
          `${quote(text)} may be a range across sections or a link with a lag; list the tasks, or write ${from}FS-${to}`,
        );
      if (range === undefined || first === undefined || find(text) !== undefined) return undefined;
      if (range.lead !== undefined && canLead(first, range.lead)) {
        const spelt = (sign: string) => text.replace(/\s*[-–]\s*(?=\d+$)/, sign);
        fail(
          at,
          `${quote(text)} may be a range of tasks or a link with a lag; write ${spelt("..")} or ${spelt("FS-")}`,
        );
      }
      return range.targets.map((target) => ({ target }));
    };
    const linksOf = (text: string): WrittenLink<Target>[] => {
      const range = rangeOf(text);
      if (range !== undefined) return range;
      const whole = linkOf(text);
      const parts = splitList(text, ",");
      const isAmbiguous = parts.length === 2 && /[-+]\s*\d+,\d+$/.test(text) && parts.every(linkOf);
      if (isAmbiguous && commasAreDecimal)
        fail(at, `${quote(text)} may be one link or two; give the lag a unit, or part the links with a semicolon`);
      if (whole !== undefined && !isAmbiguous && !/[-+]\s*\d+\s*\p{L}+\s*,/u.test(text)) return [whole];
      if (isPlaceholder(text) || /^(0([.,]0+)?|start|begin|in[ií]cio|d[ée]but|end|finish|fin|fim)$/i.test(text))
        return [];
      // A decimal comma in a lag is followed by its unit, which no link is.
      const joined: string[] = [];
      for (const part of parts) {
        const last = joined.at(-1) ?? "";
        const isDecimal = /[-+–−]\s*\d+$/.test(last) && !linkOf(part) && linkOf(`${last},${part}`);
        joined.push(isDecimal ? `${joined.pop()},${part}` : part);
      }
      return joined.flatMap((part) => {
        const words = part.split(/\s+(?:and|y|et|und|e|en|и|i|ve|dan|và)\s+|[\s&/]+/).map(linkOf);
        return rangeOf(part) ?? linkOf(part) ?? (words.every((word) => word !== undefined) ? words : refuse(part));
      });
    };
    const whole = cell === "" ? undefined : find(cell);
    if (whole !== undefined) return [{ target: whole }];
    const after = (text: string) => (find(text) === undefined && predecessorsInStart(text)) || text;
    return splitList(withoutBrackets(cell), ";\n|、；，").map(after).flatMap(linksOf);
  }
}

function parseLink<Target>(
  text: string,
  find: (reference: string) => Target | undefined,
  usual: TimeUnit,
): WrittenLink<Target> | undefined {
  const withTail = (target: Target | undefined, tail: string, leading?: LinkType) => {
    const [, code, lagText] = /^[\s:(]*(\p{L}{2})?\s*([-+–−].*?|(?<=\p{L}\s+)\d.*?)?[\s)]*$/su.exec(tail) ?? [
      undefined,
      "?",
    ];
    const [type, lag] = [
      code === undefined ? leading : linkTypeOf(code),
      lagText === undefined ? undefined : lagOf(lagText, usual),
    ];
    return target === undefined || (code && !type) || (lagText && !lag) ? undefined : { target, type, lag };
  };
  const quoted = unquote(text);
  if (quoted !== undefined) return withTail(find(quoted.name), quoted.rest);
  // Ids may hold letters and hyphens themselves, so the longest that exists counts. Lists of successors put the type first.
  for (const from of linkTypeOf(text.slice(0, 2)) ? [0, 2] : [0]) {
    for (let end = text.length; end > from; end--) {
      const target = /^\d\d/.test(text.slice(end - 1, end + 1)) ? undefined : find(text.slice(from, end).trim());
      const link =
        target === undefined
          ? undefined
          : withTail(target, text.slice(end), from ? linkTypeOf(text.slice(0, 2)) : undefined);
      // "2-4" may as well be a range.
      if (link !== undefined && !(link.type === undefined && /^\d+\s*[-–]\s*\d+$/.test(text) && end < text.length))
        return link;
    }
  }
  return undefined;
}
