// What a change to a portfolio would do to its standing schedule. Slots are those of that schedule's calendar.

export interface WhatIfResult {
  /** Of the schedule that the answers are compared with. Only release 0.1 had one that is not the standing one. */
  readonly delayCost: number;
  readonly standingDelayCost: number;
  /** The finishes of the standing schedule, by which a report knows that this result is about it. */
  readonly standing: readonly { readonly id: string; readonly finish: number | null }[];
  /** One more unit of each shared resource, the best first. Empty if that was not asked. */
  readonly resources: readonly UnitAnswer[];
  readonly change?: ChangeAnswer;
  /** Given if more search alone finds a better schedule. The other savings include this one. */
  readonly unchanged?: Answer;
}

export interface Answer {
  /** In delay cost. It is negative for a change that adds delay. */
  readonly saving: number;
  /** The projects that finish at another time, and those that are new. */
  readonly projects: readonly FinishChange[];
  /** How many tasks get another start. */
  readonly movedTasks?: number;
  readonly hire?: HireCost;
  /** The number of its schedule among those that come with the result. */
  readonly adoption?: number;
  /** The index of that result, if it is another than the one that shows this answer. */
  readonly question?: number;
}

/** What further units of one resource cost, in money. */
export interface HireCost {
  readonly resource: string;
  /** The slots `[from, to)` that are paid for. */
  readonly from: number;
  readonly to: number;
  /** It was asked for without an end, so `to` is that of its last job. */
  readonly hasNoEnd?: boolean;
  readonly units: number;
  /** 0 for a resource without a price. */
  readonly price: number;
  /** What all moves between projects cost more than before. It can be negative. */
  readonly moves: number;
}

export interface UnitAnswer extends Answer {
  readonly resource: string;
  readonly name?: string;
  /** The slots `[from, to)` in which the schedule books the further unit. None if it saves nothing. */
  readonly periods: readonly { readonly from: number; readonly to: number }[];
}

export interface ChangeAnswer extends Answer {
  /** One phrase for each part of the change. */
  readonly description: readonly string[];
}

export interface FinishChange {
  readonly id: string;
  readonly name?: string;
  /** `null` for a project that is not accepted. A new project has no `before`. */
  readonly before?: number | null;
  readonly after: number | null;
  /** Where there are dates: the last days of work, and the days between the finishes in the project's own calendar. */
  readonly beforeDate?: string;
  readonly afterDate?: string;
  readonly days?: number;
}

/** An answer that became a revision. It is kept in words, which outlast any change of the calendar. */
export interface AdoptedAnswer {
  readonly revision: number;
  readonly description: readonly string[];
  readonly effect: readonly string[];
}

/** The delay cost that the change itself saves, without what more search alone would. */
export const ownSavingOf = ({ saving }: Answer, { unchanged }: Pick<WhatIfResult, "unchanged">) =>
  saving - (unchanged?.saving ?? 0);

export const costOfHire = ({ price, moves }: HireCost) => price + moves;

/**
 * A unit that stays can do all that one for a period can, so its search has missed the schedule if it saves less. Such
 * an answer is replaced by the best of the others about that resource, which then has the index of its `question`.
 */
export function withBestKnownHires(results: readonly WhatIfResult[]): WhatIfResult[] {
  const hires = results.flatMap(({ resources, change }, question) =>
    [...resources, ...(change ? [change] : [])].map((answer) => ({ ...answer, question })),
  );
  hires.sort((a, b) => b.saving - a.saving);
  const bestFor = <Kind extends Answer>(answer: Kind, resource: string, units: number, from = 0): Kind => {
    const best = hires.find(({ hire }) => hire?.resource === resource && hire.units <= units && hire.from >= from);
    return best && best.saving > answer.saving ? { ...answer, periods: [], ...best } : answer;
  };
  return results.map(({ resources, change, ...rest }) => ({
    ...rest,
    resources: resources.map((answer) => bestFor(answer, answer.resource, 1)),
    change: change?.hire?.hasNoEnd
      ? bestFor(change, change.hire.resource, change.hire.units, change.hire.from)
      : change,
  }));
}
