import { SystemError } from "../model/errors.ts";
import { type Interaction, Refusal } from "./interaction.ts";
import type { Message } from "./message.ts";
import type { Responder } from "./responder.ts";

/** Something that a mechanism remembers for the length of one attempt. */
interface AttemptState<State> {
  /** Makes it unless the attempt has it already. */
  begin(make: () => State): State;
  get(): State;
}

/** The one attempt in which a party is taking part. What it remembers of that is in memory alone. */
export class Attempts {
  protected conversationId = "";
  private attempt = 0;
  private states = new Map<unknown, unknown>();

  constructor(protected readonly responder: Responder) {}

  /** Forgets the last attempt, and takes the messages of this conversation from now on. */
  open(conversationId: string, attempt: number): void {
    if (conversationId === this.conversationId) return;
    if (attempt < this.attempt) throw new Refusal(`attempt ${attempt} is over; has the mediator's record been lost?`);
    [this.conversationId, this.attempt, this.states] = [conversationId, attempt, new Map()];
  }

  require(conversationId: string): void {
    if (conversationId !== this.conversationId) throw new SystemError("the call is late, or this agent has restarted");
  }

  keep<State>(): AttemptState<State> {
    const kept: AttemptState<State> = {
      begin: (make) => {
        if (!this.states.has(kept)) this.states.set(kept, make());
        return kept.get();
      },
      get: () => {
        if (!this.states.has(kept)) throw new SystemError("the mechanism has not begun");
        return this.states.get(kept) as State;
      },
    };
    return kept;
  }

  /** Answers within the open attempt alone. */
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
