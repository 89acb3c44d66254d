import * as z from "zod";

export const PROTOCOL_VERSION = 1;

const token = z.string().min(1).max(200);

/** A FIPA ACL message. `ontology` names its interaction, which determines the schema of `content`. */
export const messageSchema = z.strictObject({
  version: z.literal(PROTOCOL_VERSION),
  performative: z.enum([
    "cfp",
    "propose",
    "refuse",
    "accept-proposal",
    "reject-proposal",
    "request",
    "query-ref",
    "agree",
    "inform",
    "failure",
    "cancel",
    "not-understood",
  ]),
  sender: token,
  receiver: token,
  conversationId: token,
  protocol: z.enum(["fipa-iterated-contract-net", "fipa-request", "fipa-query"]),
  ontology: token,
  replyWith: token.optional(),
  inReplyTo: token.optional(),
  /** Milliseconds since 1970, by the sender's clock. */
  replyBy: z.number().optional(),
  content: z.unknown(),
});

export type Message = z.infer<typeof messageSchema>;
export type Performative = Message["performative"];
