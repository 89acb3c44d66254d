import { printable } from "../model/text.ts";
import type { Channel } from "./channel.ts";
import { describeMismatch } from "./codec.ts";
import { type Interaction, type Notice, PeerError, PeerTimeoutError, Refusal, reasonSchema } from "./interaction.ts";
import { type Message, PROTOCOL_VERSION } from "./message.ts";

interface SendOptions {
  readonly conversationId: string;
  readonly tentative?: boolean;
  /** `Infinity` waits until the conversation is abandoned. */
  readonly timeoutMs?: number;
}

interface Pending {
  readonly question: Message;
  readonly settle: (reply: Message) => void;
  readonly reject: (error: Error) => void;
  cancelTimer?: () => void;
}

/** The role that opens an exchange: it repeats questions, matches answers, keeps deadlines, and drops stray replies. */
export class Initiator {
  private readonly pending = new Map<string, Pending>();
  private sequence = 0;
  private isClosed = false;

  constructor(private readonly channel: Channel) {}

  /** Rejects with `Refusal` on `refuse`, with `Silence` at the deadline, and with `Lapse` on any other fault. */
  ask<Content, Answer>(
    receiver: string,
    interaction: Interaction<Content, Answer>,
    content: Content,
    options: SendOptions,
  ): Promise<Answer> {
    if (this.isClosed) return new Promise(() => {});
    const { channel } = this;
    const { timeoutMs = channel.timing.timeoutMs, tentative = false } = options;
    const replyWith = `${channel.instance}.${++this.sequence}`;
    return new Promise((resolve, reject) => {
      const question = this.compose(receiver, interaction, content, options);
      question.replyWith = replyWith;
      if (timeoutMs !== Infinity) question.replyBy = Math.round(channel.clock.now() + timeoutMs);
      channel.send(question, tentative);
      const settle = (reply: Message) => {
        if (reply.performative !== interaction.answerPerformative) return reject(errorOf(reply, interaction.ontology));
        const answer = interaction.answer.safeParse(reply.content);
        if (answer.success) return resolve(answer.data);
        reject(
          new PeerError(
            receiver,
            `answered ${interaction.ontology} badly: ${printable(describeMismatch(answer.error))}`,
          ),
        );
      };
      const pending: Pending = { question, settle, reject };
      this.pending.set(replyWith, pending);

      const wait = (leftMs: number) => {
        const stepMs = Math.min(leftMs, channel.timing.heartbeatMs);
        if (stepMs === Infinity) return;
        pending.cancelTimer = channel.clock.after(stepMs, () => {
          // One's own lost connection is not the receiver's silence.
          if (!channel.isConnected()) return wait(timeoutMs);
          if (leftMs > stepMs) {
            channel.send(question, tentative);
            return wait(leftMs - stepMs);
          }
          this.pending.delete(replyWith);
          reject(new PeerTimeoutError(receiver, `did not answer ${interaction.ontology} within ${timeoutMs / 1000} s`));
        });
      };
      wait(timeoutMs);
    });
  }

  tell<Content>(receiver: string, notice: Notice<Content>, content: Content, options: SendOptions): void {
    this.channel.send(this.compose(receiver, notice, content, options), options.tentative ?? false);
  }

  receive(reply: Message): void {
    const { sender, ontology, inReplyTo = "" } = reply;
    const pending = this.pending.get(inReplyTo);
    if (pending?.question.receiver !== sender) {
      this.channel.log.info({ sender, ontology }, "dropped a late, repeated or stray reply");
      return;
    }
    this.pending.delete(inReplyTo);
    pending.cancelTimer?.();
    pending.settle(reply);
  }

  /** The open questions of the conversation fail with the error. */
  abandon(conversationId: string, error: Error): void {
    for (const [replyWith, { question, cancelTimer, reject }] of this.pending) {
      if (question.conversationId !== conversationId) continue;
      this.pending.delete(replyWith);
      cancelTimer?.();
      reject(error);
    }
  }

  /** Stops waiting. Open and later questions never settle, and leave no timer to keep the process alive. */
  close(): void {
    this.isClosed = true;
    for (const { cancelTimer } of this.pending.values()) cancelTimer?.();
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
  return new PeerError(sender, `answered ${ontology} with ${performative}: ${reason}`);
}

/** For a question that leaves no choice: a refusal is then a lapse like any other. */
export function requireAnswer<Answer>(address: string, what: string, answer: Promise<Answer>): Promise<Answer> {
  return answer.catch((error: unknown) => {
    throw error instanceof Refusal ? new PeerError(address, `refused ${what}: ${error.message}`) : error;
  });
}
