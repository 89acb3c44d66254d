// What the server of `entente open` tells its page. Times are dates, or slots where there is no calendar.

import type { RunSettings } from "../../formats/settings/schema.ts";
import type { WhatIfResult } from "../../model/schedule/what-if.ts";
import type { Calendar } from "../../model/time/calendar/calendar.ts";
import type { ReportData } from "../../monitor/report/data.ts";
import type { Progress } from "../../protocol/messages/negotiation.ts";
import type { Decisions } from "./correction.ts";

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
  readonly name: string;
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

export interface ResourceView {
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

export interface Reading {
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
  readonly command: string;
  /** Whether the command gives this very schedule again, and else why not. */
  readonly repeatability: string;
}

export interface PlannerState {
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
