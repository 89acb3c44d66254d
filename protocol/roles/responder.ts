import { SystemError } from "../../base/errors.ts";
import { roleOf } from "../address.ts";
import { describeMismatch } from "../codec.ts";
import { type Message, type Performative, PROTOCOL_VERSION } from "../message.ts";
import type { Channel } from "./channel.ts";
import { type Interaction, NoAnswerYet, type Notice, Refusal } from "./interaction.ts";

/**
 * Requests remembered for each sender. An older one that is repeated is handled again, so handlers must be idempotent.
 */
const REMEMBERED_REQUESTS = 16;

type Reply = (performative: Performative, content: unknown) => void;

interface ReceivedRequest {
  answer?: Message;
  repeats: number;
}

/**
 * The receiving side of an interaction. It checks sender and content, calls the handler, and turns errors into replies.
 */
export class Responder {
  private readonly handlers = new Map<string, (message: Message, reply: Reply) => Promise<void>>();
  private readonly requests = new Map<string, Map<string, ReceivedRequest>>();

  constructor(private readonly channel: Channel) {}

  answer<Content, Answer>(
    interaction: Interaction<Content, Answer>,
    handler: (content: Content, message: Message) => Answer | Promise<Answer>,
  ): void {
    this.register(interaction, async (content, message, reply) => {
      const answer = handler(content, message);
      reply(interaction.answerPerformative, answer instanceof Promise ? await answer : answer);
    });
  }

  hear<Content>(notice: Notice<Content>, handler: (content: Content, message: Message) => void): void {
    this.register(notice, async (content, message) => handler(content, message));
  }

  receive(message: Message, tentative: boolean): void {
    const { sender, conversationId, protocol, ontology, replyWith } = message;
    const { channel } = this;
    const request = this.remember(message);
    if (request.repeats > 0) {
      if (request.repeats === 1) channel.log.info({ sender, ontology }, "did not act again on a repeated message");
      if (request.answer !== undefined) channel.send(request.answer, tentative);
      return;
    }
    const reply: Reply = (performative, content) => {
      if (performative === "not-understood")
        channel.log.warn({ sender, ontology, content }, "did not understand a message");
      if (replyWith === undefined) return;
      request.answer = {
        version: PROTOCOL_VERSION,
        performative,
        sender: channel.address,
        receiver: sender,
        conversationId,
        protocol,
        ontology,
        inReplyTo: replyWith,
        content,
      };
      channel.send(request.answer, tentative);
    };
    const handler = this.handlers.get(`${message.performative} ${ontology}`);
    if (handler !== undefined)
      handler(message, reply).catch((error: unknown) => this.replyToError(error, message, reply));
    // Several processes may hear the monitor's notices, and each listens only for those that it needs.
    else if (replyWith !== undefined) reply("not-understood", { reason: "this agent takes no such message" });
  }

  private remember({ sender, replyWith }: Message): ReceivedRequest {
    if (replyWith === undefined) return { repeats: 0 };
    const requests = this.requests.get(sender) ?? new Map<string, ReceivedRequest>();
    const request = requests.get(replyWith) ?? { repeats: -1 };
    request.repeats++;
    // Move it to the end, so that a request that is still being retried is not evicted.
    requests.delete(replyWith);
    this.requests.set(sender, requests.set(replyWith, request));
    if (requests.size > REMEMBERED_REQUESTS) requests.delete(requests.keys().next().value ?? "");
    return request;
  }

  private register<Content>(
    { performative, ontology, from, content }: Notice<Content>,
    act: (content: Content, message: Message, reply: Reply) => Promise<void>,
  ): void {
    this.handlers.set(`${performative} ${ontology}`, async (message, reply) => {
      const { sender } = message;
      const role = roleOf(sender);
      if (role === undefined || !from.includes(role)) {
        this.channel.log.warn({ sender, ontology }, "refused a message that is not the sender's to send");
        throw new Refusal(`only a ${from.join(" or ")} may send this`);
      }
      const parsed = content.safeParse(message.content);
      if (parsed.success) await act(parsed.data, message, reply);
      else reply("not-understood", { reason: describeMismatch(parsed.error) });
    });
  }

  private replyToError(
    error: unknown,
    { sender, replyWith = "", performative, ontology }: Message,
    reply: Reply,
  ): void {
    if (error instanceof NoAnswerYet) this.requests.get(sender)?.delete(replyWith);
    else if (error instanceof Refusal || error instanceof SystemError) {
      const refused = error instanceof Refusal && performative !== "accept-proposal";
      // A site acts on no code, and to an outside one the field would be a fault.
      const code = refused && roleOf(sender) === sender ? error.code : undefined;
      reply(refused ? "refuse" : "failure", { reason: error.message.slice(0, 2000), code });
    } else {
      // Any other error may quote private data, so it goes to the agent's own log alone.
      this.channel.log.error({ err: error, ontology }, "failed to handle a message");
      reply("failure", { reason: "an internal error; the agent's own log has it" });
    }
  }
}
