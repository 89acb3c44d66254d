// What a resource's agent tells its owner's page, and what the page asks of it. None of it is of a project's plan.
import * as z from "zod";
import type { Calendar } from "../../model/time/calendar/calendar.ts";
import type { DiaryEntry } from "../../model/units/diary.ts";
import type { AgentPageState } from "../site/state.ts";

/** In the slots `[from, to)` there are so many units more than usual, or fewer. Without `to` it has no end. */
export interface CapacityChange {
  readonly from: number;
  readonly to?: number;
  readonly change: number;
  /** The unit that is away, if it has a name. */
  readonly unit?: string;
  /** The owner's file has time away then. */
  readonly isInFile?: boolean;
}

export interface StandingView {
  readonly revision: number;
  readonly now: number;
  readonly calendar?: Calendar;
  /** The first slot after the last booking or change. */
  readonly end: number;
  /** All that have a diary, and those of them that the owner has named. */
  readonly units: readonly string[];
  readonly namedUnits: readonly string[];
  /** From the current slot on. */
  readonly changes: readonly CapacityChange[];
  /** Of one unit for a day, or for a slot where there are no dates. */
  readonly price: number;
  /** In a market that settles: what the owner's changes have cost in all. */
  readonly paid?: number;
}

export interface ResourceState extends AgentPageState {
  readonly standing: StandingView | null;
}

/** One line of the diary. It lies within one day. */
export interface DiaryRow extends Omit<DiaryEntry, "activities"> {
  readonly unit?: string;
  /** How many units, where they have no names. */
  readonly units?: number;
}

/** Use counts in unit-days, or in unit-slots where there are no dates. */
export interface StatementRow {
  readonly project: string;
  /** Before the current slot, and from it on. */
  readonly used: number;
  readonly booked: number;
  readonly hire: number;
  readonly moves: number;
  readonly moveCost: number;
}

/** `first` and `last` are dates, or slots; each may be empty. */
export const changeSchema = z.strictObject({
  first: z.string().trim(),
  last: z.string().trim(),
  change: z.number(),
  unit: z.string().optional(),
});
export type ChangeRequest = z.infer<typeof changeSchema>;

/** One of the listed changes. */
export const takeBackSchema = z.strictObject({ from: z.int(), unit: z.string().optional() });
