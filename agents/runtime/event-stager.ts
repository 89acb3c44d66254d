import { createHash } from "node:crypto";
import { defined } from "../../base/defined.ts";
import { EventError, RepeatedEvent, type Replacement } from "../../model/progress/event.ts";
import type { EventCode } from "../../protocol/messages/negotiation.ts";
import { Refusal } from "../../protocol/roles/interaction.ts";

const REMEMBERED_EVENTS = 200;

/** The events included in a commitment. They are stored with it, so an event takes effect exactly when it commits. */
export type Journal = readonly { readonly id: string; readonly digest: string }[];

/** An event's status at its own agent. `open` means that the outcome of the negotiation decides. */
export type EventStatus =
  | { readonly status: "applied" | "repeated" | "open" }
  | { readonly status: "invalid"; readonly reason: string; readonly code?: EventCode };

export const OUTDATED = {
  status: "invalid",
  code: "outdated",
  reason: "the market has changed since the preview, so nothing is committed; preview it again",
} as const;

export function digestOf(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 32);
}

/** What a site's part of a revision holds about its owner's input. */
export interface StoredInput<Description> {
  readonly journal: Journal;
  /** The description that is in force. The first release stored only its digest. */
  readonly description?: Description;
  readonly digest: string;
}

interface Site<Description, Part> {
  committed(): StoredInput<Description> | undefined;
  /** Whether its state is stale, so that it takes no event but a confirmation or a withdrawal. */
  needsConfirmation(): boolean;
  /** The fields of a description from which the first release made its digest. */
  digestedPartOf(description: Description): unknown;
  /** What a preview tells the owner of a part. */
  shownOf(part: Part): unknown;
}

interface Staged<Event, Description> {
  readonly id: string;
  /** Undefined for a plain replacement of the description. */
  readonly event: Event | undefined;
  readonly description: Description | undefined;
  readonly isPreview: boolean;
  /** Of the event and the description. */
  readonly digest: string;
  /** If it is the commit of a preview: the digest of what its owner was shown. */
  readonly shown: string | undefined;
  status: EventStatus;
}

const REFUSED_FILES =
  "its saved files are refused, and its earlier ones stay in force; entente status in its folder says why";

/**
 * Holds an owner's event while it is negotiated. Only its id crosses the bus, as the cause of the negotiation.
 * A new description is such an event too: no other attempt sees it, and it is in force only once it is committed.
 */
export class EventStager<Event extends { readonly kind: string }, Description extends object, Part = unknown> {
  /** Set while the owner's files differ from what is in force, and no revision can be made with them. */
  hasRefusedFiles = false;
  /** The part that the last previewed event would give. */
  previewed: Part | undefined;
  /** With it, `submit` commits that preview or nothing. */
  previewToken: string | undefined;
  /** What the latest attempt was opened with. */
  private opened: { readonly description: Description; readonly staged?: Staged<Event, Description> } | undefined;
  private staged: Staged<Event, Description> | undefined;
  private readonly digests = { whole: new WeakMap<Description, string>(), stored: new WeakMap<Description, string>() };

  constructor(
    /** It counts until a commitment holds a description. */
    private initial: Description,
    private readonly site: Site<Description, Part>,
  ) {}

  /** The description that is in force. */
  get description(): Description {
    return this.site.committed()?.description ?? this.initial;
  }

  get needsConfirmation(): boolean {
    return this.site.needsConfirmation();
  }

  get fault(): string | undefined {
    return this.hasRefusedFiles ? REFUSED_FILES : undefined;
  }

  /** Puts the description in force if that needs no revision: the commitment was made with it, or there is none. */
  adopt(description: Description): boolean {
    if (!this.isCommitted(description)) return false;
    this.initial = description;
    return true;
  }

  /** Whether the commitment, if there is one, was made with this description. */
  isCommitted(description: Description): boolean {
    const committed = this.site.committed();
    if (committed === undefined || committed.description === description) return true;
    return committed.description
      ? this.digestOf(committed.description, "whole") === this.digestOf(description, "whole")
      : committed.digest === this.digestOf(description, "stored");
  }

  /** Stages one event. Call `settle` before staging the next. */
  stage(id: string, event: Event | Replacement<Description>, isPreview = false, shown?: string): void {
    const description = "description" in event ? (event.description as Description) : undefined;
    const own = event.kind === "replace" ? undefined : (event as Event);
    const digest = digestOf([own, description && this.digestOf(description, "whole")]);
    this.staged = { id, event: own, description, isPreview, digest, shown, status: { status: "open" } };
    [this.previewed, this.previewToken] = [undefined, undefined];
  }

  /** The digest of the staged event with this result, as its owner is shown them. */
  shownDigestOf(part: Part): string {
    return digestOf([this.staged?.digest, this.site.shownOf(part)]);
  }

  /** An attempt may be committed long after it was opened. So this refuses a part that the owner no longer asks for. */
  requireWanted(part: Part): Part {
    const { description, staged: cause } = defined(this.opened, "the input of an attempt");
    const { staged } = this;
    if (cause === undefined) {
      if (this.digestOf(description, "whole") !== this.digestOf(this.description, "whole"))
        throw new Refusal("its files have changed since the attempt began");
    } else if (staged?.id !== cause.id || staged.digest !== cause.digest) throw new Refusal("no such event is waiting");
    else if (staged.isPreview) throw new Refusal("its event is only a preview");
    else if (staged.shown !== undefined && staged.shown !== this.shownDigestOf(part)) {
      staged.status = OUTDATED;
      throw new Refusal("it is not the plan that was previewed");
    }
    return part;
  }

  /** Ends the staging. `isCommitted` is passed in because the commit message may not have reached this agent yet. */
  settle(isCommitted: boolean): EventStatus {
    const { staged } = this;
    this.staged = undefined;
    if (staged === undefined) return { status: "open" };
    if (isCommitted || this.site.committed()?.journal.some(({ id }) => id === staged.id)) return { status: "applied" };
    return staged.status;
  }

  /**
   * Calls `apply` at the start of an attempt, with the staged event if its id is `cause`. `isRepeat` says that an equal
   * event was already applied in this slot. The details of an error stay private: the mediator gets only a refusal.
   */
  open<Result>(
    cause: string | undefined,
    now: number,
    apply: (description: Description, event: Event | undefined, isRepeat: boolean) => Result,
  ): { result: Result; input: StoredInput<Description> } {
    const journal = this.site.committed()?.journal ?? [];
    const inputOf = (description: Description, journal: Journal) => ({
      journal,
      description,
      digest: this.digestOf(description, "stored"),
    });
    const { staged } = this;
    if (cause === undefined) {
      // With state of the first release, the refused files are the only ones that it has.
      if (this.hasRefusedFiles && !this.isCommitted(this.description)) throw new Refusal("its saved files are refused");
      const input = inputOf(this.description, journal);
      this.opened = { description: this.description };
      return { result: apply(this.description, undefined, false), input };
    }
    if (staged?.id !== cause || journal.some(({ id }) => id === cause)) throw new Refusal("no such event is waiting");
    const { event, description = this.description } = staged;
    const digest = digestOf([now, event]);
    this.opened = { description, staged };
    try {
      this.requireNews(event, description);
      const isRepeat = journal.some((each) => each.digest === digest);
      const input = inputOf(description, [...journal, { id: cause, digest }].slice(-REMEMBERED_EVENTS));
      return { result: apply(description, event, isRepeat), input };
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

  private requireNews(event: Event | undefined, description: Description): void {
    const isConfirmation = event?.kind === "confirm";
    if (this.site.needsConfirmation()) {
      // A withdrawal needs no past, and a project whose resource is gone could not confirm.
      if (!isConfirmation && event?.kind !== "withdraw")
        throw new EventError("this site's state is stale; entente event confirm comes first");
    } else if (isConfirmation || (event === undefined && this.site.committed() && this.isCommitted(description)))
      throw new RepeatedEvent();
  }

  private digestOf(description: Description, part: "whole" | "stored"): string {
    const known = this.digests[part];
    const digest =
      known.get(description) ?? digestOf(part === "whole" ? description : this.site.digestedPartOf(description));
    known.set(description, digest);
    return digest;
  }
}
