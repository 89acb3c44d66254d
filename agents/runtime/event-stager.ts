import { createHash } from "node:crypto";
import { EventError, RepeatedEvent, type Replacement } from "../../model/event.ts";
import { Refusal } from "../../protocol/interaction.ts";

const REMEMBERED_EVENTS = 200;

/** The events included in a commitment. They are stored with it, so an event takes effect exactly when it commits. */
export type Journal = readonly { readonly id: string; readonly digest: string }[];

/** An event's status at its own agent. `open` means that the outcome of the negotiation decides. */
export type EventStatus =
  { readonly status: "applied" | "repeated" | "open" } | { readonly status: "invalid"; readonly reason: string };

export function digestOf(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 32);
}

/** Holds an owner's event while it is negotiated. Only its id crosses the bus, as the cause of the negotiation. */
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

  /** Whether this description needs no renegotiation: the commitment was made with it, or there is none. */
  isCurrent(description: Description): boolean {
    return (this.committed()?.digest ?? digestOf(description)) === digestOf(description);
  }

  /** Stages one event. Call `settle` before staging the next. */
  stage(id: string, event: Event | Replacement<Description>): void {
    const replaces = "description" in event;
    this.staged = { id, event: replaces ? undefined : event, before: this.description, status: { status: "open" } };
    if (replaces) this.description = event.description;
  }

  /**
   * Ends the staging, and reverts a new description that was not committed. `isCommitted` is passed in because the
   * commit message may not have reached this agent yet.
   */
  settle(isCommitted: boolean): EventStatus {
    const { staged } = this;
    this.staged = undefined;
    if (staged === undefined) return { status: "open" };
    if (isCommitted || this.committed()?.journal.some(({ id }) => id === staged.id)) return { status: "applied" };
    if (this.isOutdated()) this.description = staged.before;
    return staged.status;
  }

  /**
   * Calls `apply` at the start of an attempt, with the staged event if its id is `cause`. `isRepeat` says that an equal
   * event was already applied in this slot. The details of an error stay private: the mediator gets only a refusal.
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

  /** Records why the staged event failed, and returns an error without private details for the mediator. */
  rejectEvent(error: unknown): unknown {
    if (!(error instanceof EventError || error instanceof RepeatedEvent)) return error;
    if (this.staged !== undefined)
      this.staged.status =
        error instanceof EventError ? { status: "invalid", reason: error.message } : { status: "repeated" };
    return new Refusal("the event changes nothing");
  }
}
