// The record of decisions. A revision is committed once it is written here, even if every agent then crashes.
import * as z from "zod";
import { addressOf } from "../../protocol/address.ts";
import type { Decision } from "../../protocol/commitment.ts";
import { figuresSchema, type Outcome, placeSchema, settingsSchema } from "../../protocol/negotiation.ts";
import { bidSchema, envelopeSchema, idSchema } from "../../protocol/values.ts";

const count = z.int().nonnegative();

const commitmentSchema = placeSchema.extend({
  agreedIn: count,
  envelope: envelopeSchema,
  after: z.array(idSchema),
  handOvers: bidSchema.shape.handOvers,
});
/** A project's committed envelope and finish, and the attempt in which it agreed to them. */
export type ProjectCommitment = z.infer<typeof commitmentSchema>;

export const recordSchema = z.strictObject({
  version: z.literal(1, "this release of Entente reads version 1"),
  /** The only attempt that can still be committed. Every write raises it. */
  open: count,
  revision: count,
  /** The attempt that became this revision, and the conversation that asked for it. */
  attempt: count,
  negotiation: z.string(),
  /** The slot in which the revision was made, and its settings. Events are negotiated with the same settings. */
  now: count,
  settings: settingsSchema.optional(),
  rounds: count,
  figures: figuresSchema,
  resources: z.array(idSchema),
  projects: z.array(commitmentSchema),
});
export type MarketRecord = z.infer<typeof recordSchema>;

export const EMPTY_RECORD: MarketRecord = {
  version: 1,
  open: 0,
  revision: 0,
  attempt: 0,
  negotiation: "",
  now: 0,
  rounds: 0,
  resources: [],
  projects: [],
};

/** Returns a function that gives the record's decision for a participant's address. */
export function decisionsOf({ revision, open, attempt, resources, projects }: MarketRecord) {
  const agreed = new Map([
    ...resources.map((id) => [addressOf("resource", id), attempt] as const),
    ...projects.map(({ id, agreedIn }) => [addressOf("project", id), agreedIn] as const),
  ]);
  return (address: string): Decision => ({ revision, open, agreedIn: agreed.get(address) ?? 0 });
}

export function outcomeOf(
  { revision, now, rounds, figures, projects }: MarketRecord,
  untold: string[],
): Outcome & { status: "committed" } {
  const places = projects.map(({ id, finish, delayCost, leftOut }) => ({ id, finish, delayCost, leftOut }));
  return { status: "committed", revision, now, rounds, figures, projects: places, untold };
}
