import type { Agenda } from "../../protocol/messages/negotiation.ts";
import { decisionsOf, type MarketRecord } from "../commit/record.ts";

/** What an attempt starts from. */
export class AttemptOpening {
  readonly now: number;
  readonly cause: Agenda["cause"];
  private readonly decisionOf;

  constructor(
    readonly agenda: Agenda,
    readonly record: MarketRecord,
  ) {
    this.now = agenda.now ?? record.now;
    this.cause = agenda.cause;
    this.decisionOf = decisionsOf(record);
  }

  /** A site brings news only by its own event, or when it enters the plan. Otherwise the record says what it holds. */
  mayHaveNews(address: string): boolean {
    return this.agenda.open === undefined || address === this.cause?.address || this.decisionOf(address).agreedIn === 0;
  }

  /** The first fields of a quote or an introduction. Only the site that has the event learns of it. */
  fieldsFor(address: string) {
    const { now, cause } = this;
    return { base: this.decisionOf(address), now, cause: address === cause?.address ? cause.event : undefined };
  }
}
