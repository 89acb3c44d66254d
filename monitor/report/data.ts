// What a report shows. Most of it is schedule.json, of which other fields are dropped.
import * as z from "zod";
import { MAX_SLOT } from "../../model/limits.ts";
import { profileSchema } from "../../protocol/values.ts";
import { finishCausesShape, startCauseSchema } from "./explanation-data.ts";

const [text, number] = [z.string(), z.number()];
const slot = z
  .int()
  .min(0)
  .max(2 * MAX_SLOT);
const hours = z.array(z.object({ from: number, to: number }).refine(({ from, to }) => to > from)).min(1);
const periods = z.array(z.object({ from: slot, to: slot }));
const item = { id: text, name: text.optional(), parent: text.optional() };

const activitySchema = z.object({
  ...item,
  start: slot,
  finish: slot,
  resume: slot.optional(),
  finished: z.boolean().optional(),
  pauses: periods.optional(),
  due: slot.optional(),
  modeName: text.optional(),
  startDate: text.optional(),
  startTime: text.optional(),
  finishDate: text.optional(),
  finishTime: text.optional(),
  needs: z.record(text, number).optional(),
  float: slot.optional(),
  critical: z.boolean().optional(),
  startSetBy: startCauseSchema.optional(),
});

const projectSchema = z.object({
  ...item,
  accepted: z.boolean().default(true),
  withdrawn: z.boolean().optional(),
  reason: text.optional(),
  release: slot.default(0),
  due: slot.optional(),
  finish: slot.nullable(),
  finishDate: text.optional(),
  delay: slot.optional(),
  ...finishCausesShape,
  moved: z.array(z.object({ activity: text, from: slot, to: slot })).optional(),
  use: z.record(text, profileSchema).optional(),
  groups: z.array(z.object(item)).default([]),
  activities: z.array(activitySchema),
});

export const scheduleSchema = z.object({
  version: z.literal(1, "this release of Entente reads version 1"),
  name: text.optional(),
  mechanism: text.optional(),
  objective: text.optional(),
  revision: number.optional(),
  rounds: number.optional(),
  now: slot.optional(),
  metrics: z.record(text, number.nullable()).optional(),
  figures: z.record(text, number).optional(),
  tables: z.record(text, z.array(z.record(text, z.union([text, number])))).default({}),
  calendar: z
    .object({
      start: z.iso.date().optional(),
      slotsPerDay: z.int().positive(),
      holidays: z.array(z.iso.date()),
      hours: hours.optional(),
      workingDays: z.array(z.int().min(1).max(7)).min(1),
      otherHours: z.array(z.object({ day: z.union([number, text]), hours })).optional(),
    })
    .optional(),
  resources: z
    .array(z.object({ id: text, name: text.optional(), parts: number.positive(), capacity: profileSchema }))
    .default([]),
  projects: z.array(projectSchema),
});

export type ReportedSchedule = z.infer<typeof scheduleSchema>;
export type ReportedProject = z.infer<typeof projectSchema>;
export type ReportedActivity = z.infer<typeof activitySchema>;

export interface RevisionSummary {
  readonly revision: number;
  readonly now: number;
  readonly apd?: number;
  readonly moves: readonly {
    readonly project: string;
    readonly activity: string;
    readonly from: number;
    readonly to: number;
  }[];
}

/** The history of one negotiation, in seconds from its opening. */
export interface SearchHistory {
  readonly costs: { seconds: number; rounds: number; stage: string; cost: number }[];
  readonly bids: { seconds: number; project: string; finish: number }[];
}

export interface ReportData {
  readonly schedule: ReportedSchedule;
  readonly history?: SearchHistory;
  readonly revisions: readonly RevisionSummary[];
}

export function revisionOf({ revision = 1, now = 0, metrics, projects }: ReportedSchedule): RevisionSummary {
  const moves = projects.flatMap(({ id: project, moved = [], activities }) => {
    const names = new Map(activities.map(({ id, name }) => [id, name]));
    return moved.map(({ activity, from, to }) => ({ project, activity: names.get(activity) ?? activity, from, to }));
  });
  return { revision, now, apd: metrics?.apd ?? undefined, moves };
}

/** What `entente bench` compares: a mean delay for each row and method, where there is one. */
export interface ComparisonData {
  readonly methods: readonly string[];
  readonly rows: readonly {
    readonly label: string;
    readonly instances: number;
    readonly delays: readonly (number | null | undefined)[];
  }[];
  readonly notes: readonly string[];
}
