// Several tasks in one reference: `A1–A4`, `2.1-2.3`, `3 to 5`, `B-D`.
import { MAX_TASKS } from "../../limits.ts";

const SEPARATOR = /\s*(?:[-–—~～〜…]|\.{2,3})\s*|\s+(?:to|through|thru|bis|à|al|até|t\/m)\s+/gi;

export interface TaskRange<Target> {
  readonly targets: readonly Target[];
  /** The 5 of `3-5`, which may also be a negative lag. */
  readonly lead?: number;
}

/** Undefined unless both ends name tasks, by ids that differ only in a rising last number or letter. */
export function taskRangeIn<Target>(
  text: string,
  find: (reference: string) => Target | undefined,
): TaskRange<Target> | undefined {
  for (const { 0: separator, index } of text.matchAll(SEPARATOR)) {
    const last = text.slice(index + separator.length);
    const ids = idsBetween(text.slice(0, index), last);
    if (ids.length < 2 || [ids[0], ids.at(-1)].some((id = "") => find(id) === undefined)) continue;
    const targets = ids.map((id) => find(id)).filter((target) => target !== undefined);
    return { targets, lead: /[-–]/.test(separator) && /^\d+$/.test(last) ? Number(last) : undefined };
  }
  return undefined;
}

function idsBetween(first: string, last: string): string[] {
  const count = (from: number, to: number) =>
    to - from > MAX_TASKS ? [] : Array.from({ length: to - from + 1 }, (_, step) => from + step);
  if (/^[A-Z]{2}$/.test(first + last) && first.length === 1)
    return count(first.charCodeAt(0), last.charCodeAt(0)).map((code) => String.fromCharCode(code));
  const [[, prefix, from] = [], [, lastPrefix, to] = []] = [first, last].map(
    (id) => /^(.*\D|)(\d{1,9})$/.exec(id) ?? [],
  );
  if (from === undefined || to === undefined || (lastPrefix !== "" && lastPrefix !== prefix)) return [];
  return count(Number(from), Number(to)).map((number) => prefix + String(number).padStart(from.length, "0"));
}
