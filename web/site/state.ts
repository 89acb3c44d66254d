// What a project's agent tells its own page, and what the page asks of it.
import * as z from "zod";
import type { ReportData } from "../../monitor/report/data.ts";
import type { Download } from "../planner/state.ts";

const finish = z.int().nullable();

/** What a change would do to the project. `before` is its finish in the standing revision. */
export const projectPreviewSchema = z.strictObject({
  before: finish,
  finish,
  moved: z.array(z.strictObject({ activity: z.string(), name: z.string().optional(), from: z.int(), to: z.int() })),
  /** The names of running activities that would start again. */
  restarted: z.array(z.string()),
  /** In a market that settles: what it would pay for this revision. */
  pays: z.number().optional(),
});

export interface SitePreviewView extends z.infer<typeof projectPreviewSchema> {
  /** The page commits or discards it by this. */
  readonly id: string;
  readonly title: string;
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

export const progressSchema = z.strictObject({
  kind: z.enum(["start", "finish", "overrun"]),
  activity: z.string(),
  /** A date or a slot; for an overrun, a length such as `3d`. */
  value: z.string().trim(),
});
export type ProgressReport = z.infer<typeof progressSchema>;
