import { SystemError } from "../model/errors.ts";
import { roleOf } from "./address.ts";
import type { Channel } from "./channel.ts";
import { describeMismatch } from "./codec.ts";
import { type Exchange, type Notice, Refusal } from "./exchange.ts";
import { type Message, type Performative, PROTOCOL_VERSION } from "./message.ts";

type Reply = (performative: Performative, content: unknown) => void;

/** The role that answers: it checks the sender and the content, calls the handler, and never lets a fault escape. */
export class Responder {
  private readonly handlers = new Map<string, (message: Message, reply: Reply) => Promise<void>>();

  constructor(private readonly channel: Channel) {}

  answer<Content, Answer>(
    exchange: Exchange<Content, Answer>,
    handler: (content: Content, message: Message) => Answer | Promise<Answer>,
  ): void {
    this.register(exchange, async (content, message, reply) => {
      const answer = handler(content, message);
      reply(exchange.answerPerformative, answer instanceof Promise ? await answer : answer);
    });
  }

  hear<Content>(notice: Notice<Content>, handler: (content: Content, message: Message) => void): void {
    this.register(notice, async (content, message) => handler(content, message));
  }

  receive(message: Message, tentative: boolean): void {
    const { sender, conversationId, protocol, ontology, replyWith } = message;
    const { channel } = this;
    const reply: Reply = (performative, content) => {
      if (performative === "not-understood")
        channel.log.warn({ sender, ontology, content }, "did not understand a message");
      if (replyWith === undefined) return;
      channel.send(
        {
          version: PROTOCOL_VERSION,
          performative,
          sender: channel.address,
          receiver: sender,
          conversationId,
          protocol,
          ontology,
          inReplyTo: replyWith,
          content,
        },
        tentative,
      );
    };
    const handler = this.handlers.get(`${message.performative} ${ontology}`);
    if (handler === undefined) reply("not-understood", { reason: "this agent takes no such message" });
    else handler(message, reply).catch((error: unknown) => this.replyToError(error, message, reply));
  }

  private register<Content>(
    { performative, ontology, from, content }: Notice<Content>,
    act: (content: Content, message: Message, reply: Reply) => Promise<void>,
  ): void {
    this.handlers.set(`${performative} ${ontology}`, async (message, reply) => {
      const role = roleOf(message.sender);
      if (role === undefined || !from.includes(role)) throw new Refusal(`only a ${from.join(" or ")} may send this`);
      const parsed = content.safeParse(message.content);
      if (parsed.success) await act(parsed.data, message, reply);
      else reply("not-understood", { reason: describeMismatch(parsed.error) });
    });
  }

  private replyToError(error: unknown, { performative, ontology }: Message, reply: Reply): void {
    if (error instanceof Refusal || error instanceof SystemError) {
      const refused = error instanceof Refusal && performative !== "accept-proposal";
      reply(refused ? "refuse" : "failure", { reason: error.message.slice(0, 2000) });
      return;
    }
    // Any other error may quote private data, so it goes to the agent's own log alone.
    this.channel.log.error({ err: error, ontology }, "failed to handle a message");
    reply("failure", { reason: "an internal error; the agent's own log has it" });
  }
}
