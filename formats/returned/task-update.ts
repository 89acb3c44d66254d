// What the negotiation means for one task of a planner's file.

import type { Moment } from "../../model/time/calendar/dates.ts";
import type { Interval, WorkClock } from "../../model/time/calendar/work-clock.ts";
import type { Dating } from "../../model/time/slots/dating.ts";
import type { Times } from "../../model/time/ticks.ts";
import { namesNoteOf } from "../export/names.ts";
import type { TaskState } from "../export/task-state.ts";
import { pausedIn } from "../import/dated/calendars/pauses.ts";
import type { Place } from "../import/draft.ts";
import type { RawText } from "../text/raw-text.ts";
import type { TaskInTool } from "./held-tasks.ts";
import type { MarkerNotes } from "./marker.ts";

export type Period = Pick<Times, "start" | "finish">;

export interface TaskUpdate extends Dating, Partial<Pick<TaskInTool, "driver" | "isDrivenAtFinish">> {
  readonly project: string;
  readonly id: string;
  readonly name?: string;
  readonly at?: Place;
  readonly kind: "summary" | TaskState;
  /** When the work that is still to do begins: the start, unless it is under way. */
  readonly resume: Moment;
  /** When the shared calendar begins. */
  readonly marketStart: Moment;
  /** Its working time. */
  readonly clock: WorkClock;
  /** Its dates with unlimited resources. */
  readonly unlevelled: Period;
  /** Why it is later than its links and the planner's constraints put it. Only such a task needs a constraint. */
  readonly wait?: string;
  /** Where the work so far ends, if it is under way. */
  readonly stop?: Moment;
  /** Those of its remaining work that the planner's file does not have. */
  readonly pauses: readonly Interval[];
  readonly whyPaused?: string;
  readonly isInterruptible?: boolean;
  /** Those who are chosen for it, one for each place, and the named units that do its work. */
  readonly people: readonly string[];
  readonly units: readonly string[];
  /** A date of the planner's puts it before one of its links allows. */
  readonly overridesLink?: boolean;
}

export interface ProjectUpdate {
  /** The summary of all its tasks. */
  readonly whole: TaskUpdate;
  readonly tasks: readonly TaskUpdate[];
}

/** A task whose dates in the returned file differ from those that came in. */
export interface Move {
  readonly task: TaskUpdate;
  readonly from: Period;
  /** An earlier negotiation had made it wait. */
  readonly wasMarked: boolean;
}

export interface Returned {
  readonly bytes: Buffer;
  readonly moves: readonly Move[];
}

/** Friday 17:00 and Monday 08:00 do not differ, if nobody works in between. */
export function differs({ clock }: TaskUpdate, first: Moment | undefined, second: Moment): boolean {
  if (first === undefined) return true;
  return first !== second && clock.nextStart(Math.min(first, second)) < Math.max(first, second);
}

/** A file without dates has its tasks where unlimited resources would put them. */
export function moveOf(task: TaskUpdate, stored: Partial<Period>, wasMarked: boolean): Move[] {
  const from = { start: stored.start ?? task.unlevelled.start, finish: stored.finish ?? task.unlevelled.finish };
  const hasMoved = differs(task, from.start, task.start) || differs(task, from.finish, task.finish);
  return hasMoved && task.kind !== "finished" ? [{ task, from, wasMarked }] : [];
}

/** A task's remaining work in the file, with the pauses that an earlier negotiation gave it. */
export interface OldWork extends Period {
  readonly pauses: readonly Interval[];
}

/** Moves a date within the task, such as the start of an assignment, so that as much work lies before it as did. */
export function shifted({ clock, kind, resume, finish, pauses }: TaskUpdate, old: OldWork, moment: Moment): Moment {
  if (moment === old.start) return resume;
  if (moment === old.finish) return finish;
  if (moment < old.start && kind === "under way") return moment;
  const [before, now] = [pausedIn(clock, old.pauses), pausedIn(clock, pauses)];
  const reached = now.add(resume, before.between(old.start, moment));
  return before.nextStart(moment) === moment ? now.nextStart(reached) : reached;
}

/** The notes of a marker that say who does the work. Those of finished work stay as they were. */
export function namesNotesOf({ kind, people, units }: TaskUpdate, old: MarkerNotes, raw: RawText): MarkerNotes {
  if (kind === "finished") return { People: old.People, Units: old.Units };
  const [People, Units] = [people, units].map(namesNoteOf).map((note) => note && raw.encode(note));
  return { People, Units };
}
