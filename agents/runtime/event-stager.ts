import { createHash } from "node:crypto";
import { EventError, RepeatedEvent, type Replacement } from "../../model/event.ts";
import { Refusal } from "../../protocol/interaction.ts";

const REMEMBERED_EVENTS = 200;

/** The events that a party's commitment includes. It is stored with it, so an event counts exactly when that does. */
export type Journal = readonly { readonly id: string; readonly digest: string }[];

/** What became of an event at its own agent. `open` leaves it to the outcome of the negotiation. */
export type EventStatus =
  { readonly status: "applied" | "repeated" | "open" } | { readonly status: "invalid"; readonly reason: string };

export function digestOf(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 32);
}

/** Where an owner hands an event to their own agent. Only its id crosses the bus, as the cause of a negotiation. */
export class EventStager<Event extends { readonly kind: string }, Description> {
  private staged: { id: string; event: Event | undefined; before: Description; status: EventStatus } | undefined;

  constructor(
    /** The project or the resource as its owner last described it. */
    public description: Description,
    private readonly committed: () => { readonly journal: Journal; readonly digest: string } | undefined,
  ) {}

  get digest(): string {
    return digestOf(this.description);
  }

  /** Whether the agent holds a commitment that was made with another description. */
  isOutdated(): boolean {
    return !this.isCurrent(this.description);
  }

  /** Whether there is nothing to renegotiate if the description becomes this one. */
  isCurrent(description: Description): boolean {
    return (this.committed()?.digest ?? digestOf(description)) === digestOf(description);
  }

  /** One event at a time, until `settle`. */
  stage(id: string, event: Event | Replacement<Description>): void {
    const replaces = "description" in event;
    this.staged = { id, event: replaces ? undefined : event, before: this.description, status: { status: "open" } };
    if (replaces) this.description = event.description;
  }

  /** A description for which there is no revision is taken back. The agent may hear of a commit only later. */
  settle(isCommitted: boolean): EventStatus {
    const { staged } = this;
    this.staged = undefined;
    if (staged === undefined) return { status: "open" };
    if (isCommitted || this.committed()?.journal.some(({ id }) => id === staged.id)) return { status: "applied" };
    if (this.isOutdated()) this.description = staged.before;
    return staged.status;
  }

  /**
   * Works out the party's side of an attempt, with the staged event if that is its `cause`. `isRepeat` tells that the
   * same event has been applied in this slot. A fault stays here, and the mediator hears only that there is one.
   */
  open<Result>(
    cause: string | undefined,
    now: number,
    apply: (event: Event | undefined, isRepeat: boolean) => Result,
  ): { result: Result; journal: Journal } {
    const journal = this.committed()?.journal ?? [];
    const { staged } = this;
    if (cause === undefined) return { result: apply(undefined, false), journal };
    if (staged?.id !== cause || journal.some(({ id }) => id === cause)) throw new Refusal("no such event is waiting");
    const digest = digestOf([now, staged.event]);
    try {
      if (staged.event === undefined && !this.isOutdated() && this.committed() !== undefined) throw new RepeatedEvent();
      const result = apply(
        staged.event,
        journal.some((each) => each.digest === digest),
      );
      return { result, journal: [...journal, { id: cause, digest }].slice(-REMEMBERED_EVENTS) };
    } catch (error) {
      throw this.rejectEvent(error);
    }
  }

  /** Notes why the staged event fails, and gives what the mediator may hear of it. */
  rejectEvent(error: unknown): unknown {
    if (!(error instanceof EventError || error instanceof RepeatedEvent)) return error;
    if (this.staged !== undefined)
      this.staged.status =
        error instanceof EventError ? { status: "invalid", reason: error.message } : { status: "repeated" };
    return new Refusal("the event changes nothing");
  }
}
