import { SystemError } from "../model/errors.ts";
import { printable } from "../model/text.ts";
import type { Channel } from "./channel.ts";
import { describeMismatch } from "./codec.ts";
import { type Exchange, type Notice, Refusal, reasonSchema } from "./exchange.ts";
import { type Message, PROTOCOL_VERSION } from "./message.ts";

const DEFAULT_TIMEOUT_MS = 60_000;

export interface SendOptions {
  readonly conversationId: string;
  readonly tentative?: boolean;
  /** `Infinity` waits for as long as the agent lives. */
  readonly timeoutMs?: number;
}

/** No answer came by the deadline. */
export class Silence extends SystemError {}

interface Pending {
  readonly receiver: string;
  readonly settle: (reply: Message) => void;
  readonly cancelTimeout: () => void;
}

/** The role that opens an exchange: it matches answers to questions, keeps deadlines, and drops stray replies. */
export class Initiator {
  private readonly pending = new Map<string, Pending>();
  private sequence = 0;

  constructor(private readonly channel: Channel) {}

  /** Rejects with `Refusal` on `refuse`, with `Silence` at the deadline, and with `SystemError` on any other fault. */
  ask<Content, Answer>(
    receiver: string,
    exchange: Exchange<Content, Answer>,
    content: Content,
    options: SendOptions,
  ): Promise<Answer> {
    const { channel, pending } = this;
    const { timeoutMs = DEFAULT_TIMEOUT_MS } = options;
    const replyWith = String(++this.sequence);
    return new Promise((resolve, reject) => {
      const message = this.compose(receiver, exchange, content, options);
      message.replyWith = replyWith;
      if (timeoutMs !== Infinity) message.replyBy = Math.round(channel.clock.now() + timeoutMs);
      channel.send(message, options.tentative ?? false);
      const expire = () => {
        pending.delete(replyWith);
        reject(new Silence(`${receiver} did not answer ${exchange.ontology} within ${timeoutMs / 1000} s`));
      };
      pending.set(replyWith, {
        receiver,
        cancelTimeout: timeoutMs === Infinity ? () => {} : channel.clock.after(timeoutMs, expire),
        settle: (reply) => {
          if (reply.performative !== exchange.answerPerformative) return reject(errorOf(reply, exchange.ontology));
          const answer = exchange.answer.safeParse(reply.content);
          if (answer.success) return resolve(answer.data);
          reject(new SystemError(`${receiver} answered ${exchange.ontology} badly: ${describeMismatch(answer.error)}`));
        },
      });
    });
  }

  tell<Content>(receiver: string, notice: Notice<Content>, content: Content, options: SendOptions): void {
    this.channel.send(this.compose(receiver, notice, content, options), options.tentative ?? false);
  }

  receive(reply: Message): void {
    const { sender, ontology, inReplyTo = "" } = reply;
    const pending = this.pending.get(inReplyTo);
    if (pending?.receiver !== sender) {
      this.channel.log.info({ sender, ontology }, "dropped a late, repeated or stray reply");
      return;
    }
    this.pending.delete(inReplyTo);
    pending.cancelTimeout();
    pending.settle(reply);
  }

  /** Stops waiting. Open questions never settle. */
  close(): void {
    for (const { cancelTimeout } of this.pending.values()) cancelTimeout();
    this.pending.clear();
  }

  private compose<Content>(receiver: string, notice: Notice<Content>, content: Content, options: SendOptions): Message {
    const { performative, protocol, ontology } = notice;
    const { conversationId } = options;
    const sender = this.channel.address;
    return { version: PROTOCOL_VERSION, performative, sender, receiver, conversationId, protocol, ontology, content };
  }
}

function errorOf({ performative, sender, content }: Message, ontology: string): Error {
  const reason = printable(reasonSchema.safeParse(content).data?.reason ?? "no reason was given");
  if (performative === "refuse") return new Refusal(reason);
  return new SystemError(`${sender} answered ${ontology} with ${performative}: ${reason}`);
}
