// What the server of `entente open` tells its page. Times are dates, or slots where there is no calendar.

import type { RunSettings } from "../../formats/settings/schema.ts";
import type { PlanChanges } from "../../model/plan/plan-changes.ts";
import type { WhatIfResult } from "../../model/schedule/what-if.ts";
import type { Calendar } from "../../model/time/calendar/calendar.ts";
import type { ReportData } from "../../monitor/report/data.ts";
import type { Progress } from "../../protocol/messages/negotiation.ts";
import type { Decisions } from "./correction.ts";
import type { RegisterFacts } from "./register.ts";

/** The choices that the page offers. They never change. */
export interface PlannerChoices {
  readonly mechanisms: readonly { readonly name: string; readonly objectives: readonly string[] }[];
  readonly meanings: readonly string[];
}

export interface ColumnView {
  readonly header: string;
  /** How a correction refers to it. */
  readonly label: string;
  readonly examples: readonly string[];
  readonly meaning?: string;
  readonly reason: string;
  readonly isAmbiguous: boolean;
}

export interface FileView {
  /** It stays from week to week. */
  readonly name: string;
  /** The name under which it was last dropped, and when. */
  readonly givenName?: string;
  readonly savedAt?: number;
  /** Its format and counts, if it is a planner's file. */
  readonly summary?: string;
  /** With one, the file is left out. */
  readonly error?: string;
  readonly warnings: readonly string[];
  readonly notes: readonly string[];
  readonly tables: readonly { readonly sheet?: string; readonly columns: readonly ColumnView[] }[];
}

export interface ProjectView {
  readonly id: string;
  readonly name: string;
  readonly tasks: number;
  readonly start: string;
  readonly finish: string;
  readonly weight: number;
  readonly due: string;
  readonly deadline?: string;
}

export interface TaskView {
  readonly project: string;
  readonly id: string;
  readonly name?: string;
  readonly start: string;
  readonly finish: string;
  readonly after: string;
  readonly needs?: string;
}

export interface ResourceView extends RegisterFacts {
  readonly id: string;
  readonly name: string;
  /** Undefined for a shared one. */
  readonly owner?: string;
  readonly projects: readonly string[];
  /** Outside the `periods`. */
  readonly capacity: number;
  readonly periods: readonly string[];
  readonly peak: number;
  readonly overload?: { readonly length: string; readonly first: string };
}

export interface PortfolioView {
  readonly calendar?: Calendar;
  readonly calendarText?: string;
  readonly projects: readonly ProjectView[];
  readonly resources: readonly ResourceView[];
  /** For how many rounds the agents search, unless the settings say otherwise. */
  readonly usualRounds: number;
}

export interface QuestionView {
  readonly text: string;
  readonly choices: readonly { readonly label: string; readonly decisions: Decisions }[];
}

/** What a project's file has changed since the standing revision. A project that is `new` or `gone` lists no tasks. */
export interface ProjectChanges extends PlanChanges {
  readonly id: string;
  readonly name: string;
  readonly status: "changed" | "new" | "gone";
  /** The resources that it needs, and that the standing revision did not know. */
  readonly unknownResources: readonly string[];
}

export interface Reading {
  readonly changes?: readonly ProjectChanges[];
  readonly files: readonly FileView[];
  /** Undefined while there is no project, or a `problem`. */
  readonly portfolio?: PortfolioView;
  /** A fault of no single file. If it has a `resource`, a capacity for that one mends it, and answers mend `questions`. */
  readonly problem?: {
    readonly message: string;
    readonly resource?: string;
    readonly questions?: readonly QuestionView[];
  };
  /** Those that belong to no file. */
  readonly warnings: readonly string[];
}

export interface Download {
  readonly name: string;
  readonly purpose: string;
  readonly bytes: number;
}

export interface ResultView {
  readonly report: ReportData;
  readonly downloads: readonly Download[];
  readonly warnings: readonly string[];
  /** Empty if no command repeats the revision. */
  readonly command: string;
  /** Whether the command gives this very schedule again, and else why not. */
  readonly repeatability: string;
}

export interface RevisionView {
  readonly number: number;
  /** The revision that it has repaired. */
  readonly after?: number;
  readonly savedAt: number;
  readonly today: string;
  /** What the planner had changed for it. */
  readonly changes: readonly string[];
  readonly wasStopped?: boolean;
}

/** The portfolio that is open. */
export interface KeptView {
  readonly path: string;
  readonly name: string;
  /** In order. */
  readonly revisions: readonly RevisionView[];
  /** The revision that `result` shows. */
  readonly standing?: number;
  /** What the planner has changed since then. */
  readonly changes: readonly string[];
  /** The date, or without dates the slot, as of which the next negotiation plans. Undefined before the first one. */
  readonly today?: string;
  /** What the next undo would take back, and the next redo bring back. */
  readonly undo?: string;
  readonly redo?: string;
  /** Dropped files that may replace one of the `candidates`. Nothing is negotiated until each is answered. */
  readonly arrivals: readonly {
    readonly name: string;
    readonly text: string;
    readonly candidates: readonly string[];
  }[];
  /** How the last search ended, if not with a revision. */
  readonly notice?: { readonly kind: "failure" | "info"; readonly text: string };
}

export interface SavedView {
  readonly path: string;
  readonly name: string;
  readonly savedAt: number;
  readonly files: readonly string[];
  /** The standing one. */
  readonly revision?: number;
  /** Why it cannot be opened. */
  readonly error?: string;
}

export interface PlannerState {
  /** The latest first. */
  readonly saved: readonly SavedView[];
  /** Null until a portfolio is opened, or a file is dropped, which starts one. */
  readonly kept: KeptView | null;
  readonly reading: Reading;
  readonly settings: RunSettings;
  /** What the server is doing. */
  readonly job: {
    readonly kind: "read" | "negotiate" | "whatIf";
    readonly progress?: Progress;
    readonly isStopping?: boolean;
  } | null;
  readonly result: ResultView | null;
  /** Of the what-ifs about this result, in the order in which they were asked. */
  readonly answers: readonly WhatIfResult[];
  /** The files or the settings are no longer those of the result. */
  readonly isOutdated: boolean;
}
