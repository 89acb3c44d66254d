import { MEDIATOR } from "../../protocol/address.ts";
import { commit, type Decision, inquire } from "../../protocol/commitment.ts";
import type { Condition } from "../../protocol/directory.ts";
import { PeerError, Refusal } from "../../protocol/interaction.ts";
import type { Member } from "./membership.ts";
import type { Runtime } from "./runtime.ts";

export interface Commitment<Part> {
  readonly attempt: number;
  /** Of a committed one, the latest revision that is known to hold it. */
  readonly revision: number;
  readonly part: Part;
}

/** What a party must not forget. */
export interface ParticipantState<Part> {
  readonly committed?: Commitment<Part>;
  readonly prepared?: Commitment<Part>;
}

export interface Storage<Part> {
  load(): ParticipantState<Part>;
  /** All or nothing, and durable by the time it returns. */
  save(state: ParticipantState<Part>): void;
  /** Hands a commitment to the owner, after it has been saved. It may get the same one again. */
  publish(commitment: Commitment<Part>): void;
}

/** For an agent that ends with its command. `initial` is what it held before the market's first revision. */
export function volatileStorage<Part>(onCommit: (part: Part, revision: number) => void, initial?: Part): Storage<Part> {
  return {
    load: () => ({ committed: initial && { attempt: 0, revision: 0, part: initial } }),
    save: () => {},
    publish: ({ part, revision }) => revision > 0 && onCommit(part, revision),
  };
}

/** A party's side of the commitment. It saves before it answers, and commits only what the record has decided. */
export class CommitParticipant<Part> implements Member {
  private state: ParticipantState<Part>;
  private published: Commitment<Part> | undefined;
  /** The latest revision of the market on which it has had the decision. */
  private lastDecidedRevision = -1;
  private asking = false;
  private fault: string | undefined;

  constructor(
    private readonly runtime: Runtime,
    private readonly storage: Storage<Part>,
  ) {
    this.state = storage.load();
    runtime.responder.answer(commit, (decision) => {
      this.applyDecision(decision);
      if (this.state.committed?.attempt !== decision.agreedIn)
        throw new Refusal(`attempt ${decision.agreedIn} is not what this agent has prepared`);
      return {};
    });
  }

  /** Agrees to the part that `check` gives, unless that throws. A repeat is agreed to without a second check. */
  prepare(base: Decision, check: () => Part): void {
    // This settles an earlier promise before the new one takes its place.
    this.applyDecision(base);
    const { committed, prepared } = this.state;
    if (prepared?.attempt === base.open) return;
    if (committed !== undefined && committed.revision > base.revision)
      throw new Refusal(`revision ${committed.revision} is committed already; has the mediator's record been lost?`);
    if (prepared !== undefined) throw new Refusal(`attempt ${base.open} is over`);
    this.save({ committed, prepared: { attempt: base.open, revision: base.revision + 1, part: check() } });
    this.runtime.log.info({ revision: base.revision + 1 }, "agreed");
  }

  condition(): Condition {
    const { committed, prepared } = this.state;
    return { revision: committed?.revision ?? 0, inDoubt: prepared !== undefined, fault: this.fault };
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

  /** The part that it holds, as far as it knows. */
  get committed(): Part | undefined {
    return this.state.committed?.part;
  }

  applyDecision({ revision, agreedIn, open }: Decision): void {
    const { committed, prepared } = this.state;
    const held = [prepared, committed].find((each) => each?.attempt === agreedIn);
    const advances = held !== undefined && (held === prepared || revision > held.revision);
    const settles = prepared !== undefined && prepared.attempt < open;
    if (advances || settles) {
      this.save({ committed: advances ? { ...held, revision } : committed, prepared: settles ? undefined : prepared });
      this.runtime.log.info({ revision }, advances ? "committed" : "what it had agreed to was not committed");
    }
    if (revision >= this.lastDecidedRevision && revision >= (committed?.revision ?? 0)) {
      this.lastDecidedRevision = revision;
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

function faultOf(revision: number, agreedIn: number): string {
  return agreedIn === 0
    ? `revision ${revision} no longer holds its commitment; negotiate again`
    : `its stored state lacks what it committed to in revision ${revision}; restore that, or negotiate again`;
}
