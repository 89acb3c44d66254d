import { Refusal } from "../../protocol/interaction.ts";
import type { Outcome } from "../../protocol/negotiation.ts";

/** Allows one negotiation at a time. A repeated request for the running one, as after a restart, shares its outcome. */
export class NegotiationLock {
  private current: { conversationId: string; controller: AbortController; outcome: Promise<Outcome> } | undefined;

  get conversationId(): string | undefined {
    return this.current?.conversationId;
  }

  /** The signal is aborted by `stop`. */
  hold(conversationId: string, conduct: (signal: AbortSignal) => Promise<Outcome>): Promise<Outcome> {
    if (this.current?.conversationId === conversationId) return this.current.outcome;
    if (this.current !== undefined) throw new Refusal("a negotiation is under way");
    const controller = new AbortController();
    const outcome = conduct(controller.signal).finally(() => {
      this.current = undefined;
    });
    this.current = { conversationId, controller, outcome };
    return outcome;
  }

  /** False if no such negotiation is running. */
  stop(conversationId: string): boolean {
    if (this.current?.conversationId !== conversationId) return false;
    this.current.controller.abort();
    return true;
  }
}
