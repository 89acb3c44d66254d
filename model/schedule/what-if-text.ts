// The phrases about a what-if that the terminal and the pages share.
import { counted } from "../../base/text.ts";
import type { Portfolio } from "../plan/portfolio.ts";
import { SlotFormat } from "../time/slots/slot-format.ts";
import { formatDelayCost, formatMoney } from "./costs.ts";
import {
  type AdoptedAnswer,
  type Answer,
  type ChangeAnswer,
  costOfHire,
  type FinishChange,
  ownSavingOf,
  type UnitAnswer,
  type WhatIfResult,
} from "./what-if.ts";

const MOST_NAMED = 4;

type Market = Pick<Portfolio, "calendar" | "currency">;

/** Its dates are like 2027-03-01. */
export class WhatIfWords {
  private readonly format: SlotFormat;

  constructor(
    private readonly market: Market,
    private readonly result: Pick<WhatIfResult, "unchanged"> = {},
  ) {
    this.format = new SlotFormat(market.calendar);
  }

  delayCost(cost: number): string {
    return formatDelayCost(cost, this.market.calendar);
  }

  money(amount: number): string {
    return formatMoney(Math.round(100 * amount) / 100, this.market.currency);
  }

  basis({ delayCost, standingDelayCost }: WhatIfResult): string {
    const unit = this.market.calendar
      ? "A weighted day is a day of delay times the project's priority."
      : "A delay of 1 slot at priority 1 costs 1.";
    const from = delayCost === standingDelayCost ? "the standing schedule" : "a schedule that was negotiated again";
    return `Savings count from ${from}, whose delay cost is ${this.delayCost(delayCost)}. ${unit}`;
  }

  unchanged({ saving }: Answer): string {
    return `Negotiating again without any change saves ${this.delayCost(saving)}. The other savings include that.`;
  }

  /** What it does to the delay, to the tasks and to the purse, a sentence each. */
  effect(answer: Answer): string[] {
    const { saving, projects, movedTasks, hire } = answer;
    const change = `${saving > 0 ? "falls" : "rises"} by ${this.delayCost(Math.abs(saving))}`;
    return [
      `The delay cost ${saving === 0 ? "stays the same" : change}.`,
      projects.length === 0 && "No finish moves.",
      movedTasks && `${counted(movedTasks, "task moves", "tasks move")}.`,
      hire?.price && `The hire costs ${this.hireCost(answer)}.`,
      hire?.price === 0 && saving > 0 && "The resource has no day rate, so the hire is not weighed in money.",
      this.verdict(answer),
    ].filter((text) => typeof text === "string");
  }

  /** Undefined unless the resource has a price. */
  hireCost({ hire }: Answer): string | undefined {
    if (hire === undefined) return undefined;
    const { price, moves } = hire;
    if (price === 0) return undefined;
    const parts = `${price.toLocaleString("en")} for the time, and ${Math.abs(moves).toLocaleString("en")} ${moves > 0 ? "more" : "less"} for moves`;
    return `${this.money(price + moves)}${moves === 0 ? "" : ` (${parts})`}`;
  }

  /** A priority of 1 need not be one unit of money, so this says from which value of a day the hire pays. */
  verdict(answer: Answer): string | undefined {
    const { hire } = answer;
    const saving = ownSavingOf(answer, this.result);
    if (hire === undefined || hire.price === 0) return undefined;
    if (saving <= 0) return "It does not pay.";
    const cost = costOfHire(hire);
    if (cost < saving) return `It pays: it saves ${this.money(saving - cost)} more than it costs.`;
    const { calendar } = this.market;
    const each = Math.ceil((cost * (calendar?.slotsPerDay ?? 1)) / saving);
    return `It pays if ${calendar ? "a weighted day" : "a slot of delay at priority 1"} is worth ${this.money(each)} or more.`;
  }

  /** The time of the hire, and how much of it is booked. */
  need({ periods, hire }: UnitAnswer): string | undefined {
    const [from, to] = [hire?.from ?? periods[0]?.from, hire?.to ?? periods.at(-1)?.to];
    if (from === undefined || to === undefined) return undefined;
    const slots = periods.reduce((sum, period) => sum + period.to - period.from, 0);
    return `${this.format.period(from, to)}${slots > 0 && slots < to - from ? ` (${this.format.length(slots)} of it)` : ""}`;
  }

  finish(slot: FinishChange["before"], date: string | undefined): string {
    return typeof slot === "number" ? (date ?? this.format.finish(slot)) : "";
  }

  shift({ before, after, days }: FinishChange): string {
    if (after === null) return "not accepted";
    if (typeof before !== "number") return "new";
    const length = days
      ? counted(Number(Math.abs(days).toFixed(1)), "day")
      : this.format.length(Math.abs(after - before));
    return `${length} ${after < before ? "sooner" : "later"}`;
  }

  /** The largest shifts first. */
  shifts(projects: readonly FinishChange[]): string[] {
    const sizeOf = ({ before, after }: FinishChange) => Math.abs((after ?? 0) - (before ?? 0));
    const named = projects
      .toSorted((a, b) => sizeOf(b) - sizeOf(a))
      .slice(0, MOST_NAMED)
      .map((each) => `${each.name ?? each.id} ${this.shift(each)}`);
    return projects.length > MOST_NAMED ? [...named, `and ${projects.length - MOST_NAMED} more`] : named;
  }
}

export function adoptedAnswerOf(answer: ChangeAnswer, market: Market, revision: number): AdoptedAnswer {
  const words = new WhatIfWords(market);
  const finishes = answer.projects.length === 0 ? [] : [`Finishes: ${words.shifts(answer.projects).join(", ")}.`];
  return { revision, description: answer.description, effect: [...words.effect(answer), ...finishes] };
}
