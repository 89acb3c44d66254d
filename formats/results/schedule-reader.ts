// Reads schedule.json, also as other tools write it.
import * as z from "zod";
import { idOf } from "../../base/text.ts";
import { lastFinishOf, type Schedule } from "../../model/schedule/schedule.ts";
import { minuteText } from "../../model/time/calendar/dates.ts";
import { parseIsoMoment } from "../import/dated/spans/moments.ts";
import { DataDocument, parseLargeDocument } from "../text/document.ts";
import { readTextFile, type TextFile } from "../text/text-file.ts";

export const VERSION = 1;
const LARGE_FILE = 2 ** 20;

const id = z.union([z.string(), z.number()], "expected an id").transform(idOf);
const slot = z.preprocess(
  (value) =>
    typeof value === "string" && value.trim() !== "" && Number.isFinite(Number(value)) ? Number(value) : value,
  z.int("expected a whole number"),
);

const moment = z
  .string("expected a date and a time")
  .transform((text) => parseIsoMoment(text) ?? NaN)
  .refine((value) => Number.isInteger(value), "expected a date and a time like 2027-03-01 08:00");

const mark = z.boolean().optional();

const hours = z.array(z.object({ from: z.number(), to: z.number() }));

const calendar = z.object({
  start: z.iso.date().optional(),
  slotsPerDay: z.int().positive(),
  workingDays: z.array(z.int().min(1).max(7)).min(1),
  holidays: z.array(z.iso.date()).default([]),
  hours: hours.min(1).optional(),
  otherHours: z.array(z.object({ day: z.union([z.int(), z.iso.date()]), hours })).optional(),
});

const finishDate = z.iso.date().optional();

/** Other fields are ignored: later releases add some, and so may other tools. */
const scheduleSchema = z.object({
  version: slot.pipe(z.literal(VERSION, `this release of Entente reads version ${VERSION}`)).optional(),
  now: slot.optional(),
  calendar: calendar.optional(),
  projects: z.array(
    z.object({
      id,
      accepted: z.boolean().default(true),
      provisional: mark,
      withdrawn: mark,
      reason: z.string().optional(),
      finish: slot.nullish(),
      finishDate,
      due: slot.optional(),
      baseline: z
        .object({ finish: slot, finishDate, due: slot.optional(), dueTime: moment.transform(minuteText).optional() })
        .optional(),
      agreed: z.object({ weight: z.number().nonnegative(), due: slot }).optional(),
      conflicts: z.array(z.object({ activity: id, resource: id, began: slot })).optional(),
      brokenLinks: z.array(z.object({ activity: id, predecessor: id, maxLag: mark })).optional(),
      arrivals: z
        .array(z.object({ resource: id, unit: id, from: slot, to: slot, cost: z.number().default(0), first: mark }))
        .optional(),
      activities: z
        .array(
          z.object({
            id,
            name: z.coerce.string().optional(),
            start: slot,
            finish: slot,
            resume: slot.optional(),
            times: z.object({ start: moment, finish: moment, resume: moment.optional() }).optional(),
            mode: slot.optional(),
            modeName: z.string().optional(),
            people: z.array(id).optional(),
            interruptions: z.array(z.object({ after: z.int().positive(), for: z.int().positive() })).optional(),
            reportedStart: mark,
            reportedFinish: mark,
            overrun: z.number().nonnegative().optional(),
            done: z.number().optional(),
            firm: mark,
            payment: z.number().optional(),
            units: z
              .array(z.object({ resource: id, unit: id, from: slot, to: slot, parts: slot, of: slot.optional() }))
              .optional(),
          }),
        )
        .default([]),
    }),
  ),
});

export const readScheduleFile = (path: string): Schedule => parseScheduleFile(readTextFile(path));

export function parseScheduleFile(file: TextFile): Schedule {
  // A small one may be typed by hand, with ids like 1.10 that must stay as they are.
  const { now, calendar, projects } =
    file.text.length > LARGE_FILE
      ? parseLargeDocument(file, scheduleSchema)
      : new DataDocument(file).parse(scheduleSchema);
  return {
    now,
    calendar,
    projects: projects.map(({ due, finishDate, ...project }) => {
      const finish = project.finish ?? (project.accepted ? lastFinishOf(project.activities) : null);
      // A schedule that names no baseline is the first that was agreed.
      return {
        ...project,
        finish,
        baseline: project.baseline ?? (finish === null ? undefined : { finish, finishDate, due }),
      };
    }),
  };
}
