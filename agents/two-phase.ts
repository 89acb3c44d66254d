import { commit } from "../protocol/commitment.ts";
import { Refusal } from "../protocol/exchange.ts";
import type { Responder } from "../protocol/responder.ts";

/** A party's side of the commitment: what it has agreed to takes effect only when the mediator commits that revision. */
export class Party<State> {
  private committedRevision = 0;
  private prepared: { revision: number; conversationId: string; state: State } | undefined;

  constructor(responder: Responder, onCommit: (state: State) => void | Promise<void>) {
    responder.answer(commit, async ({ revision }, { conversationId }) => {
      if (revision === this.committedRevision) return {};
      const { prepared } = this;
      if (prepared?.revision !== revision || prepared.conversationId !== conversationId) {
        throw new Refusal(`revision ${revision} was not prepared`);
      }
      this.committedRevision = revision;
      this.prepared = undefined;
      await onCommit(prepared.state);
      return {};
    });
  }

  prepare(revision: number, conversationId: string, state: State): void {
    if (revision <= this.committedRevision)
      throw new Refusal(`revision ${this.committedRevision} is committed already`);
    this.prepared = { revision, conversationId, state };
  }
}
