// A planner's corrections and choices, which lie beside the plans and change none of them.
import * as z from "zod";
import { parseIsoMoment } from "../import/dated/spans/moments.ts";
import {
  date,
  fields,
  hire,
  listedOnce,
  money,
  moves,
  number,
  numeric,
  period,
  slots,
  spanOf,
  units,
  week,
  writtenId,
} from "../native/schema.ts";
import { COLUMN_MEANINGS } from "../sheets/headers/vocabulary.ts";
import { isEncoding } from "../text/code-page.ts";

export const SETTINGS_KIND = "entente-settings";
/** The largest seed and number of rounds, as on the command line. */
const MAX_COUNT = 2 ** 32 - 1;

const name = writtenId.transform((value) => String(value).normalize("NFC"));
const list = <Item extends z.ZodType>(item: Item) => z.array(item, "expected a list").readonly();
const flag = z.boolean("expected true or false");

const count = numeric(number.int("expected a whole number").min(0, "must not be negative").max(MAX_COUNT));
const dateOrSlot = z.union(
  [z.string().refine((text) => parseIsoMoment(text) !== undefined, "expected a date like 2027-03-01"), slots],
  "expected a date like 2027-03-01, or a slot",
);

const LENGTH = "expected a length like 2d, 4h or 3ed, or slots";
const isLength = (text: string) => /^[\d.]+\s*\p{L}/u.test(text) && spanOf(text) !== undefined;

const task = fields({
  project: name,
  /** Or a name that no other task of the project has. */
  id: name,
  /** What the task was called. Ids may be row numbers, so with it the decision follows a task that is renumbered. */
  name: name.optional(),
  pinnedStart: dateOrSlot.optional(),
  interruptible: flag.optional(),
  maxLag: z.union([z.string().refine(isLength, LENGTH), slots], LENGTH).optional(),
  /** The predecessor whose link has the maximum lag. Without it, all of the task's links have. */
  after: name.optional(),
  afterName: name.optional(),
}).refine(({ after, maxLag }) => after === undefined || maxLag !== undefined, "after names a link, and needs maxLag");

function isForwards({ from, to }: { from?: number | string; to?: number | string }): boolean {
  if (typeof from === "number" && typeof to === "number") return from < to;
  if (typeof from !== "string" || typeof to !== "string") return true;
  return to.includes(":") ? from < to : from.slice(0, 10) <= to;
}
const periods = <Item extends z.ZodType<z.output<z.ZodObject<typeof period>>>>(item: Item) =>
  list(item.refine(isForwards, "the period ends before it begins")).optional();

/** Lists of periods add to what the files say. The other fields replace it. */
const resource = fields({
  id: name,
  /** The owner of a local resource, where several projects have one of this id. */
  project: name.optional(),
  capacity: units.optional(),
  shared: flag.optional(),
  units: list(name).optional(),
  ...moves,
  dayRate: money.optional(),
  skills: z
    .record(z.string(), numeric(number.positive("must be above 0")), "expected skills like { EMC: 1 }")
    .optional(),
  workingDays: week.workingDays,
  /** Of one named unit, or else of all. */
  away: periods(fields({ ...period, unit: name.optional() })),
  exceptions: periods(fields({ ...period, capacity: units })),
  /** So many units more than there would be. */
  hires: periods(hire),
});

const ofOneFile = {
  columns: z.partialRecord(z.enum(COLUMN_MEANINGS), list(name)).optional(),
  sheets: list(name).optional(),
  encoding: z.string().refine(isEncoding, "expected a name such as windows-1252").optional(),
  dateOrder: z.enum(["dmy", "mdy"]).optional(),
};

const distinct = <Item extends z.ZodType>(item: Item, keyOf: (entry: z.output<Item>) => string) =>
  list(item).superRefine(listedOnce(keyOf, "this is listed twice")).default([]);

export const runSettingsSchema = fields({
  kind: z.literal(SETTINGS_KIND, `expected "${SETTINGS_KIND}"`),
  version: numeric(
    z.number("expected 1").refine((version) => version === 1, "this release of Entente reads version 1"),
  ),
  reading: fields({
    ...ofOneFile,
    slot: z.string("expected a length such as 1d").optional(),
    start: date.optional(),
    relax: flag.optional(),
    hardDeadlines: flag.optional(),
    level: list(name).optional(),
    same: list(list(name)).optional(),
    notSame: list(list(name)).optional(),
    leaveOut: list(name).optional(),
    fileWeights: flag.optional(),
  }).default({}),
  /** In the order in which they are read. A name has no folder. */
  files: distinct(
    fields({
      name,
      ...ofOneFile,
      /** The ids that its projects have in the portfolio, by those that the file gives them. */
      projects: z.record(z.string(), name, "expected ids like { JOB-wk12: JOB }").optional(),
    }),
    (file) => file.name,
  ),
  /** What costs are counted in, such as EUR. */
  currency: z
    .string("expected a name such as EUR")
    .trim()
    .min(1)
    .max(12, "expected a short name such as EUR")
    .optional(),
  resources: distinct(resource, ({ id, project }) => JSON.stringify([id, project])),
  projects: distinct(
    fields({ id: name, weight: money.optional(), due: dateOrSlot.optional(), deadline: dateOrSlot.optional() }),
    (project) => project.id,
  ),
  tasks: list(task)
    .superRefine(
      listedOnce(
        ({ project, id, name, after, afterName }) => JSON.stringify([project, id, name, after, afterName]),
        "this is listed twice",
      ),
    )
    .optional(),
  /** Named as the options of `solve` are. */
  negotiation: fields({
    mechanism: z.string("expected a name").optional(),
    objective: z.string("expected a name").optional(),
    settle: flag.optional(),
    /** The weights and due dates in `projects` are agreed, and the plans' own do not count. */
    agreedPriorities: flag.optional(),
    seed: count.optional(),
    rounds: count.optional(),
    timeLimit: numeric(z.number("expected seconds").min(0, "must not be negative").max(86_400)).optional(),
  }).default({}),
});

export type RunSettings = z.output<typeof runSettingsSchema>;
export type ResourceCorrection = z.output<typeof resource>;
export type Hire = z.output<typeof hire>;
export type TaskCorrection = z.output<typeof task>;

/** Settings, and the file that messages about them name. */
export interface SettingsFile {
  readonly path: string;
  readonly settings: RunSettings;
}

export const NO_SETTINGS: RunSettings = runSettingsSchema.parse({ kind: SETTINGS_KIND, version: 1 });
