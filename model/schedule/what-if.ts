// What a change to a portfolio would do to its standing plan.

export interface WhatIfResult {
  /** Of the plan that the answers are compared with. */
  readonly delayCost: number;
  /** Of the standing plan. It is higher if a negotiation without any change has found a better one. */
  readonly standingDelayCost: number;
  /** The finishes of the standing plan, by which a report knows that this result is about its schedule. */
  readonly standing: readonly { readonly id: string; readonly finish: number | null }[];
  /** One more unit of each shared resource, the largest saving first. Empty if that was not asked. */
  readonly resources: readonly UnitAnswer[];
  readonly change?: ChangeAnswer;
}

export interface Answer {
  /** In delay cost. It is negative for a change that costs more than it saves. */
  readonly saving: number;
  /** The projects that finish at another time, and those that are new. */
  readonly projects: readonly FinishChange[];
}

export interface UnitAnswer extends Answer {
  readonly resource: string;
  readonly name?: string;
  /** The slots `[from, to)` in which the plan books the further unit. None if it saves nothing. */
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
}
