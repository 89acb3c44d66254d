// The schemas of the model's values in messages.
import * as z from "zod";
import type { Envelope } from "../model/capacity/envelope.ts";
import type { Profile } from "../model/capacity/profile.ts";
import { MAX_SLOT } from "../model/limits.ts";
import { FIRST_MOMENT, LAST_MOMENT } from "../model/time/calendar/work-clock.ts";

export const idSchema = z.string().min(1);
export const slotSchema = z.int().min(0).max(MAX_SLOT);

export const weightAndDueSchema = z.strictObject({ weight: z.number().nonnegative(), due: slotSchema.optional() });
/** The priorities that the operator has fixed. An empty list means that projects state their own. */
export const prioritiesSchema = z.array(weightAndDueSchema.extend({ id: idSchema }));

/** The priorities that the operator has given on admission. The other projects state their own. */
export const weightsSchema = z.array(z.strictObject({ id: idSchema, weight: z.number().nonnegative() }));
export type Weights = z.infer<typeof weightsSchema>;

/** A plain loop, since profiles are most of the traffic and a schema for each number is many times slower. */
function isProfile(value: unknown, whole = true): value is Profile {
  if (!Array.isArray(value) || value.length % 2 === 0) return false;
  let slots = 0;
  for (let index = 0; index < value.length; index++) {
    const number: unknown = value[index];
    const isLength = index % 2 === 0 && index + 1 < value.length;
    if (typeof number !== "number" || number < 0) return false;
    if (!(whole || isLength ? Number.isSafeInteger(number) : Number.isFinite(number))) return false;
    if (isLength) slots += number;
  }
  return slots <= MAX_SLOT;
}

/** Describes a profile for the JSON Schema, which cannot be derived from a custom check. */
const shapeOf = (type: string) => ({
  type: "array",
  items: { type, minimum: 0 },
  minItems: 1,
  description: "[length, value, ..., rest]",
});

export const profileSchema = z
  .custom<Profile>((value) => isProfile(value), "expected a run-length encoded profile")
  .meta({ id: "profile", ...shapeOf("integer") });
/** The same, with values that need not be whole. */
export const priceProfileSchema = z
  .custom<Profile>((value) => isProfile(value, false), "expected a profile of prices")
  .meta({ id: "prices", ...shapeOf("number") });

export const envelopeSchema: z.ZodType<Envelope> = z
  .array(z.strictObject({ resource: idSchema, profile: profileSchema }))
  .meta({ id: "envelope" });

/** `moment` counts minutes from 1970 on the market's clock. Only a project that keeps its own time gives it. */
const time = z
  .strictObject({
    slot: z
      .int()
      .min(-1)
      .max(MAX_SLOT + 1),
    moment: z.int().min(FIRST_MOMENT).max(LAST_MOMENT).optional(),
  })
  .meta({ id: "handOverTime" });

export const handOverNameSchema = z.strictObject({ project: idSchema, id: idSchema });
/** Times for a project's own hand-overs. */
export const givenTimesSchema = z.array(z.strictObject({ id: idSchema, time })).meta({ id: "givenTimes" });
export type GivenTimes = z.infer<typeof givenTimesSchema>;
/** The times by which a project needs the hand-overs of others. */
export const neededTimesSchema = z.array(handOverNameSchema.extend({ time })).meta({ id: "neededTimes" });
export type NeededTimes = z.infer<typeof neededTimesSchema>;
/** When the hand-overs of others come. One without a time binds nothing, as its giver has withdrawn. */
export const awaitedTimesSchema = z
  .array(handOverNameSchema.extend({ time: time.optional() }))
  .meta({ id: "awaitedTimes" });
export type AwaitedTimes = z.infer<typeof awaitedTimesSchema>;

/**
 * Part of each call to a project that has hand-overs. Its own must come by their `limits`, and should by `wanted`.
 * Until `harmless` they move no work of a receiver from its early dates.
 */
export const handOverTermsSchema = z
  .strictObject({
    awaited: awaitedTimesSchema,
    limits: givenTimesSchema,
    wanted: givenTimesSchema,
    harmless: givenTimesSchema,
  })
  .meta({ id: "handOverTerms" });
export type HandOverTerms = z.infer<typeof handOverTermsSchema>;

/** What a call offers a project: capacity, its first slot, and the times of its hand-overs. */
export const offerFields = { free: envelopeSchema, notBefore: slotSchema, handOvers: handOverTermsSchema.optional() };

/** All that a project-level bid tells the mediator. */
export const bidSchema = z.strictObject({
  /** The project's use of each shared resource. */
  envelope: envelopeSchema,
  finish: slotSchema,
  /** Its first start. Only a project that follows others gives it. */
  start: slotSchema.optional(),
  delayCost: z.number().nonnegative(),
  resourceCost: z.number().nonnegative(),
  /** The disruption of its moves from the committed starts and modes. Set only by a project with a commitment. */
  moved: z.int().nonnegative().optional(),
  /**
   * The slots by which it violates its deadline and pinned starts; it can be committed only at 0. This is unrelated to
   * the `overrun` event, in which an activity takes longer.
   */
  overrun: z.int().nonnegative(),
  /** A count of blemishes. Of two plans that cost the same, the one with fewer of them and fewer moves of units wins. */
  ties: z.int().nonnegative().optional(),
  /** Set only by a project that has hand-overs. The bid holds as long as none comes later than it is `needed`. */
  handOvers: z.strictObject({ given: givenTimesSchema, needed: neededTimesSchema }).optional(),
});

export type Bid = z.infer<typeof bidSchema>;
