import { Refusal } from "../../protocol/roles/interaction.ts";

export const BUSY = "a negotiation is under way";

/** Allows one negotiation at a time. A repeated request for the running one, as after a restart, gets its outcome too. */
export class NegotiationLock {
  private current: { conversationId: string; controller: AbortController; result: Promise<unknown> } | undefined;

  get conversationId(): string | undefined {
    return this.current?.conversationId;
  }

  /** The signal is aborted by `stop`. */
  hold<Result>(conversationId: string, conduct: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    // One conversation has one kind of request, and so one type of result.
    if (this.current?.conversationId === conversationId) return this.current.result as Promise<Result>;
    if (this.current !== undefined) throw new Refusal(BUSY, "busy");
    const controller = new AbortController();
    const result = conduct(controller.signal).finally(() => {
      this.current = undefined;
    });
    this.current = { conversationId, controller, result };
    return result;
  }

  /** Resolves when the running negotiation has ended, in whatever way. */
  async released(): Promise<void> {
    await Promise.allSettled([this.current?.result]);
  }

  /** False if no such negotiation is running. */
  stop(conversationId: string): boolean {
    if (this.current?.conversationId !== conversationId) return false;
    this.current.controller.abort();
    return true;
  }
}
