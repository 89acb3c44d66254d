import { MEDIATOR } from "../../protocol/address.ts";
import { commit, type Decision, inquire } from "../../protocol/messages/commitment.ts";
import type { Condition } from "../../protocol/messages/directory.ts";
import { type Holding, holdings } from "../../protocol/messages/recovery.ts";
import { PeerError, Refusal } from "../../protocol/roles/interaction.ts";
import type { Member } from "./membership.ts";
import type { Runtime } from "./runtime.ts";

export interface Commitment<Part> {
  readonly attempt: number;
  /** If prepared, the revision that it would become. If committed, the latest revision known to include it. */
  readonly revision: number;
  readonly part: Part;
}

/** What a participant stores, and must still have after a crash. */
export interface ParticipantState<Part> {
  readonly committed?: Commitment<Part>;
  readonly prepared?: Commitment<Part>;
}

export interface Storage<Part> {
  load(): ParticipantState<Part>;
  /** Must be atomic, and durable when it returns. */
  save(state: ParticipantState<Part>): void;
  /** Passes a saved commitment to the agent's owner. It may be called again with the same one. */
  publish(commitment: Commitment<Part>): void;
}

/** Storage in memory, for an agent that ends with its command. `initial` is its part before the first revision. */
export function volatileStorage<Part>(onCommit: (part: Part, revision: number) => void, initial?: Part): Storage<Part> {
  return {
    load: () => ({ committed: initial && { attempt: 0, revision: 0, part: initial } }),
    save: () => {},
    publish: ({ part, revision }) => revision > 0 && onCommit(part, revision),
  };
}

/**
 * A project's or resource's side of the two-phase commit (see protocol/messages/commitment.ts). Invariants:
 *
 * 1. It saves a prepared part before it agrees, so a crash cannot lose an agreement.
 * 2. It holds at most one prepared part, and drops it only on a decision that shows that attempt to be closed. It never
 *    times out: until the decision arrives it is in doubt, and keeps asking.
 * 3. It commits only the attempt that a decision names, and its committed revision never decreases.
 * 4. It publishes a commitment only after saving it.
 */
export class CommitParticipant<Part> implements Member {
  private state: ParticipantState<Part>;
  private published: Commitment<Part> | undefined;
  /** The latest revision for which it has received a decision. */
  private lastDecidedRevision = -1;
  private lastOpened = 0;
  private asking = false;
  private fault: string | undefined;
  /** The record names a commitment that this agent does not have: its state was lost, or restored from a backup. */
  isStale = false;

  constructor(
    private readonly runtime: Runtime,
    private readonly storage: Storage<Part>,
    /** What the mediator may know of a part, if it has to rebuild its record. */
    summaryOf: (part: Part) => Omit<Holding, "attempt" | "revision">,
    /** A problem of the agent's own, for its heartbeat. */
    private readonly ownFault: () => string | undefined,
  ) {
    this.state = storage.load();
    runtime.responder.answer(commit, (decision) => {
      this.applyDecision(decision);
      if (this.state.committed?.attempt !== decision.agreedIn)
        throw new Refusal(`attempt ${decision.agreedIn} is not what this agent has prepared`);
      return {};
    });
    const holdingOf = (held: Commitment<Part> | undefined) =>
      held && { attempt: held.attempt, revision: held.revision, ...summaryOf(held.part) };
    runtime.responder.answer(holdings, () => ({
      committed: holdingOf(this.state.committed),
      prepared: holdingOf(this.state.prepared),
      opened: this.lastOpened,
    }));
  }

  /** Applies the decision on which an attempt builds, and refuses one that is older than its own commitment. */
  accept(base: Decision): void {
    this.lastOpened = Math.max(this.lastOpened, base.open);
    this.applyDecision(base);
    const { committed } = this.state;
    if (committed !== undefined && committed.revision > base.revision)
      throw new Refusal(`revision ${committed.revision} is committed already`, "record-behind");
  }

  /** Phase one: saves the part that `check` returns, or refuses if that throws. A repeat is not checked again. */
  prepare(base: Decision, check: () => Part): void {
    // Invariant 2: the decision in `base` commits or drops an earlier prepared part before a new one replaces it.
    this.accept(base);
    const { committed, prepared } = this.state;
    if (prepared?.attempt === base.open) return;
    if (prepared !== undefined) throw new Refusal(`attempt ${base.open} is over`);
    this.save({ committed, prepared: { attempt: base.open, revision: base.revision + 1, part: check() } });
    this.runtime.log.info({ revision: base.revision + 1 }, "agreed");
  }

  condition(): Condition {
    const { committed, prepared } = this.state;
    return {
      revision: committed?.revision ?? 0,
      inDoubt: prepared !== undefined,
      fault: this.fault ?? this.ownFault(),
    };
  }

  takeOver(): void {
    this.state = this.storage.load();
    this.lastDecidedRevision = -1;
  }

  onHeartbeat(revision = 0): void {
    const { initiator, address, log } = this.runtime;
    if (!this.asking && (this.state.prepared !== undefined || revision > this.lastDecidedRevision)) {
      this.asking = true;
      initiator
        .ask(MEDIATOR, inquire, {}, { conversationId: `decision-${address}`, tentative: true })
        .then((decision) => this.runtime.serving && this.applyDecision(decision))
        .catch(
          (error: unknown) => error instanceof PeerError || log.error({ err: error }, "cannot follow the decision"),
        )
        .finally(() => {
          this.asking = false;
        });
    }
    this.publish();
  }

  /** The last part that it knows to be committed. */
  get committed(): Part | undefined {
    return this.state.committed?.part;
  }

  /** Phase two. Decisions may arrive late, repeated or out of order; none undoes a later one (invariant 3). */
  applyDecision({ revision, agreedIn, open }: Decision): void {
    const { committed, prepared } = this.state;
    const held = [prepared, committed].find((each) => each?.attempt === agreedIn);
    const advances = held !== undefined && (held === prepared || revision > held.revision);
    // A record that is older than the prepared part, as one from a backup, cannot close it.
    const isClosed = prepared !== undefined && prepared.attempt < open && revision >= prepared.revision - 1;
    if (advances || isClosed) {
      this.save({ committed: advances ? { ...held, revision } : committed, prepared: isClosed ? undefined : prepared });
      this.runtime.log.info({ revision }, advances ? "committed" : "the prepared revision was not committed");
    }
    if (revision >= this.lastDecidedRevision && revision >= (committed?.revision ?? 0)) {
      this.lastDecidedRevision = revision;
      this.isStale = held === undefined && agreedIn > 0;
      this.noteFault(held === undefined && (agreedIn > 0 || committed) ? faultOf(revision, agreedIn) : undefined);
    }
    this.publish();
  }

  private noteFault(fault: string | undefined): void {
    if (fault !== undefined && fault !== this.fault) this.runtime.log.error({}, fault);
    this.fault = fault;
  }

  private save(state: ParticipantState<Part>): void {
    this.storage.save(state);
    this.state = state;
  }

  private publish(): void {
    const { committed } = this.state;
    if (committed === undefined || committed === this.published) return;
    this.storage.publish(committed);
    this.published = committed;
  }
}

export const STALE =
  "stale: its stored state lacks its last commitment, which stands until its owner runs entente event confirm";

function faultOf(revision: number, agreedIn: number): string {
  return agreedIn === 0
    ? `revision ${revision} no longer holds its commitment; the operator can admit it again`
    : STALE;
}
