// What a report shows.
import type { AdoptedAnswer, WhatIfResult } from "../../model/schedule/what-if.ts";
import type { RevisionSummary } from "./revision.ts";
import type { ReportedSchedule } from "./schedule-data.ts";

export { type RevisionSummary, revisionOf } from "./revision.ts";
export * from "./schedule-data.ts";

/** The history of one negotiation, in seconds from its opening. */
export interface SearchHistory {
  readonly costs: { seconds: number; rounds: number; stage: string; cost: number }[];
  readonly bids: { seconds: number; project: string; finish: number }[];
}

export interface ReportData {
  readonly schedule: ReportedSchedule;
  readonly history?: SearchHistory;
  readonly whatIf?: WhatIfResult;
  readonly adopted?: readonly AdoptedAnswer[];
  /** The last is that of the schedule. */
  readonly revisions: readonly RevisionSummary[];
}

/** What `entente bench` compares: a mean delay for each row and method, where there is one. */
export interface ComparisonData {
  readonly methods: readonly string[];
  readonly rows: readonly {
    readonly label: string;
    readonly instances: number;
    readonly delays: readonly (number | null | undefined)[];
  }[];
  readonly notes: readonly string[];
}
