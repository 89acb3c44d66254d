// What a site's agent tells its own page, and what the page asks of it.
import * as z from "zod";
import type { ReportData } from "../../monitor/report/data.ts";

const finish = z.int().nullable();
/** Such as "3 days later", in the calendar of the project or the task. */
const shift = z.string().optional();
const names = z.array(z.string());

/** What a change would do. Of other projects, a site learns only whether any would be later. */
export const effectSchema = z.strictObject({
  othersDelayed: z.boolean(),
  needsApproval: z.boolean(),
  /** In a market that settles: what the site would pay for this revision. */
  pays: z.number().optional(),
  project: z
    .strictObject({
      /** Its finish in the standing revision. */
      before: finish,
      finish,
      shift,
      moved: z.array(
        z.strictObject({ activity: z.string(), name: z.string().optional(), from: z.int(), to: z.int(), shift }),
      ),
      /** Running tasks that would start again. */
      restarted: names,
      added: names,
      removed: names,
      edited: z.array(z.strictObject({ name: z.string(), what: z.string() })),
    })
    .optional(),
  /** Of a resource: the periods in which a project would have other units. */
  rebooked: z
    .array(z.strictObject({ project: z.string(), from: z.int(), to: z.int(), before: z.number(), after: z.number() }))
    .optional(),
});
export type Effect = z.infer<typeof effectSchema>;

export interface PreviewView extends Effect {
  /** The page commits it by this. */
  readonly id: string;
  readonly title: string;
  /** Another revision has come since. */
  readonly isOutdated?: boolean;
}

/** It is shown for as long as it is true. */
export interface Notice {
  readonly text: string;
  readonly action?: "withdraw" | "dismiss";
}

/** What the pages of a project and of a resource have in common. */
export interface AgentPageState {
  readonly name: string;
  readonly notices: readonly Notice[];
  readonly preview: PreviewView | null;
  /** A request of the page is being negotiated. */
  readonly isBusy: boolean;
  /** The agent is connected, and no earlier change waits for approval. */
  readonly takesChanges: boolean;
}

/** What must be answered before an uploaded plan can be previewed. */
export interface QuestionsView {
  readonly id: string;
  readonly file: string;
  readonly questions: readonly {
    readonly text: string;
    readonly choices: readonly string[];
    readonly usual?: number;
  }[];
}

export interface SiteState extends AgentPageState {
  /** The name of the plan's file. */
  readonly planFile: string;
  /** Of the standing revision. */
  readonly report: ReportData | null;
  readonly revisions: readonly { readonly revision: number; readonly savedAt: number }[];
  readonly downloads: readonly { readonly name: string; readonly purpose: string; readonly bytes: number }[];
  /** Those of the preview. */
  readonly reports: readonly ProgressReport[];
  readonly questions: QuestionsView | null;
}

const reportSchema = z.strictObject({
  kind: z.enum(["start", "finish", "overrun"]),
  activity: z.string(),
  /** A date or a slot; for an overrun, a length such as `3d`. */
  value: z.string().trim(),
});
export type ProgressReport = z.infer<typeof reportSchema>;
export const reportsSchema = z.strictObject({ reports: z.array(reportSchema).min(1) });

/** The index of a choice for each question. */
export const choicesSchema = z.strictObject({ id: z.string(), choices: z.array(z.int()) });
