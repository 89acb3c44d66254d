// What a report shows of schedule.json. Other fields are dropped.
import * as z from "zod";
import { MAX_SLOT } from "../../model/limits.ts";
import { DAY_RUN } from "../../model/time/calendar/day-runs.ts";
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
const moment = text.regex(/^\d{4}-\d\d-\d\d \d\d:\d\d$/, "expected a date and a time like 2027-03-01 08:00");
const times = z.object({ start: moment, finish: moment, resume: moment.optional() });
const dayRuns = z.array(text.regex(DAY_RUN, "expected days and hours like 2027-03-01/2027-03-05 08:00-17:00"));
const [dates, weekdays] = [z.array(z.iso.date()), z.array(z.int().min(1).max(7))];
const unitPeriod = { resource: text, unit: text, from: slot, to: slot };

const calendarSchema = z.object({
  start: z.iso.date().optional(),
  slotsPerDay: z.int().positive().default(1),
  holidays: dates,
  hours: hours.optional(),
  workingDays: weekdays,
  otherHours: z.array(z.object({ day: z.union([number, text]), hours })).optional(),
});

const resourceSchema = z.object({
  id: text,
  name: text.optional(),
  parts: number.positive(),
  capacity: profileSchema,
  holidays: dates.optional(),
  units: z
    .array(z.object({ name: text, away: z.array(z.object({ from: slot, to: slot.optional() })).optional() }))
    .optional(),
});

const linkSchema = z.object({
  project: text.optional(),
  activity: text.optional(),
  handOver: text.optional(),
  type: z.enum(["FS", "SS", "FF", "SF"]),
  lag: number,
  maxLag: number.optional(),
  lagDays: number.optional(),
  maxLagDays: number.optional(),
  overridden: z.boolean().optional(),
});

const clashesSchema = z.object({
  resource: text,
  project: text.optional(),
  count: number,
  periods: z.array(
    z.object({ from: slot, to: slot, needed: number, capacity: number, projects: z.array(text).optional() }),
  ),
});

const activitySchema = z.object({
  ...item,
  start: slot,
  finish: slot,
  resume: slot.optional(),
  finished: z.boolean().optional(),
  reportedFinish: z.boolean().optional(),
  done: number.min(0).max(1).optional(),
  times: times.optional(),
  pauses: periods.optional(),
  worksOn: dayRuns.optional(),
  needsOn: z.record(text, dayRuns).optional(),
  after: z.array(z.union([text, linkSchema])).optional(),
  submitted: z.object({ start: slot, finish: slot, times: times.optional() }).optional(),
  due: slot.optional(),
  dueTime: moment.optional(),
  calendar: z.int().min(0).optional(),
  workDays: number.optional(),
  pinned: z.boolean().optional(),
  latestStart: moment.optional(),
  modeName: text.optional(),
  startDate: text.optional(),
  startTime: text.optional(),
  finishDate: text.optional(),
  finishTime: text.optional(),
  needs: z.record(text, number).optional(),
  float: slot.optional(),
  critical: z.boolean().optional(),
  startSetBy: startCauseSchema.optional(),
  units: z.array(z.object({ ...unitPeriod, parts: number })).optional(),
});

const statementSchema = z.object({
  pays: number,
  receives: number,
  account: z.object({ paid: number, received: number }).optional(),
  reasons: z.array(text).default([]),
});

const projectSchema = z.object({
  ...item,
  accepted: z.boolean().default(true),
  withdrawn: z.boolean().optional(),
  reason: text.optional(),
  release: slot.default(0),
  due: slot.optional(),
  dueTime: moment.optional(),
  baseline: z.object({ finish: slot, finishDate: z.iso.date().optional() }).optional(),
  calendars: z.array(calendarSchema).optional(),
  finish: slot.nullable(),
  finishDate: z.iso.date().optional(),
  delay: slot.optional(),
  ...finishCausesShape,
  agreed: z.object({ weight: number, due: z.int().min(0) }).optional(),
  settlement: statementSchema.optional(),
  moved: z.array(z.object({ activity: text, from: slot, to: slot })).optional(),
  submitted: z
    .object({ datesFrom: z.enum(["file", "links"]), finish: slot, finishDate: z.iso.date().optional() })
    .optional(),
  dataDate: moment.optional(),
  days: z.object({ workingDays: weekdays, holidays: dates, extraDays: dates }).optional(),
  resources: z.array(resourceSchema).optional(),
  collisions: periods.optional(),
  arrivals: z.array(z.object({ ...unitPeriod, cost: number, first: z.boolean().optional() })).optional(),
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
  calendar: calendarSchema.extend({ workingDays: weekdays.min(1) }).optional(),
  currency: text.optional(),
  resources: z.array(resourceSchema).default([]),
  projects: z.array(projectSchema),
  clashes: z.array(clashesSchema).optional(),
});

export type ReportedSchedule = z.infer<typeof scheduleSchema>;
export type ReportedProject = z.infer<typeof projectSchema>;
export type ReportedActivity = z.infer<typeof activitySchema>;
export type ReportedResource = z.infer<typeof resourceSchema>;
export type ReportedLink = z.infer<typeof linkSchema>;
