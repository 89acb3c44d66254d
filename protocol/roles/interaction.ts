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

/** The refusals on which the receiver acts. A reason is for people, and no program reads it. */
export const refusalCodeSchema = z.enum([
  /** Another negotiation is under way. */
  "busy",
  /** The site has seen a later attempt or revision than the mediator's record has. */
  "record-behind",
]);
export type RefusalCode = z.infer<typeof refusalCodeSchema>;
export const reasonSchema = z.strictObject({ reason: z.string().max(2000), code: refusalCodeSchema.optional() });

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

  constructor(
    reason: string,
    readonly code?: RefusalCode,
  ) {
    super(reason);
  }
}

/** The code of a refusal, or of the refusal that is an error's `cause`. */
export function refusalCodeOf(error: unknown): RefusalCode | undefined {
  if (error instanceof Refusal) return error.code;
  return error instanceof Error ? refusalCodeOf(error.cause) : undefined;
}

/** Thrown by a handler to send no answer. When the request is repeated, the handler runs again. */
export class NoAnswerYet extends Error {}

/** Another agent failed, refused a request that it must accept, or broke the protocol. */
export class PeerError extends SystemError {
  constructor(
    readonly address: string,
    what: string,
    options?: ErrorOptions,
  ) {
    super(`${address} ${what}`, options);
  }

  /** For a request that must not be refused. */
  static refused(address: string, what: string, cause: Refusal): PeerError {
    return new PeerError(address, `refused ${what}: ${cause.message}`, { cause });
  }
}

/** No answer came by the deadline. */
export class PeerTimeoutError extends PeerError {}

/** The other agent does not know the message. */
export class NotUnderstoodError extends PeerError {}
