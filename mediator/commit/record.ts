// The record of decisions. A revision is committed once it is written here, even if every agent then crashes.
import * as z from "zod";
import { addressOf } from "../../protocol/address.ts";
import type { Decision } from "../../protocol/messages/commitment.ts";
import { figuresSchema, type Outcome, placeSchema, settingsSchema } from "../../protocol/messages/negotiation.ts";
import { policySchema } from "../../protocol/messages/policy.ts";
import { collisionSchema } from "../../protocol/messages/reported-work.ts";
import { accountsSchema } from "../../protocol/messages/settlement.ts";
import {
  bidSchema,
  envelopeSchema,
  idSchema,
  prioritiesSchema,
  profileSchema,
  weightsSchema,
} from "../../protocol/values.ts";

const count = z.int().nonnegative();

const commitmentSchema = placeSchema.extend({
  agreedIn: count,
  envelope: envelopeSchema,
  after: z.array(idSchema),
  handOvers: bidSchema.shape.handOvers,
  withdrawn: z.boolean().optional(),
});
/** A project's committed envelope and finish, and the attempt in which it agreed to them. */
export type ProjectCommitment = z.infer<typeof commitmentSchema>;

const resourceSchema = z.strictObject({
  id: idSchema,
  agreedIn: count,
  /** What it quoted: each slot's capacity as last known before the slot passed. */
  capacity: profileSchema.optional(),
  parts: z.int().positive().optional(),
  /** Why it took no part. Its bookings then stayed as they were. */
  leftOut: z.string().optional(),
});
export type ResourceCommitment = z.infer<typeof resourceSchema>;

const recordedCollisionSchema = collisionSchema.extend({ projects: z.array(idSchema), revision: count });
export type RecordedCollision = z.infer<typeof recordedCollisionSchema>;

const currentSchema = z.strictObject({
  version: z.literal(2),
  /** The only attempt that can still be committed. Every write raises it. */
  open: count,
  revision: count,
  /** The attempt that became this revision, and the conversation that asked for it. */
  attempt: count,
  negotiation: z.string(),
  /** The slot in which the revision was made, and its settings. Events are negotiated with the same settings. */
  now: count,
  settings: settingsSchema.optional(),
  policy: policySchema,
  agreed: prioritiesSchema.optional(),
  weights: weightsSchema.optional(),
  /** The addresses that the operator has revoked, if any. A site's event does not name them. */
  released: z.array(z.string()).optional(),
  rounds: count,
  figures: figuresSchema,
  resources: z.array(resourceSchema),
  projects: z.array(commitmentSchema),
  collisions: z.array(recordedCollisionSchema),
  /** From the first settlement on. An account outlasts its site, and revisions that are not settled. */
  accounts: accountsSchema.optional(),
});
export type MarketRecord = z.infer<typeof currentSchema>;

const versionOneSchema = currentSchema
  .omit({ policy: true, collisions: true })
  .extend({ version: z.literal(1), resources: z.array(idSchema) });

/** Reads either version as the current one. In version 1, every resource took part in every revision. */
export const recordSchema = z
  .discriminatedUnion("version", [versionOneSchema, currentSchema], "this release of Entente reads versions 1 and 2")
  .transform((record): MarketRecord => {
    if (record.version === 2) return record;
    const resources = record.resources.map((id) => ({ id, agreedIn: record.attempt }));
    return { ...record, version: 2, resources, policy: {}, collisions: [] };
  });

export const EMPTY_RECORD: MarketRecord = {
  version: 2,
  open: 0,
  revision: 0,
  attempt: 0,
  negotiation: "",
  now: 0,
  policy: {},
  rounds: 0,
  resources: [],
  projects: [],
  collisions: [],
};

/** Returns a function that gives the record's decision for a participant's address. */
export function decisionsOf({ revision, open, resources, projects }: MarketRecord) {
  const agreed = new Map([
    ...resources.map(({ id, agreedIn }) => [addressOf("resource", id), agreedIn] as const),
    ...projects.map(({ id, agreedIn }) => [addressOf("project", id), agreedIn] as const),
  ]);
  return (address: string): Decision => ({ revision, open, agreedIn: agreed.get(address) ?? 0 });
}

export function outcomeOf(
  { revision, now, rounds, figures, projects, settings, accounts }: MarketRecord,
  untold: string[],
): Outcome & { status: "committed" } {
  const places = projects.map(({ id, finish, delayCost, leftOut }) => ({ id, finish, delayCost, leftOut }));
  return {
    status: "committed",
    revision,
    now,
    rounds,
    figures,
    projects: places,
    untold,
    accounts: settings?.settle && accounts,
  };
}
