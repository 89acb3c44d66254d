// What a reader makes of one file: the model as the user wrote it, unchecked, with the place of every part.

import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import type { Period } from "../../model/capacity/profile.ts";
import type { Activity, Group, Mode } from "../../model/plan/activity.ts";
import type { Budget } from "../../model/plan/budget.ts";
import type { Link } from "../../model/plan/link.ts";
import type { Project } from "../../model/plan/project.ts";
import type { Skill } from "../../model/plan/resource.ts";
import type { SkillNeed } from "../../model/plan/skills.ts";
import type { Terms } from "../../model/plan/terms.ts";
import type { Calendar } from "../../model/time/calendar/calendar.ts";
import type { WorkCalendar } from "../../model/time/own-time.ts";
import type { SourceFile } from "../returned/source.ts";
import type { SettingsFile } from "../settings/schema.ts";
import type { Column } from "../sheets/columns/column.ts";
import type { TaskListLayout } from "../sheets/headers/layout.ts";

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
  readonly resources: readonly DraftResource[];
  readonly projects: readonly DraftProject[];
}

/** Units may still be fractions. */
export interface DraftResource {
  readonly at: Place;
  readonly id: string;
  readonly name?: string;
  readonly capacity: number;
  readonly exceptions?: readonly Period[];
  /** Into how many parts a unit can be booked. Without it, as many as the amounts need. */
  readonly parts?: number;
  readonly price?: number;
  readonly skills?: readonly Skill[];
  readonly allowed?: readonly string[];
  readonly calendar?: WorkCalendar;
}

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
  /** Completes a draft whose dates and lengths mean nothing until the market's calendar is known. */
  readonly timedBy?: (market: Calendar | undefined) => DraftTiming;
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
}

/** How to read planners' files. */
export interface PlanOptions {
  /** Of text that does not declare its own, such as `windows-1250`. */
  readonly encoding?: string;
  /** A sheet's headers by their meaning, such as `{ duration: ["Effort"] }`. */
  readonly columns?: Readonly<Record<string, readonly string[]>>;
  /** The only sheets of a workbook that hold tasks. */
  readonly sheets?: readonly string[];
  /** For dates like 01/02/2027. */
  readonly dateOrder?: "dmy" | "mdy";
  /** The slot length, such as `1d`, `2h` or `30min`. */
  readonly slot?: string;
  /** `YYYY-MM-DD`: when the plans that have no dates begin. */
  readonly start?: string;
  /** Fixed dates count as earliest ones, and work under way may be interrupted. */
  readonly relax?: boolean;
  /** A schedule that misses a deadline of a plan is infeasible, and not only dearer. */
  readonly hardDeadlines?: boolean;
  /** The names of the plans' resources whose limits hold, or `all`, or `none`. Those of a resources file always hold. */
  readonly level?: readonly string[];
}

export interface ReadOptions extends PlanOptions {
  /** Take each PSPLIB project's delay weight from its `tardcost`, instead of 1. */
  readonly fileWeights?: boolean;
  /** Corrections, and further options. Those that are given here overrule them. */
  readonly settings?: SettingsFile;
  /** Uploaded files, by their names. They are not looked for on the disk, and may not refer to other files. */
  readonly uploads?: ReadonlyMap<string, Buffer>;
  /** The files are one part of a market: they may have no project, and a project may follow one from elsewhere. */
  readonly partial?: boolean;
  /** Others read the resources file too, so no plan can add to its calendar. */
  readonly market?: boolean;
  /** The calendar of the market that the files join. */
  readonly calendar?: Calendar;
  /** Into how many parts a unit of a shared resource can be booked, unless its file says so. */
  readonly defaultParts?: number;
  /** Hears of each project whose file gives no due date, so that its critical path sets one. */
  readonly onImplicitDue?: (project: string) => void;
  /** Warnings name every case, and not only the first few. */
  readonly everyName?: boolean;
  readonly onWarning?: (warning: string) => void;
  /** Receives the routine notes, if there are any. Without it, they go to `onWarning`, after the warnings. */
  readonly onNotes?: (notes: readonly string[]) => void;
  readonly onLayout?: (layout: TaskListLayout) => void;
  /** Receives the columns of each task list before its rows are read, or those of the likeliest table if there is none. */
  readonly onColumns?: (at: Place, columns: readonly Column[], doubtful: readonly Column[]) => void;
  /** Read a returned file as the planner's tool shows it, with the waits of the last negotiation. */
  readonly keepNegotiated?: boolean;
  /** Receives each planner's file, from which it can be returned with new dates. */
  readonly onSource?: (source: SourceFile) => void;
  readonly onCounts?: (counts: FileCounts) => void;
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
