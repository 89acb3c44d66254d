// What a settlement means to one site. Amounts are in the units of the delay costs. Entente moves no money.
import type { SlotFormat } from "../time/slots/slot-format.ts";

/** The sums of all revisions so far. */
export interface Account {
  readonly paid: number;
  readonly received: number;
}

/** Why a site pays. It names no other project. */
export interface Charge {
  /** A project that enters the plan pays for its `presence`, and the site of an event for its `change`. */
  readonly for: "presence" | "change";
  /** The other projects' total cost in this revision, and without that presence or change. */
  readonly othersCost: number;
  readonly othersCostWithout: number;
  /** There was no time to negotiate without it, so it pays nothing. */
  readonly isUnknown?: boolean;
}

/** Why a project receives: `quantity` times `rate`, as far as the payments cover it. */
export interface Rebate {
  /**
   * - `equal-wait`: a share that follows its wait at equal weights, times what there would be to return without it.
   * - `wait`: its share of the weighted waiting under agreed priorities, times all payments.
   * - `delay`: the slots that this revision delays it, times a weight that it has not stated.
   */
  readonly for: "equal-wait" | "wait" | "delay";
  readonly quantity: number;
  readonly rate: number;
  /** The share of all rebates that the payments cover, if that is below 1. */
  readonly covered?: number;
}

export interface Statement {
  /** In this revision. */
  readonly pays: number;
  readonly receives: number;
  readonly charge?: Charge;
  readonly rebate?: Rebate;
  readonly account: Account;
}

export interface Settlement extends Statement {
  /** The charge and the rebate in words. */
  readonly reasons: readonly string[];
}

export const formatAmount = (amount: number) => String(Number(amount.toFixed(Math.abs(amount) < 1 ? 4 : 2)));
const percent = (share: number) => `${Number((100 * share).toFixed(1))}%`;

export function withReasons(statement: Statement, format: SlotFormat): Settlement {
  return { ...statement, reasons: [explainCharge(statement), ...explainRebate(statement, format)] };
}

function explainCharge({ pays, charge }: Statement): string {
  if (charge === undefined) return "It pays nothing, as no change of its own has caused this revision.";
  if (charge.isUnknown) return "It pays nothing, as there was no time to negotiate without it.";
  const [cost, without] = [charge.othersCost, charge.othersCostWithout].map(formatAmount);
  if (pays === 0) return `It pays nothing, as its ${charge.for} adds nothing to the other projects' costs.`;
  return `It pays ${formatAmount(pays)}: the other projects' costs are ${cost}, and would be ${without} without its ${charge.for}.`;
}

function explainRebate({ receives, rebate }: Statement, format: SlotFormat): string[] {
  if (rebate === undefined) return [];
  const { quantity, covered } = rebate;
  const rate = formatAmount(rebate.rate);
  const basis = {
    "equal-wait": () =>
      `its wait at equal weights gives it ${percent(quantity)} of the ${rate} that there would be to return without it`,
    wait: () => `it bears ${percent(quantity)} of the weighted waiting, and the payments come to ${rate}`,
    delay: () => `this revision delays it by ${format.length(quantity)}, at a weight of ${rate}`,
  }[rebate.for]();
  const cut = covered === undefined ? "" : ` The payments cover ${percent(covered)} of such rebates.`;
  return [`It receives ${receives === 0 ? "nothing" : formatAmount(receives)}: ${basis}.${cut}`];
}
