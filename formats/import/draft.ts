// What a reader makes of one file: the model as the user wrote it, unchecked, with the place of every part.

import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import { type Period, type Profile, periodsOf, restOf } from "../../model/capacity/profile.ts";
import type { Activity, Group, Mode } from "../../model/plan/activity.ts";
import type { Budget } from "../../model/plan/budget.ts";
import type { Link } from "../../model/plan/link.ts";
import type { ByProject } from "../../model/plan/moves.ts";
import type { Project } from "../../model/plan/project.ts";
import type { Resource } from "../../model/plan/resource.ts";
import type { Terms } from "../../model/plan/terms.ts";
import type { Calendar } from "../../model/time/calendar/calendar.ts";
import type { Moment } from "../../model/time/calendar/dates.ts";
import type { Times } from "../../model/time/ticks.ts";

export interface Place {
  readonly file: string;
  /** In a workbook, the row. */
  readonly line: number;
  readonly sheet?: string;
}

/** What a planner's file holds, before anything is merged or left out. */
export interface FileCounts {
  readonly at: Place;
  readonly format: string;
  readonly projects: number;
  readonly tasks: number;
  readonly summaries: number;
  readonly links: number;
  readonly resources: number;
  readonly assignments: number;
}

export interface Draft {
  readonly name?: string;
  readonly calendar?: Calendar & { readonly at: Place };
  /** The latest data date of its projects, without those that only mark the start of a future one. */
  readonly reportedUntil?: Moment;
  /** Of a planner's file: the latest of the whole portfolio, which holds for the native projects beside it too. */
  readonly bookableFrom?: Moment;
  readonly resources: readonly DraftResource[];
  readonly projects: readonly DraftProject[];
}

/** Units may still be fractions. */
export interface DraftResource extends Pick<Resource, "id" | "name" | "allowed" | "calendar"> {
  readonly at: Place;
  /** Other names that plans use for it. */
  readonly aliases?: readonly string[];
  readonly capacity: number;
  readonly exceptions?: readonly Period[];
  /** Into how many parts a unit can be booked. Without it, as many as the amounts need. */
  readonly parts?: number;
  readonly price?: number;
  /** The hires that its capacity includes, as the settings have them. */
  readonly hired?: readonly object[];
  readonly skills?: Resource["skills"];
  /** It is local only because no other planner's file uses it. */
  readonly isShareable?: boolean;
  /** `capacity` counts them all, and `exceptions` need not repeat their time away. */
  readonly units?: readonly DraftUnit[];
  /** The names of the resource whose unit it is, where plans ask for its units one by one. They are its skills too. */
  readonly unitOf?: readonly string[];
  readonly moveTime?: ByProject<DraftLength>;
  readonly moveCost?: ByProject<number>;
}

export interface DraftUnit {
  readonly name: string;
  /** `to` is when it is back. Without `from` it is away from the start, and without `to` for good. */
  readonly away?: readonly { readonly from?: DraftTime; readonly to?: DraftTime }[];
}

/** Slots, or what `parseSpan` gives. */
export type DraftLength = number | Readonly<{ weeks?: number; days?: number; minutes?: number; elapsed?: boolean }>;

/** A number is a slot. */
export type DraftTime = number | { readonly moment: Moment };

export interface DraftProject extends Partial<Terms & Pick<Project, "release" | "dataDate" | "ownTime">> {
  readonly at: Place;
  /** Benchmark projects have none, and are numbered p1, p2, ... in input order. */
  readonly id?: string;
  readonly name?: string;
  readonly resources: readonly DraftResource[];
  /** Resources that are local unless another file shares one of the same id, as in a PSPLIB file. */
  readonly fallbackResources?: readonly DraftResource[];
  readonly budgets?: readonly (Budget & { readonly at: Place })[];
  /** Its format lists modes whether they fit or not, so one that does not fit is no surprise. */
  readonly listsAllModes?: boolean;
  readonly groups?: readonly (Group & { readonly at: Place })[];
  readonly activities: readonly DraftActivity[];
  /** By the id of the task: the dates that a planner's file has for it. */
  readonly storedDates?: ReadonlyMap<string, Partial<Times>>;
  /** Completes a draft whose dates and lengths mean nothing until the market's calendar is known. */
  readonly timedBy?: (market: Calendar | undefined) => DraftTiming;
  /** See `Portfolio.dueTimes`. */
  readonly dueTime?: string;
}

export type DraftTiming = Pick<DraftProject, "release" | "dataDate" | "ownTime" | "due" | "deadline" | "activities">;

export interface DraftActivity extends Omit<Activity, "modes" | "links"> {
  readonly at: Place;
  readonly modes: readonly DraftMode[];
  readonly links: readonly DraftLink[];
  /** Links from activities of other projects. A project without an id goes by its index in the same draft. */
  readonly externalLinks?: readonly (DraftLink & { readonly project: string | number })[];
}

export type DraftLink = Link & { readonly at?: Place };

export interface DraftMode extends Mode {
  readonly at: Place;
  readonly skills?: readonly SkillNeed[];
  /** Why no team can do it. */
  readonly lack?: string;
}

/** So many units from any resources that have the skill, or that are `among` those named. */
export interface SkillNeed {
  readonly skill: string;
  readonly units: number;
  readonly among?: readonly string[];
  /** No others of the skill may be taken. */
  readonly only?: readonly string[];
  /** A resource of less than one unit may fill a place, as people in tables do. By default it cannot. */
  readonly partTime?: "as fast" | "slower";
}

export function fail(at: Place, cause: string): never {
  throw new InputError(at.file, placeText(at), cause);
}

export function placeText({ line, sheet }: Place): string {
  return sheet === undefined ? `line ${line}` : `sheet ${quote(sheet)}, row ${line}`;
}

/** How a message about `here` refers to another place. */
export function describePlace(other: Place, here: Place): string {
  return other.file === here.file ? placeText(other) : `${other.file}, ${placeText(other)}`;
}

/** A warning, in the form of an error's message. */
export const messageAt = (at: Place, text: string): string => `${at.file}: ${placeText(at)}: ${text}`;

/** A profile as files state it: what holds in the end, and the periods that differ from that. */
export function statedCapacityOf(profile: Profile): { capacity: number; exceptions: Period[] } {
  const capacity = restOf(profile);
  return { capacity, exceptions: periodsOf(profile).filter(({ value }) => value !== capacity) };
}
