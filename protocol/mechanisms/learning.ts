// Tosselli et al. (2018): a repeated game in which every agent learns by trial and error from its own payoff alone.
import * as z from "zod";
import { bidNumber, callForProposal } from "../roles/contract-net.ts";
import { query, request } from "../roles/interaction.ts";
import { bidSchema, idSchema, offerFields, profileSchema } from "../values.ts";

const weight = z.number().nonnegative();
export const MOST_STAGES = 1000;
const stage = z.int().positive().max(MOST_STAGES);

export const learningTerms = z.object({
  durationWeight: weight.default(1),
  costWeight: weight.default(1),
  levelWeight: weight.default(1),
  /** The chance that a content agent experiments. */
  exploration: z.number().min(0).max(1).default(0.05),
  /** Commits this stage instead of the best. */
  stage: stage.optional(),
  /** Use the paper's payoffs and exploration rules. */
  paperRules: z.boolean().optional(),
});
export type LearningTerms = z.infer<typeof learningTerms>;

export const MOODS = ["content", "hopeful", "watchful", "discontent"] as const;
export type Mood = (typeof MOODS)[number];

/** How many of an owner's agents are in each mood. */
const moods = z.strictObject({ moods: z.record(z.enum(MOODS), z.int().nonnegative()) });

/** A resource agent's action: the order in which it would serve its projects, as indices into their list. */
export const chooseOrder = query("learning-order", {
  from: ["mediator"],
  content: z.strictObject({ stage, terms: learningTerms, seed: z.int(), projects: z.int().nonnegative() }),
  answer: z.strictObject({ order: z.array(z.int().nonnegative()) }),
});

/** The project's agents choose their actions, once per stage, and propose the resulting schedule within `free`. */
export const playCall = callForProposal(
  "learning-bid",
  z.strictObject({
    bid: bidNumber,
    stage,
    terms: learningTerms,
    moveCost: weight,
    seed: z.int(),
    ...offerFields,
  }),
  bidSchema,
);

/** Ends a stage, and names the project's granted bid, if any. The project computes its payoff and keeps it private. */
export const projectPayoff = request("learning-payoff", {
  from: ["mediator"],
  content: z.strictObject({
    stage,
    bid: bidNumber.optional(),
    peaks: z.array(z.strictObject({ resource: idSchema, units: z.int() })),
  }),
  answer: moods,
});

/** The same for a resource agent, with what each project uses of it. */
export const resourcePayoff = request("learning-use", {
  from: ["mediator"],
  content: z.strictObject({ stage, uses: z.array(profileSchema) }),
  answer: moods,
});
