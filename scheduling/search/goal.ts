// What a search minimises. Times are market slots, and costs are in slots of finish.

/** What the last finish costs. */
export interface FinishCost {
  readonly perSlot: number;
  readonly delay?: { readonly due: number; readonly weight: number; readonly quadratic: boolean };
  /** Missing it costs more than anything but a missed pin. */
  readonly deadline?: number;
}

/** By mode: a rate for each slot that it lies away from the end that work is packed against, and a fixed fee. */
export interface Charges {
  readonly rates: readonly number[];
  readonly fees: readonly number[];
}

export interface Goal {
  /** With it the work is packed late, against this slot, and the finish costs nothing. Without it, early. */
  readonly finishBy?: number;
  readonly finishCost: FinishCost;
  readonly charges: Charges;
  /** Whether the result is the plan of the lowest finish cost, whatever the charges that guided the search to it. */
  readonly finishFirst?: boolean;
  /** It falls to nothing in the course of the search. */
  readonly temperature: number;
  /** Every pass, forward or backward, counts as one. One that ends early counts as the part that it has made. */
  readonly schedules: number;
  /** Whether the first plan is known to fit the loaded capacity. If so, the result is never worse. */
  readonly startFits: boolean;
}
