import { printable } from "../../base/text.ts";
import { DIRECTOR, MEDIATOR } from "../address.ts";
import { describeMismatch } from "../codec.ts";
import { type Message, PROTOCOL_VERSION } from "../message.ts";
import { RELEASE, UPGRADE_REMEDY } from "../release.ts";
import type { Channel } from "./channel.ts";
import {
  type Interaction,
  type Notice,
  NotUnderstoodError,
  PeerError,
  PeerTimeoutError,
  Refusal,
  reasonSchema,
} from "./interaction.ts";

interface SendOptions {
  readonly conversationId: string;
  readonly tentative?: boolean;
  /** `Infinity` waits until the conversation is abandoned. */
  readonly timeoutMs?: number;
  /** For a question that can stay open for days: its repeats are tentative, and so fill no log. */
  readonly quietRepeats?: boolean;
}

interface Pending {
  readonly request: Message;
  readonly settle: (reply: Message) => void;
  readonly reject: (error: Error) => void;
  cancelTimer?: () => void;
}

/**
 * The sending side of an interaction. It retries requests, matches their answers, times out, and drops unexpected
 * replies.
 */
export class Initiator {
  private readonly pending = new Map<string, Pending>();
  private sequence = 0;
  private isClosed = false;

  constructor(private readonly channel: Channel) {}

  /**
   * Rejects with `Refusal` on `refuse`, with `PeerTimeoutError` on a timeout, and with `PeerError` on any other fault.
   */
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
      const request = this.compose(receiver, interaction, content, options);
      request.replyWith = replyWith;
      if (timeoutMs !== Infinity) request.replyBy = Math.round(channel.clock.now() + timeoutMs);
      channel.send(request, tentative);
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
      const pending: Pending = { request, settle, reject };
      this.pending.set(replyWith, pending);

      const wait = (leftMs: number) => {
        const stepMs = Math.min(leftMs, channel.timing.heartbeatMs);
        if (stepMs === Infinity) return;
        pending.cancelTimer = channel.clock.after(stepMs, () => {
          // While our own connection is down the receiver cannot answer, so the timeout starts again.
          if (!channel.isConnected()) return wait(timeoutMs);
          if (leftMs > stepMs) {
            channel.send(request, options.quietRepeats ?? tentative);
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
    if (pending?.request.receiver !== sender) {
      this.channel.log.info({ sender, ontology }, "dropped a late, repeated or stray reply");
      return;
    }
    this.pending.delete(inReplyTo);
    pending.cancelTimer?.();
    pending.settle(reply);
  }

  /** Rejects the conversation's pending requests with the error. */
  abandon(conversationId: string, error: Error): void {
    for (const [replyWith, { request, cancelTimer, reject }] of this.pending) {
      if (request.conversationId !== conversationId) continue;
      this.pending.delete(replyWith);
      cancelTimer?.();
      reject(error);
    }
  }

  /** Cancels all timers, so that the process can exit. Pending and later requests never settle. */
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
  const given = reasonSchema.safeParse(content).data;
  const reason = printable(given?.reason ?? "no reason was given");
  if (performative === "refuse") return new Refusal(reason, given?.code);
  const answered = `answered ${ontology} with ${performative}: ${reason}`;
  if (performative !== "not-understood") return new PeerError(sender, answered);
  // The director and the mediator are never outside agents, so they know every message of their own release.
  return sender === DIRECTOR || sender === MEDIATOR
    ? new PeerError(sender, `runs an earlier release than Entente ${RELEASE}. ${UPGRADE_REMEDY} (it ${answered})`)
    : new NotUnderstoodError(sender, answered);
}

/** For a request that must not be refused: turns a `Refusal` into a `PeerError`. */
export function requireAnswer<Answer>(address: string, what: string, answer: Promise<Answer>): Promise<Answer> {
  return answer.catch((error: unknown) => {
    throw error instanceof Refusal ? PeerError.refused(address, what, error) : error;
  });
}

/** For a question that docs/protocol.md lets an outside agent answer with `not-understood`. Its answer is then undefined. */
export function ifUnderstood<Answer>(answer: Promise<Answer>): Promise<Answer | undefined> {
  return answer.catch((error: unknown) => (error instanceof NotUnderstoodError ? undefined : Promise.reject(error)));
}
