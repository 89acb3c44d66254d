import * as z from "zod";
import { SystemError } from "../../base/errors.ts";
import type { Role } from "../address.ts";
import type { Message, Performative } from "../message.ts";

/** A kind of message that expects no answer. */
export interface Notice<Content> {
  readonly ontology: string;
  readonly protocol: Message["protocol"];
  readonly performative: Performative;
  /** The roles that may send it. */
  readonly from: readonly Role[];
  readonly content: z.ZodType<Content>;
}

/**
 * A kind of message and its answer. The receiver may instead send `refuse`, `failure` or `not-understood` with a
 * reason.
 */
export interface Interaction<Content, Answer> extends Notice<Content> {
  readonly answerPerformative: Performative;
  readonly answer: z.ZodType<Answer>;
}

export const nothing = z.strictObject({});
export const reasonSchema = z.strictObject({ reason: z.string().max(2000) });

interface Parts<Content, Answer> {
  readonly from: readonly Role[];
  readonly content: z.ZodType<Content>;
  readonly answer: z.ZodType<Answer>;
}

export function request<Content, Answer>(
  ontology: string,
  parts: Parts<Content, Answer>,
): Interaction<Content, Answer> {
  return { ontology, protocol: "fipa-request", performative: "request", answerPerformative: "inform", ...parts };
}

export function query<Content, Answer>(ontology: string, parts: Parts<Content, Answer>): Interaction<Content, Answer> {
  return { ontology, protocol: "fipa-query", performative: "query-ref", answerPerformative: "inform", ...parts };
}

/** Thrown by a handler to answer `refuse`, and by `ask` when that is the answer. Its text travels on the bus. */
export class Refusal extends Error {
  override readonly name = "Refusal";
}

/** Thrown by a handler to send no answer. When the request is repeated, the handler runs again. */
export class NoAnswerYet extends Error {}

/** Another agent failed, refused a request that it must accept, or broke the protocol. */
export class PeerError extends SystemError {
  constructor(
    readonly address: string,
    what: string,
  ) {
    super(`${address} ${what}`);
  }
}

/** No answer came by the deadline. */
export class PeerTimeoutError extends PeerError {}

/** The other agent does not know the message. */
export class NotUnderstoodError extends PeerError {}
