// What a planner's file says, in dates and working time. Slots come later, when all files are known.

import { LINK_ENDS, type LinkType } from "../../../model/plan/link.ts";
import type { Day, Moment } from "../../../model/time/calendar/dates.ts";
import type { Interval } from "../../../model/time/calendar/work-clock.ts";
import type { WorkingTime } from "../../../model/time/calendar/working-time.ts";
import type { Times } from "../../../model/time/ticks.ts";
import type { DraftResource, DraftUnit, FileCounts, Place } from "../draft.ts";

export interface PlanFile {
  readonly counts: FileCounts;
  readonly projects: readonly PlanProject[];
  /** In a file without projects, they are shared, and overrule what plans say of them. */
  readonly resources: readonly PlanResource[];
  /** In a file without projects: for the plans that have no calendar. */
  readonly calendar?: PlanCalendar;
}

export interface PlanCalendar extends WorkingTime {
  readonly at: Place;
  readonly name: string;
  /** In a resource's calendar: the days off that it does not take from a base calendar. */
  readonly leave?: readonly Day[];
}

export interface PlanProject {
  readonly at: Place;
  readonly id: string;
  readonly name?: string;
  readonly start?: Moment;
  /** A contract date, which costs as a task's deadline does. */
  readonly due?: Moment;
  /** What its delay counts for beside that of other projects. */
  readonly weight?: number;
  /** Progress is reported up to here, and no other work can be done before. */
  readonly statusDate?: Moment;
  /** The day on which its file was exported, if that is known. */
  readonly savedOn?: Day;
  readonly calendar?: PlanCalendar;
  /** Summaries too. A task is a summary if another names it as its parent. */
  readonly tasks: readonly PlanTask[];
  /** What it holds from its start to its finish. */
  readonly assignments?: readonly Assignment[];
  readonly rules?: SchedulingRules;
  /** Of its stored dates and its constraints, only one has the waits of an earlier negotiation, so the two differ. */
  readonly datesIncludeWaits?: boolean;
}

/** Where planners' tools differ in how they compute dates. The first choice of each is the default. */
export interface SchedulingRules {
  /** The calendar in which a lag counts. */
  readonly lagCalendar?: "successor" | "predecessor" | "project" | "elapsed";
  /**
   * What a link asks of work that began before its predecessor allowed it.
   *
   * - `actual dates`: the rest of the work waits for the predecessor.
   * - `retained logic`: so do the successors of work that has finished out of sequence.
   * - `progress override`: nothing.
   * - `as stored`: the rest waits only if the file's resume date shows that it does.
   */
  readonly outOfSequence?: "actual dates" | "retained logic" | "progress override" | "as stored";
  /** What is left of a lag from the start of work under way counts from when that work resumes. */
  readonly startLagFromResume?: boolean;
  /** Links and earliest dates may put a task before the project's start. */
  readonly allowsWorkBeforeStart?: boolean;
  /** Work that is as late as possible uses its total float, and so delays its successors. By default, its free float. */
  readonly lateWorkUsesTotalFloat?: boolean;
  /** The plan's own resources may delay a task only within its total float. */
  readonly levelsWithinFloat?: boolean;
}

/** A length of working time, or of time on the clock if it is `elapsed`. */
export interface Span {
  readonly weeks?: number;
  readonly days?: number;
  readonly minutes?: number;
  readonly elapsed?: boolean;
}

export interface PlanTask {
  readonly at: Place;
  readonly id: string;
  readonly name?: string;
  /** The id of its project, where the file has several. */
  readonly project?: string;
  readonly parent?: string;
  /** Its row number, by which other files may name it. */
  readonly row?: number;
  /** Its key in the tool's database, by which other files may name it too. */
  readonly key?: string;
  /** Without one, it lasts from its stored start to its stored finish. */
  readonly duration?: Span;
  readonly links: readonly PlanLink[];
  readonly assignments: readonly Assignment[];
  readonly constraints: readonly Constraint[];
  /** In a plan without dates: it starts no earlier than this long after its project. */
  readonly offset?: Span;
  readonly progress?: Progress;
  readonly calendar?: PlanCalendar;
  /** The dates that the planner's tool has computed. `resume` is there if the progress has another. */
  readonly stored?: Partial<Times>;
  /** Why those may differ from what links and constraints give, as words that can follow "because". */
  readonly whyDatesDiffer?: string;
  readonly externalLinks?: readonly ExternalLink[];
  /** Whether the calendars of its resources count beside its own (the default), in place of it, or not at all. */
  readonly resourceCalendars?: "also" | "instead" | "ignored";
  /** It lasts until its resources have done their work, and its own duration is only a result. */
  readonly lastsAsAssignments?: boolean;
  /** The gaps of a split task, at its stored dates. */
  readonly gaps?: readonly Interval[];
  /** Those that an earlier negotiation gave it, in order. Its stored dates include them, and its work does not. */
  readonly pauses?: readonly Interval[];
  /** The ids of those who have begun it, one for each place of its choices. */
  readonly people?: readonly string[];
  /** From 0 to 1000. */
  readonly priority?: number;
  /** Levelling does not delay it. */
  readonly isNotLevelled?: boolean;
  readonly asLateAsPossible?: boolean;
  readonly interruptible?: boolean;
  /** Its duration is its effort over its units, so a part-timer who is chosen for it takes longer. */
  readonly sharesEffort?: boolean;
  /** A milestone that waits for the next working moment. Others lie at the moment that drives them. */
  readonly isStartMilestone?: boolean;
  /** It is left out, and its successors follow its predecessors. On a summary, this holds for all under it. */
  readonly inactive?: boolean;
  /** It takes its dates from the tasks that it is linked with, or from all the others under its parent. */
  readonly levelOfEffort?: "links" | "parent";
}

export interface PlanLink {
  readonly predecessor: string;
  readonly type: LinkType;
  /** A `share` is one of the predecessor's duration. */
  readonly lag: Span | { readonly share: number; readonly elapsed?: boolean };
  readonly maxLag?: Span;
}

export interface LeafLink extends PlanLink {
  readonly lag: Span;
  /** It stands for links through inactive tasks. */
  readonly implied?: boolean;
}

/** A task that is no summary, with the links and constraints that it inherits. */
export interface Leaf extends PlanTask {
  readonly links: readonly LeafLink[];
}

/** A link from a task of another project, which may be in the same file, in another one, or not at hand. */
export interface ExternalLink extends PlanLink {
  readonly project: string;
  /** For a file that does not know the predecessor's id. The row counts if the name fits no task, or several. */
  readonly predecessorName?: string;
  readonly predecessorRow?: number;
  /** For a file that knows only the `key` of the predecessor, and no name of its project. */
  readonly predecessorKey?: string;
  /** The predecessor's dates. They count if its project is not at hand. */
  readonly stored?: Partial<Times>;
}

export interface Constraint {
  /** `typed` is a start that may as well be computed: it counts only where it is later than the links allow. */
  readonly kind: "earliest" | "latest" | "fixed" | "typed";
  readonly of: "start" | "finish";
  readonly moment: Moment;
  /** On top of the moment, for a link from another project. */
  readonly lag?: Span;
  /** The date holds where the links ask for a later one: as `planned`, or `always`, so also after levelling. */
  readonly overridesLinks?: "planned" | "always";
}

export interface Progress {
  /** Without one, it began when it was planned to. */
  readonly start?: Moment;
  readonly finish?: Moment;
  /** From 0 to 1, which is finished. */
  readonly share: number;
  readonly remaining?: Span;
  /** When the remaining work goes on. */
  readonly resume?: Moment;
  /** The work has stopped, so nothing is interrupted if its rest goes on later. */
  readonly isSuspended?: boolean;
}

export interface Assignment {
  readonly resource: PlanResource;
  /** Any of these may take the place of `resource`. */
  readonly alternatives?: readonly PlanResource[];
  readonly units: number;
  /** When the resource works, at the task's stored dates. It overrules `delayMinutes` and `minutes`. */
  readonly period?: Interval;
  /** The shares of its time, from 0 to 1, at which its work begins and ends. */
  readonly part?: { readonly from: number; readonly to: number };
  /** Working minutes from the start of the task's remaining work until the resource begins. */
  readonly delayMinutes?: number;
  /** Working minutes that the resource still has to do. By default, as many as the task. */
  readonly minutes?: number;
}

export interface PlanResource extends Pick<DraftResource, "skills" | "unitOf" | "moveTime" | "moveCost"> {
  readonly at: Place;
  readonly name: string;
  /** Other names that plans use for it. */
  readonly aliases?: readonly string[];
  /** The id that its planner gave it, which is unique in the tool's database: Primavera's resource id. */
  readonly code?: string;
  /** Outside its periods. Undefined if the file does not say. */
  readonly capacity?: number;
  /** A later one overrides an earlier one. */
  readonly periods?: readonly { readonly from?: Moment; readonly to?: Moment; readonly capacity: number }[];
  readonly hourlyRate?: number;
  readonly calendar?: PlanCalendar;
  /** Days off of the resource itself, as against those of its site. They hold for every project that shares it. */
  readonly leave?: readonly Day[];
  /** Its working days and time away, from a table of resources. All work that needs it pauses outside them. */
  readonly workingTime?: PlanCalendar;
  /** The limit that its tool assumes where the file gives none. */
  readonly defaultCapacity?: number;
  /** Its file excludes it from levelling. */
  readonly isNotLevelled?: boolean;
  /** It stays with its project, whatever other files name. */
  readonly local?: boolean;
  readonly units?: readonly DraftUnit[];
}

/** The file with other `resources`. Its assignments get what `replace` gives for theirs. */
export function withResources(
  file: PlanFile,
  resources: readonly PlanResource[],
  replace: (resource: PlanResource) => PlanResource,
): PlanFile {
  const assignmentOf = ({ resource, alternatives, ...rest }: Assignment): Assignment => ({
    ...rest,
    resource: replace(resource),
    alternatives: alternatives?.map(replace),
  });
  const projects = file.projects.map((project) => ({
    ...project,
    assignments: project.assignments?.map(assignmentOf),
    tasks: project.tasks.map((task) => ({ ...task, assignments: task.assignments.map(assignmentOf) })),
  }));
  return { ...file, projects, resources };
}

/** The resources that a file's tasks name. */
export function assignedIn({ projects }: PlanFile): Set<PlanResource> {
  const assignments = projects.flatMap(({ tasks }) => tasks.flatMap((task) => task.assignments));
  return new Set(assignments.flatMap(({ resource, alternatives = [] }) => [resource, ...alternatives]));
}

export function scaleSpan({ weeks = 0, days = 0, minutes = 0, elapsed }: Span, factor: number): Span {
  return { weeks: weeks * factor, days: days * factor, minutes: minutes * factor, elapsed };
}

/** Names that differ in case or spacing alone are one name. */
export function keyOf(name: string): string {
  return name.normalize("NFKC").toLowerCase().replace(/\s+/g, " ").trim();
}

/** What a link from a task that is not scheduled here asks of its successor, by the dates that the file gives that task. */
export function constraintOfLink({ type, lag }: PlanLink, stored: PlanTask["stored"]): Constraint[] {
  const { fromEnd, toEnd: of } = LINK_ENDS[type];
  const moment = stored?.[fromEnd];
  return moment === undefined ? [] : [{ kind: "earliest", of, moment, lag: "share" in lag ? undefined : lag }];
}
