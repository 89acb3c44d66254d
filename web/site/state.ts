// What a project's agent tells its own page, and what the page asks of it.
import type { ReportData } from "../../monitor/report/data.ts";
import type { Download } from "../planner/state.ts";

export interface SitePreviewView {
  /** The page commits or discards it by this. */
  readonly id: string;
  readonly title: string;
  /** The project's finish in the standing revision, and with the change. */
  readonly before: number | null;
  readonly finish: number | null;
  readonly moved: readonly {
    readonly activity: string;
    readonly name?: string;
    readonly from: number;
    readonly to: number;
  }[];
  readonly restarted: readonly string[];
  readonly pays?: number;
  readonly othersDelayed: boolean;
  readonly needsApproval: boolean;
}

export interface SiteState {
  readonly name: string;
  /** The name of the plan's file. */
  readonly planFile: string;
  /** Of the standing revision. */
  readonly report: ReportData | null;
  readonly revisions: readonly { readonly revision: number; readonly savedAt: number }[];
  readonly downloads: readonly Download[];
  /** What the owner should know, such as that the saved files are refused. */
  readonly notes: readonly string[];
  readonly preview: SitePreviewView | null;
  /** A request of the page is being negotiated. */
  readonly isBusy: boolean;
}

/** `value` is a date or a slot; for an overrun, a length such as `3d`. */
export interface ProgressReport {
  readonly kind: "start" | "finish" | "overrun";
  readonly activity: string;
  readonly value: string;
}
