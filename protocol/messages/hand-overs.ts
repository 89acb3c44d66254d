// Links between projects. Only the ids and times of hand-overs travel, and only to and from projects that have some.
import * as z from "zod";
import { bidNumber, callForProposal } from "../roles/contract-net.ts";
import { query } from "../roles/interaction.ts";
import {
  awaitedTimesSchema,
  bidSchema,
  envelopeSchema,
  givenTimesSchema,
  handOverTermsSchema,
  neededTimesSchema,
  slotSchema,
} from "../values.ts";

/** Before any bid: the project's hand-overs with unlimited resources, under these terms. */
export const handOverOutlook = query("hand-over-outlook", {
  from: ["mediator"],
  content: z.strictObject({ handOvers: handOverTermsSchema }),
  answer: z.strictObject({
    /** No plan gives them sooner. */
    earliest: givenTimesSchema,
    /** After these times no plan keeps its deadlines, pinned starts and limits. */
    latest: neededTimesSchema,
    /** After these times the project, or one that awaits it, is delayed. */
    wanted: neededTimesSchema,
    /** After these times some of its work misses its early dates. */
    harmless: neededTimesSchema,
  }),
});
export type HandOverOutlook = z.infer<typeof handOverOutlook.answer>;

/** The basis again, with the work that a later hand-over or `notBefore` holds up moved back. The other work stays. */
export const postponeCall = callForProposal(
  "hand-over-postpone",
  z.strictObject({
    bid: bidNumber,
    basis: bidNumber,
    free: envelopeSchema,
    notBefore: slotSchema,
    handOvers: handOverTermsSchema,
  }),
  bidSchema,
);

/** In a slot-by-slot auction: passes on the awaited hand-overs that have become certain, and asks for the project's own. */
export const relayHandOvers = query("hand-over-relay", {
  from: ["mediator"],
  content: z.strictObject({ slot: slotSchema, free: envelopeSchema, certain: awaitedTimesSchema }),
  answer: z.strictObject({ given: givenTimesSchema, next: slotSchema.optional() }),
});
