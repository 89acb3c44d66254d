import { cached } from "../../base/collections.ts";
import { SystemError } from "../../base/errors.ts";
import type { Message } from "../message.ts";
import { type Interaction, Refusal } from "./interaction.ts";
import type { Responder } from "./responder.ts";

/** State that lasts for one attempt. */
interface AttemptState<State> {
  /** Returns the state, and creates it on the first call in an attempt. */
  begin(make: () => State): State;
  get(): State;
}

/** Tracks the one attempt that a participant is in. Its state is kept in memory only. */
export class Attempts {
  protected conversationId = "";
  private attempt = 0;
  private states = new Map<unknown, unknown>();

  constructor(protected readonly responder: Responder) {}

  /** Drops the previous attempt's state, and accepts only this conversation's messages from now on. */
  open(conversationId: string, attempt: number): void {
    if (conversationId === this.conversationId) return;
    if (attempt < this.attempt) throw new Refusal(`attempt ${attempt} is over`, "record-behind");
    [this.conversationId, this.attempt, this.states] = [conversationId, attempt, new Map()];
  }

  require(conversationId: string): void {
    if (conversationId !== this.conversationId) throw new SystemError("the call is late, or this agent has restarted");
  }

  keep<State>(): AttemptState<State> {
    const kept: AttemptState<State> = {
      begin: (make) => cached(this.states, kept, make) as State,
      get: () => {
        if (!this.states.has(kept)) throw new SystemError("the mechanism has not begun");
        return this.states.get(kept) as State;
      },
    };
    return kept;
  }

  /** Registers a handler that answers only messages of the open attempt. */
  onRequest<Content, Answer>(
    interaction: Interaction<Content, Answer>,
    handler: (content: Content, message: Message) => Answer | Promise<Answer>,
  ): void {
    this.responder.answer(interaction, (content, message) => {
      this.require(message.conversationId);
      return handler(content, message);
    });
  }
}
