// Several tasks in one reference: `A1–A4`, `2.1-2.3`, `3 to 5`, `B-D`.
import { MAX_TASKS } from "../../limits.ts";

const SEPARATOR = /\s*(?:[-–—~～〜…]|\.{2,3})\s*|\s+(?:to|through|thru|bis|à|al|até|t\/m)\s+/gi;

export interface TaskRange<Target> {
  readonly targets: readonly Target[];
  /** The ids that lie in it, whether they name tasks or not. */
  readonly size: number;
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
    if (ids === undefined) continue;
    const { from, to, idOf } = ids;
    if (to <= from || to - from > MAX_TASKS || [from, to].some((end) => find(idOf(end)) === undefined)) continue;
    const targets: Target[] = [];
    for (let number = from; number <= to; number++) {
      const target = find(idOf(number));
      if (target !== undefined) targets.push(target);
    }
    return {
      targets,
      size: to - from + 1,
      lead: /[-–]/.test(separator) && /^\d+$/.test(last) ? Number(last) : undefined,
    };
  }
  return undefined;
}

function idsBetween(first: string, last: string) {
  if (/^[A-Z]{2}$/.test(first + last) && first.length === 1)
    return { from: first.charCodeAt(0), to: last.charCodeAt(0), idOf: (code: number) => String.fromCharCode(code) };
  const [[, prefix, from] = [], [, lastPrefix, to] = []] = [first, last].map(
    (id) => /^(.*\D|)(\d{1,9})$/.exec(id) ?? [],
  );
  if (from === undefined || to === undefined || (lastPrefix !== "" && lastPrefix !== prefix)) return undefined;
  const idOf = (number: number) => prefix + String(number).padStart(from.length, "0");
  return { from: Number(from), to: Number(to), idOf };
}
