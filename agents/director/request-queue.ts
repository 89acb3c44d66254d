import { Refusal } from "../../protocol/roles/interaction.ts";
import { BUSY, NegotiationLock } from "../runtime/negotiation-lock.ts";

type Conduct<Result> = (signal: AbortSignal) => Promise<Result>;

/**
 * One negotiation at a time. The operator goes next after a running event, ahead of the sites, which are refused and
 * ask again. Only another request of the operator turns the operator away.
 */
export class RequestQueue {
  private readonly lock = new NegotiationLock();
  private operator: { conversationId: string; result: Promise<unknown>; isStopped: boolean } | undefined;

  /** That of the running negotiation. */
  get conversationId(): string | undefined {
    return this.lock.conversationId;
  }

  forEvent<Result>(conversationId: string, conduct: Conduct<Result>): Promise<Result> {
    if (this.operator !== undefined && conversationId !== this.lock.conversationId) throw new Refusal(BUSY, "busy");
    return this.lock.hold(conversationId, conduct);
  }

  forOperator<Result>(conversationId: string, conduct: Conduct<Result>): Promise<Result> {
    if (this.operator?.conversationId === conversationId) return this.operator.result as Promise<Result>;
    if (this.operator !== undefined) throw new Refusal(BUSY, "busy");
    const result = this.lock
      .released()
      .then(() =>
        this.lock.hold(conversationId, (signal) => conduct(this.operator?.isStopped ? AbortSignal.abort() : signal)),
      )
      .finally(() => {
        this.operator = undefined;
      });
    this.operator = { conversationId, result, isStopped: false };
    return result;
  }

  /** False if no such negotiation is running. One that is still waiting ends when its turn comes. */
  stop(conversationId: string): boolean {
    if (this.operator?.conversationId === conversationId) this.operator.isStopped = true;
    return this.lock.stop(conversationId);
  }
}
