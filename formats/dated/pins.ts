import { combine, isNeverNegative, type Profile, profileOf } from "../../model/profile.ts";
import { quote } from "../../model/text.ts";
import type { DraftResource } from "../draft.ts";

/** What work at fixed dates takes of each resource. Planners' tools let it overload them, which no schedule may. */
export class Pins {
  private readonly free = new Map<DraftResource, Profile>();

  constructor(private readonly relaxed: boolean) {}

  /** Books the demands in `[from, to)`, or else says why not, in words that can follow "as". */
  book(demands: readonly { of: DraftResource; units: number }[], from: number, to: number): string | undefined {
    if (this.relaxed) return "--relax says so";
    const rests = demands.map(({ of, units }) => {
      const free = this.free.get(of) ?? profileOf(of.capacity, of.exceptions);
      return [of, combine(free, [from, 0, to - from, units, 0], (a, b) => Number((a - b).toFixed(6)))] as const;
    });
    const [lacking] = rests.find(([, rest]) => !isNeverNegative(rest)) ?? [];
    if (lacking !== undefined) return `${quote(lacking.id)} would be overloaded`;
    for (const [resource, rest] of rests) this.free.set(resource, rest);
    return undefined;
  }
}
