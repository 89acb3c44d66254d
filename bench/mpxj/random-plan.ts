// A seeded random plan, before it is written in a tool's format.

import { Random } from "../../base/random.ts";
import { DAY_MINUTES, type Moment } from "../../model/time/calendar/dates.ts";
import { addHours, FIRST_DAY, hoursBetween, nextWorkStart, type RandomCalendar, randomCalendars } from "./calendars.ts";

/** What a plan may have besides finish-to-start links. Leaving some out narrows a difference down. */
export const FEATURES = ["calendars", "links", "lags", "constraints", "progress", "milestones", "resources"] as const;
export type Feature = (typeof FEATURES)[number];
export type Tool = "xer" | "xml";

const CONSTRAINTS = ["SNET", "SNET", "FNET", "SNLT", "FNLT", "MSO", "MFO", "ALAP"] as const;
const PRIMAVERA_CONSTRAINTS = [...CONSTRAINTS, "start on", "finish on"] as const;
export type ConstraintName = (typeof PRIMAVERA_CONSTRAINTS)[number];
const LAG_CALENDARS = ["Predecessor", "Predecessor", "Successor", "24Hour", "ProjDefault"] as const;

export interface RandomLink {
  readonly from: RandomTask;
  readonly type: "FS" | "SS" | "FF" | "SF";
  readonly lagHours: number;
  readonly isElapsed: boolean;
}

export interface RandomTask {
  readonly id: number;
  readonly hours: number;
  readonly calendar: RandomCalendar;
  /** It has a resource of its own, which works by the task's `calendar`. The task itself then names no calendar. */
  readonly hasResource: boolean;
  readonly links: readonly RandomLink[];
  readonly constraint?: { readonly name: ConstraintName; readonly moment: Moment };
  readonly progress?: { readonly start: Moment; readonly finish?: Moment; readonly doneHours: number };
}

export interface RandomPlan {
  readonly tool: Tool;
  readonly start: Moment;
  readonly dataDate?: Moment;
  readonly calendars: readonly RandomCalendar[];
  readonly tasks: readonly RandomTask[];
  /** These two are Primavera's options. */
  readonly lagCalendar: (typeof LAG_CALENDARS)[number];
  readonly overridesLogic: boolean;
}

export function randomPlan(seed: number, tool: Tool, features: readonly Feature[] = FEATURES): RandomPlan {
  const random = new Random(seed);
  const sometimes = (feature: Feature, probability: number) => random.chance(probability) && features.includes(feature);
  const calendars = randomCalendars(random, sometimes("calendars", 0.8) ? 2 + random.below(3) : 1);
  const start = FIRST_DAY * DAY_MINUTES + 8 * 60;
  const dataDate = sometimes("progress", 0.5) ? start + 7 * (1 + random.below(3)) * DAY_MINUTES : undefined;
  const tasks: RandomTask[] = [];
  for (let id = 1, count = 8 + random.below(13); id <= count; id++) {
    const calendar = random.chance(0.5) ? calendars[0]! : random.pick(calendars)!;
    const hours = sometimes("milestones", 0.1) ? 0 : 8 * (1 + random.below(8)) - (random.chance(0.15) ? 4 : 0);
    const links = random
      .shuffled(tasks.slice(-6))
      .slice(0, random.pick([0, 1, 1, 1, 2, 2]))
      .map((from) => ({
        from,
        type: sometimes("links", 0.4) ? random.pick(["SS", "SS", "FF", "FF", "SF"] as const)! : ("FS" as const),
        lagHours: sometimes("lags", 0.35) ? random.pick([-16, -8, 4, 8, 16, 24, 48])! : 0,
        isElapsed: tool === "xml" && random.chance(0.2),
      }));
    const task = { id, hours, calendar, links, hasResource: hours > 0 && sometimes("resources", 0.15) };
    const progress = dataDate === undefined ? undefined : progressOf(task, start, dataDate, random);
    const isConstrained = progress === undefined && sometimes("constraints", 0.15);
    const constraint = isConstrained ? constraintOf(task, tool, dataDate ?? start, random) : undefined;
    tasks.push({ ...task, progress, constraint });
  }
  const lagCalendar = random.pick(LAG_CALENDARS)!;
  return { tool, start, dataDate, calendars, tasks, lagCalendar, overridesLogic: random.chance(0.2) };
}

function constraintOf({ calendar, hours }: RandomTask, tool: Tool, from: Moment, random: Random) {
  const name = random.pick(tool === "xer" ? PRIMAVERA_CONSTRAINTS : CONSTRAINTS)!;
  const start = nextWorkStart(calendar, from + (1 + random.below(40)) * DAY_MINUTES);
  return { name, moment: /^(F|MFO|finish)/.test(name) ? addHours(calendar, start, hours || 4) : start };
}

/** Most work begins after its predecessors have finished; some begins out of sequence. */
function progressOf({ calendar, hours, links }: RandomTask, opening: Moment, dataDate: Moment, random: Random) {
  const isReady = links.every(({ from }) => from.progress?.finish !== undefined);
  if (!random.chance(isReady ? 0.85 : 0.08)) return undefined;
  const ready = Math.max(opening, ...links.map(({ from }) => from.progress?.finish ?? opening));
  const start = nextWorkStart(calendar, ready + random.below(3) * DAY_MINUTES);
  if (start >= dataDate) return undefined;
  const doneHours = Math.min(hours, hoursBetween(calendar, start, dataDate));
  return { start, doneHours, finish: doneHours === hours ? addHours(calendar, start, hours) : undefined };
}
