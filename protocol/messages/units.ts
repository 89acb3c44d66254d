// Named units and their moves. These are sent only for a resource whose quote has `units`.
// A project that does not understand them still takes part: it is offered only what can reach it in time.
import * as z from "zod";
import { nothing, query, request } from "../roles/interaction.ts";
import { idSchema, profileSchema, slotSchema } from "../values.ts";

const from = ["mediator"] as const;
const resources = z.array(idSchema);
const byProject = (value: z.ZodNumber) =>
  z.union([value, z.array(z.strictObject({ project: idSchema, value })).readonly()]);
const cost = z.number().nonnegative();

/** So many parts of one unit. */
const shareSchema = z.strictObject({ unit: idSchema, profile: profileSchema });
export type UnitShare = z.infer<typeof shareSchema>;

/** Work that has begun has had a unit until this slot, and still has it if that is after the current one. */
const claimSchema = z.strictObject({
  /** Without it, no plan has told the work which unit it gets. */
  unit: idSchema.optional(),
  parts: z.int().nonnegative(),
  until: slotSchema,
  /** Its owner has reported the work, which is otherwise only assumed to have run as scheduled. */
  reported: z.boolean(),
});
export type UnitClaim = z.infer<typeof claimSchema>;
const history = { past: z.array(shareSchema), claims: z.array(claimSchema) };

/** What a project's work has had of each resource's units so far. */
export const unitHistory = query("unit-history", {
  from,
  content: z.strictObject({ resources }),
  answer: z.strictObject({ resources: z.array(z.strictObject({ resource: idSchema, ...history })) }),
});

const fleetSchema = z.strictObject({
  moveTime: byProject(slotSchema),
  moveCost: byProject(cost),
  /** Units with the same time away, and where they are. */
  groups: z
    .array(
      z.strictObject({
        count: z.int().positive(),
        presence: profileSchema,
        sites: z
          .array(z.strictObject({ project: idSchema, here: z.int().nonnegative(), standing: profileSchema }))
          .readonly(),
      }),
    )
    .readonly(),
});

/** Passes those answers on to a resource. Of two equal claims the first wins. One whose units move answers with its fleet. */
export const locateUnits = request("locate-units", {
  from,
  content: z.strictObject({ projects: z.array(z.strictObject({ project: idSchema, ...history })) }),
  answer: z.strictObject({ fleet: fleetSchema.optional() }),
});
export type UnitHistories = z.infer<typeof locateUnits.content>["projects"];

/** One activity's use of a resource from the current slot on. It should keep its units throughout. */
const jobSchema = z.strictObject({
  profile: profileSchema,
  /** The units that the standing plan gives it. */
  had: z.array(idSchema).optional(),
  /** Those of them that it is at work with. */
  keeps: z.array(idSchema).optional(),
});
export type UnitJob = z.infer<typeof jobSchema>;

/** Follows the award. The jobs are those of its fixed work, and of its awarded bid if it `hasAward`. */
export const unitJobs = query("unit-jobs", {
  from,
  content: z.strictObject({ resources, hasAward: z.boolean() }),
  answer: z.strictObject({ resources: z.array(z.strictObject({ resource: idSchema, jobs: z.array(jobSchema) })) }),
});

const grant = {
  /** For each job, in order. */
  jobs: z.array(z.array(shareSchema)),
  arrivals: z.array(
    z.strictObject({ unit: idSchema, from: slotSchema, to: slotSchema, cost, first: z.boolean().optional() }),
  ),
};

/** The resource gives each job its units. */
export const assignUnits = request("assign-units", {
  from,
  content: z.strictObject({
    aim: z.enum(["cost", "count"]),
    projects: z.array(
      z.strictObject({
        project: idSchema,
        profile: profileSchema,
        /** Left out for a project that has not said. */
        jobs: z.array(jobSchema).optional(),
        /** The whole units that it gets of each group of the fleet. */
        needs: z.array(profileSchema).optional(),
      }),
    ),
  }),
  answer: z.strictObject({ projects: z.array(z.strictObject({ project: idSchema, ...grant })) }),
});
export type UnitOrder = z.infer<typeof assignUnits.content>;
export type UnitGrants = z.infer<typeof assignUnits.answer>["projects"];

/** Tells a project its own units, and when they travel to it. It does not learn where they come from or go. */
export const yourUnits = request("your-units", {
  from,
  content: z.strictObject({
    resources: z.array(z.strictObject({ resource: idSchema, parts: z.int().positive(), ...grant })),
  }),
  answer: nothing,
});
export type OwnUnits = z.infer<typeof yourUnits.content>["resources"];
