import type { Calendar } from "../../model/time/calendar/calendar.ts";
import type { SourceFile } from "../returned/source.ts";
import type { SettingsFile } from "../settings/schema.ts";
import type { Column } from "../sheets/columns/column.ts";
import type { TaskListLayout } from "../sheets/headers/layout.ts";
import type { KnownResource } from "../sheets/resources/known-resources.ts";
import type { FileCounts, Place } from "./draft.ts";

/** The answers to questions. */
export interface Decisions {
  /** Each list has names of one resource. */
  readonly same?: readonly (readonly string[])[];
  /** Each list has names of resources, or of projects, that all differ. */
  readonly notSame?: readonly (readonly string[])[];
  /** Projects that are not scheduled, such as older saves of a job. */
  readonly leaveOut?: readonly string[];
}

/** How to read planners' files. */
export interface PlanOptions extends Decisions {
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
  /**
   * The schedule that the files are read beside. The calendar starts no later than its own, and keeps its slot length.
   * As it says where work stands, no work waits for the portfolio's latest data date, which is then `reportedUntil`.
   */
  readonly standing?: { readonly calendar?: Calendar };
  /** Into how many parts a unit of a shared resource can be booked, unless its file says so. */
  readonly defaultParts?: number;
  /** Hears of each project whose file gives no due date, so that its critical path sets one. */
  readonly onImplicitDue?: (project: string) => void;
  /** Warnings name every case, and not only the first few. */
  readonly everyName?: boolean;
  readonly onWarning?: (warning: string) => void;
  /** Receives the routine notes, if there are any. Without it, they go to `onWarning`, after the warnings. */
  readonly onNotes?: (notes: readonly string[]) => void;
  /** The resources of the portfolio's other files, which show what a table's columns hold. */
  readonly otherResources?: () => readonly KnownResource[];
  readonly onLayout?: (layout: TaskListLayout) => void;
  /** Receives the columns of each task list before its rows are read, or those of the likeliest table if there is none. */
  readonly onColumns?: (at: Place, columns: readonly Column[], doubtful: readonly Column[]) => void;
  /** Read a returned file as the planner's tool shows it, with the waits of the last negotiation. */
  readonly keepNegotiated?: boolean;
  /** Receives each planner's file, from which it can be returned with new dates. */
  readonly onSource?: (source: SourceFile) => void;
  readonly onCounts?: (counts: FileCounts) => void;
}
