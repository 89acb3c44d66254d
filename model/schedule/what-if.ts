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
}

/** What further units of one resource cost, in money. */
export interface HireCost {
  readonly resource: string;
  /** The slots `[from, to)` that are paid for. */
  readonly from: number;
  readonly to: number;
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
