// Entente's own portfolio format. `docs/portfolio.schema.json` is generated from this file.

import * as z from "zod";
import { idOf } from "../../base/text.ts";
import { FINEST_SCALE, MAX_SLOT, MAX_UNITS } from "../../model/limits.ts";
import { parseIsoMoment } from "../import/dated/spans/moments.ts";
import { parseSpan } from "../import/dated/spans/span-text.ts";
import { parseShifts } from "../text/shift-text.ts";

export const WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"] as const;

export function fields<Shape extends z.ZodRawShape>(shape: Shape) {
  return z.strictObject(shape, {
    error: ({ code }) =>
      code === "unrecognized_keys" ? `the fields here are ${Object.keys(shape).join(", ")}` : undefined,
  });
}

/** Also takes a number in quotes or one typed like 1.50, which the document keeps as text. */
export function numeric(schema: z.ZodNumber) {
  const decimal = /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i;
  return z.preprocess((value) => (typeof value === "string" && decimal.test(value) ? Number(value) : value), schema);
}

function choice<const Options extends readonly [string, ...string[]]>(options: Options) {
  const canonical = (value: unknown) => options.find((option) => option.toLowerCase() === String(value).toLowerCase());
  return z.preprocess((value) => canonical(value) ?? value, z.enum(options));
}

export const number = z.number("expected a number");
const integer = number.int("expected a whole number");
const whole = number.int("expected a whole number of slots").max(MAX_SLOT, `must be at most ${MAX_SLOT}`);
export const slots = numeric(whole.min(0, "must not be negative"));
export const money = numeric(number.min(0, "must not be negative").max(1e15, "must be at most 1e15"));
export const units = numeric(number.min(0, "must not be negative").max(MAX_UNITS, `must be at most ${MAX_UNITS}`));
const text = z
  .union([z.string(), z.number(), z.boolean()], "expected text")
  .nullish()
  .transform((value) => value?.toString().normalize("NFC"));
export const writtenId = z.union(
  [z.string().regex(/\S/, "must not be empty"), z.number(), z.boolean()],
  "expected an id",
);
export const id = writtenId.transform(idOf);
const parent = writtenId
  .nullish()
  .transform((value) => (value === null || value === undefined ? undefined : idOf(value)));
export const date = z.iso.date("expected a date like 2027-03-01");
const hours = z.string("expected hours").refine(parseShifts, "expected hours like 08:00-12:00, 13:00-17:00");
export const list = <Item extends z.ZodType>(item: Item) => z.array(item, "expected a list");
export const oneOrMore = <Item extends z.ZodType>(item: Item) =>
  z.union([z.array(item), item], "expected one or a list").transform((value) => [value].flat() as z.output<Item>[]);
/** As entries. They are sorted, because the order of keys means nothing, and must not change the numbers of modes. */
const amounts = (amount: z.ZodType<number>) =>
  z
    .record(z.string(), amount, "expected names with numbers, like { crane: 1 }")
    .transform((written) =>
      Object.entries(written)
        .map(([key, value]) => [idOf(key), value] as const)
        .sort(([a], [b]) => (a < b ? -1 : 1)),
    )
    .nullish();

/** A figure in slots, or text of another form. Which is meant shows by its look, so each keeps its own error message. */
function slotsOr(
  inSlots: z.ZodType<number>,
  look: RegExp,
  isValid: (text: string) => boolean,
  complaint: string,
  pattern: string,
) {
  const check = (value: unknown, context: z.RefinementCtx) => {
    if (typeof value === "string" && look.test(value)) {
      if (!isValid(value)) context.addIssue({ code: "custom", message: complaint, input: value });
      return value;
    }
    const parsed = inSlots.safeParse(value);
    for (const { message } of parsed.error?.issues ?? []) context.addIssue({ code: "custom", message, input: value });
    return parsed.data ?? 0;
  };
  return z.preprocess(check, z.union([z.int(), z.string().meta({ pattern })]));
}

const slotOrDate = slotsOr(
  slots,
  /^\s*\d{4}-/,
  (text) => parseIsoMoment(text) !== undefined,
  "expected a slot, or a date like 2027-03-01 or 2027-03-01 08:00",
  "^\\d{4}-\\d\\d-\\d\\d",
);
/** Without its sign. */
export const spanOf = (text: string) => parseSpan(text.replace(/^\s*[-+]/, ""));
const lengthOr = (inSlots: z.ZodType<number>) =>
  slotsOr(
    inSlots,
    /^\s*[-+]?[\d.]+\s*(?!e[-+]?\d)\p{L}/iu,
    (text) => spanOf(text) !== undefined,
    "expected slots, or a length like 90min, 6h, 3d or 2ed",
    "^-?[\\d.]+ ?[a-z]",
  );
const length = lengthOr(slots);
const flag = z.preprocess(
  (value) => ({ true: true, false: false })[String(value).toLowerCase()] ?? value,
  z.boolean("expected true or false"),
);

const day = z.union([choice(WEEKDAYS), date], "expected a weekday or a date").nonoptional();
export const week = {
  workingDays: list(choice(WEEKDAYS)).min(1, "needs at least one day").optional(),
  holidays: list(
    z.union([date, fields({ from: date, to: date.describe("The last day off.") })], "expected a date like 2027-03-01"),
  ).nullish(),
  hours: hours.optional().describe("Of an ordinary working day. Default: 08:00-12:00, 13:00-17:00."),
  otherHours: list(fields({ day, hours })).nullish(),
};
const weekFields = fields(week);

const oneOrByProject = <Value extends z.ZodType>(value: Value) =>
  z.union([value, z.record(z.string(), value)], "expected one value, or one for each project");
const unit = fields({
  name: id,
  away: oneOrMore(
    z.union(
      [
        date,
        fields({
          from: slotOrDate.optional(),
          to: slotOrDate.optional().describe("The last day away, or the first slot after it."),
        }),
      ],
      "expected a date, or a period with from and to",
    ),
  ).nullish(),
});

/** A period, whose `to` is its last day or the first slot after it. Without either end, it is open there. */
export const period = { from: slotOrDate.optional(), to: slotOrDate.optional() };
export const hire = fields({
  ...period,
  units: numeric(number.positive("must be above 0").max(MAX_UNITS, `must be at most ${MAX_UNITS}`)),
  dayRate: money.optional().describe("The price of one unit for one working day."),
});

const moveTime = length.refine((each) => !String(each).trim().startsWith("-"), "a negative move time is not possible");
export const moves = {
  moveTime: oneOrByProject(moveTime).optional().describe("To bring one unit from another project."),
  moveCost: oneOrByProject(money).optional().describe("To bring one unit from another project."),
};

const resource = fields({
  id,
  name: text,
  aliases: oneOrMore(id).optional().describe("Other names that plans use for it."),
  capacity: units.optional().describe("Units in each slot; fractions are allowed. Give this or units."),
  units: list(z.union([id, unit], "expected a name, or a unit with name and away"))
    .min(1, "needs at least one name")
    .optional()
    .describe("The names of its units, each with its own time away if it has any."),
  ...moves,
  exceptions: list(
    fields({
      from: slots,
      to: slots.optional().describe("The first slot after the exception. Without it the exception never ends."),
      capacity: units,
    }),
  ).nullish(),
  hired: list(hire).optional().describe("The hires that its capacity includes. Settings do not add these again."),
  parts: numeric(integer.min(1, "must be at least 1").max(FINEST_SCALE, `must be at most ${FINEST_SCALE}`))
    .optional()
    .describe("A unit is booked in this many parts: 2 allows halves. Default: as many as the amounts need."),
  price: money.optional().describe("The cost of one unit for one slot."),
  skills: amounts(numeric(number.positive("must be above 0"))).describe("Efficiency by skill; 1 is standard speed."),
  allowed: oneOrMore(id).optional().describe("The only projects that may use it. Default: all."),
  calendar: weekFields.optional().describe("Work that needs it pauses outside these hours."),
}).meta({ id: "resource" });

const range = fields({ from: length.optional(), to: length.optional() });

const work = {
  needs: amounts(units).describe("Units by resource id."),
  skills: amounts(units).describe("Units by skill; any able resources may give them together."),
  anyOf: list(fields({ resources: list(id).min(1, "needs at least one resource"), units: units.optional() }))
    .nullish()
    .describe("Units, 1 by default, that any of these resources may give together."),
  work: length.optional().describe("In place of a duration: the units that it needs, times the time."),
  spends: amounts(money).describe("What it uses up, by the id of a budget."),
  calendar: oneOrMore(id)
    .optional()
    .describe("It works where these calendars agree. Default: the project's workCalendar."),
  gaps: list(range).nullish().describe("The splits of a split task, within its duration."),
  during: z
    .record(z.string(), range, "expected resources with parts, like { crane: { to: 1d } }")
    .nullish()
    .describe("The part of the duration in which it needs a resource."),
};
const workFields = fields({ duration: length.optional(), ...work });

const lag = {
  lag: lengthOr(numeric(whole.min(-MAX_SLOT, `must be at least -${MAX_SLOT}`))).optional(),
  calendar: id.optional().describe("The calendar of the lag. Default: the project's workCalendar."),
  fromResume: flag.optional().describe("The lag counts from when work under way resumes, not from its actual start."),
};
const lagFields = fields(lag);
const anchor = z.union(
  [id, fields({ activity: id, of: choice(["start", "finish"]).optional(), ...lag })],
  "expected an id or an end of an activity",
);

const linkType = choice(["FS", "SS", "FF", "SF"]).optional();
const link = fields({
  activity: id,
  project: id.optional().describe("The predecessor's project, if it is another one that is read with this one."),
  type: linkType,
  ...lag,
  maxLag: lag.lag.describe("The longest that the link may last, counted as its lag is."),
  overridden: flag.optional().describe("Progress or a mandatory date overrides it, so it binds nothing."),
  implied: flag.optional().describe("It stands for logic that passes through finished or inactive work."),
});

const handOver = fields({
  id,
  of: choice(["start", "finish"]).optional().describe("Default: finish."),
  fromResume: flag.optional().describe("The start of work under way is when it resumes, not its actual start."),
});
const awaited = fields({ project: id, handOver: id, type: linkType, lag: lag.lag, calendar: lag.calendar });

const activity = fields({
  id,
  name: text,
  parent: parent.describe("The id of its group."),
  duration: length.optional().describe("At standard speed; of work under way, what remains. Give this or modes."),
  ...work,
  modes: list(fields({ name: text, duration: length.optional(), ...work }))
    .min(1, "needs at least one mode")
    .optional(),
  after: oneOrMore(z.union([id, link], "expected an id or a link"))
    .nullish()
    .describe("Predecessors: ids, or links with a type and a lag."),
  gives: oneOrMore(z.union([id, handOver], "expected an id or a hand-over"))
    .nullish()
    .describe("Hand-overs that other projects may await. Their ids and times cross the bus."),
  awaits: oneOrMore(awaited).nullish().describe("Links from the hand-overs of other projects."),
  earliestStart: slotOrDate.optional(),
  earliestFinish: slotOrDate.optional(),
  pinnedStart: slotOrDate.optional(),
  due: slotOrDate.optional().describe("A soft deadline: a later finish has a cost, and is reported."),
  deadline: slotOrDate.optional().describe("A later finish is infeasible."),
  priority: numeric(integer.min(0, "must not be negative").max(1000, "must be at most 1000"))
    .optional()
    .describe("The higher goes first. Default: 500."),
  asLateAsPossible: flag.optional(),
  interruptible: flag.optional().describe("It pauses while others have its resources."),
  levelOfEffort: fields({ starts: oneOrMore(anchor).optional(), finishes: oneOrMore(anchor).optional() })
    .optional()
    .describe("It runs from the first of its starts to the last of its finishes."),
  actualStart: slotOrDate.optional(),
  actualFinish: slotOrDate.optional(),
  done: numeric(number.min(0, "must not be negative").max(1, "must be at most 1"))
    .optional()
    .describe("The share that is done, for the files that are written."),
}).meta({ id: "activity" });

const plan = {
  name: text,
  release: slotOrDate.optional().describe("No activity starts before this slot. Default: 0."),
  due: slotOrDate.optional().describe("A later finish is a delay. Default: the end of the critical path."),
  weight: money.optional().describe("The cost of one slot of delay. Default: 1."),
  tardinessCost: money.optional().describe("What activity-auction bids with. Default: the weight."),
  delayCost: choice(["linear", "quadratic"]).optional(),
  deadline: slotOrDate.optional().describe("A later finish is infeasible."),
  value: money.optional().describe("What the project is worth. Only a project with a value can be rejected."),
  answerBy: slots.optional(),
  after: oneOrMore(id).nullish().describe("Projects that must finish before this one starts."),
  calendars: list(fields({ id, ...week }))
    .nullish()
    .describe("The project's own calendars."),
  workCalendar: id.optional().describe("The calendar of its work and lags. Default: the market's."),
  dataDate: slotOrDate.optional().describe("Progress is reported up to here, and no other work is done before."),
  localResources: list(resource).nullish(),
  budgets: list(fields({ id, name: text, amount: money }))
    .nullish()
    .describe("Money or material that its activities use up. Their modes are chosen so that each is kept."),
  groups: list(fields({ id, name: text, parent })).nullish(),
  activities: list(activity).min(1, "a project needs at least one activity"),
};

/** Two entries for one thing would contradict each other. */
export function listedOnce<Entry>(keyOf: (entry: Entry) => string, message: string) {
  return (entries: readonly Entry[], context: z.RefinementCtx) => {
    const keys = entries.map(keyOf);
    const twice = keys.findIndex((key, index) => keys.indexOf(key) < index);
    if (twice >= 0) context.addIssue({ code: "custom", path: [twice], message, input: entries[twice] });
  };
}

export const version = z
  .preprocess(
    (value) => (typeof value === "string" && Number(value) === 1 ? 1 : value),
    z.literal(1, "this release of Entente reads version 1"),
  )
  .optional();

const header = {
  $schema: z.string().optional(),
  version,
  calendar: fields({
    start: date.optional(),
    slotsPerDay: numeric(integer.min(1, "must be at least 1")).optional(),
    ...week,
  })
    .meta({ id: "calendar" })
    .optional(),
};

/** Shared resources, projects, or both. */
export const portfolioFile = fields({
  ...header,
  name: text,
  resources: list(resource).nullish().describe("The shared resources."),
  projects: list(fields({ id, ...plan })).nullish(),
});

/** One project alone. Its id is the file's name unless it gives one. */
export const projectFile = fields({ ...header, id: id.optional(), ...plan });

export type NativeWeek = z.infer<typeof weekFields>;
export type NativeWork = z.infer<typeof workFields>;
export type NativeLag = z.infer<typeof lagFields>;

export type NativeAnchor = z.infer<typeof anchor>;
export type NativeCalendar = z.infer<typeof header.calendar>;
export type NativeResource = z.infer<typeof resource>;
export type NativeActivity = z.infer<typeof activity>;
export type NativeProject = Omit<z.infer<typeof projectFile>, keyof typeof header>;

export function portfolioJsonSchema(): unknown {
  const schema = z.union([portfolioFile, projectFile]).meta({ title: "Entente portfolio, resources or project file" });
  return z.toJSONSchema(schema, { target: "draft-7", io: "input" });
}
