// One change of the settings, as the page asks for it. The value null takes an earlier change back.
import * as z from "zod";

const scalar = z.union([z.string(), z.number()]);
const names = z.array(z.string()).readonly();
const value = z.union([scalar, z.boolean(), names, z.record(z.string(), scalar), z.null()]);
const [id, values] = [z.string(), z.record(z.string(), value)];
const groups = z.array(names).readonly();
const decisions = z.strictObject({ same: groups, notSame: groups, leaveOut: names }).partial();
const isUndone = z.boolean().optional();

const resource = { id, project: id.optional() };
/** Dates, of which `to` is the last day; or slots, of which it is the first after the period. */
const period = { ...resource, from: scalar.optional(), to: scalar.optional(), isUndone };
/** The names tell next week whether the ids still mean the same tasks. */
const task = { project: id, id, name: id.optional(), after: id.optional(), afterName: id.optional() };

export const correctionSchema = z.discriminatedUnion("of", [
  z.strictObject({ of: z.enum(["portfolio", "reading", "negotiation"]), values }),
  z.strictObject({ of: z.enum(["file", "project"]), id, values }),
  z.strictObject({ of: z.literal("resource"), ...resource, values }),
  z.strictObject({ of: z.literal("away"), ...period, unit: id.optional() }),
  z.strictObject({ of: z.literal("exceptions"), ...period, capacity: z.number() }),
  z.strictObject({ of: z.literal("hires"), ...period, units: z.number(), dayRate: z.number().optional() }),
  z.strictObject({ of: z.literal("task"), ...task, values }),
  z.strictObject({ of: z.literal("answer"), decisions, isUndone }),
  z.strictObject({ of: z.literal("column"), id, label: z.string(), meaning: z.string().nullable() }),
]);
export type Decisions = z.infer<typeof decisions>;
export type Correction = z.infer<typeof correctionSchema>;
export type PeriodCorrection = Extract<Correction, { of: "away" | "exceptions" | "hires" }>;
export type TaskChange = Extract<Correction, { of: "task" }>;
