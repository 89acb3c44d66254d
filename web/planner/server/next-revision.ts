// Negotiates the next revision of the open portfolio. How the search ends is kept with the portfolio.
import { messageOf } from "../../../base/text.ts";
import { withRevision } from "../../../run/portfolio/history.ts";
import type { PortfolioRecord } from "../../../run/portfolio/record.ts";
import type { NegotiateOutcome } from "./jobs/negotiate-job.ts";
import type { ReturningProject, RevisionInput } from "./jobs/read-revision.ts";
import { SCHEDULE_NAME } from "./jobs/revision-files.ts";
import { textIn } from "./standing-revision.ts";
import type { Workspace } from "./workspace.ts";

export async function negotiate(workspace: Workspace): Promise<void> {
  const { folder, standing, isOutdated } = workspace;
  requireReady(workspace);
  const outcome = await keepingFailure(workspace, workspace.runner.run("negotiate", revisionInputOf(workspace)));
  if (standing && !isOutdated && outcome.today === standing.revision.today) {
    const stays = `Revision ${standing.revision.number} still stands.`;
    const isBetter = outcome.delayCost < (standing.view.report.schedule.metrics?.delayCost ?? 0);
    if (outcome.wasStopped && !isBetter)
      return tell(workspace, `You stopped the search before it found a better plan. ${stays}`);
    if (!outcome.hasMoved) return tell(workspace, `Nothing has changed, and nothing moves. ${stays}`);
  }
  await workspace.save(withOutcome(workspace, folder.record, outcome));
}

export function revisionInputOf(workspace: Workspace): RevisionInput {
  const { folder, standing, today, reading } = workspace;
  const { name, revisions, draft } = folder.record;
  const returning = (reading.portfolio?.projects ?? []).flatMap(({ id }): ReturningProject[] => {
    for (let later = standing?.revision; later && !later.projects.includes(id); ) {
      const { after, today: until } = later;
      later = revisions.find(({ number }) => number === after);
      if (later?.projects.includes(id)) return [{ id, schedule: textIn(folder, later, SCHEDULE_NAME), until }];
    }
    return [];
  });
  const kept = { standing: standing?.schedule, newBaselines: draft.newBaselines, returning };
  return { inputs: workspace.inputsOfRun(), name, revision: revisions.length + 1, today, ...kept };
}

/** A project must not lose its bookings because its new file is in doubt, or has a fault. */
function requireReady({ folder, reading, standing }: Workspace): void {
  const [arrival] = folder.record.arrivals;
  if (arrival) throw new Error(`say first what is to become of ${arrival.name}`);
  if (reading.portfolio === undefined)
    throw new Error(reading.problem?.message ?? "there is no project to schedule; add a plan");
  const faulty = reading.files.find(({ name, error }) => error && standing?.inputs.uploads.has(name));
  if (faulty)
    throw new Error(`${faulty.name} is part of the schedule, and cannot be read; mend it, undo its drop, or remove it`);
}

export function withOutcome(
  { folder }: Workspace,
  record: PortfolioRecord,
  outcome: NegotiateOutcome,
): PortfolioRecord {
  const { plans, settings, changes, adopted, standing: after } = record.draft;
  const number = record.revisions.length + 1;
  return withRevision(record, `Revision ${number}`, {
    plans,
    settings,
    changes,
    adopted: adopted.concat(outcome.adopted ?? []),
    number,
    after,
    savedAt: Date.now(),
    today: outcome.today,
    projects: outcome.projects,
    wasStopped: outcome.wasStopped || undefined,
    files: [...outcome.files].map(([name, bytes]) => ({ name, hash: folder.add(bytes), bytes: bytes.length })),
    notes: folder.add(JSON.stringify(outcome.notes)),
    answers: [],
  });
}

export function tell(workspace: Workspace, text: string, kind: "info" | "failure" = "info"): Promise<void> {
  return workspace.save({ ...workspace.folder.record, notice: { kind, text } });
}

export async function keepingFailure<Outcome>(workspace: Workspace, search: Promise<Outcome>): Promise<Outcome> {
  try {
    return await search;
  } catch (error) {
    await tell(workspace, messageOf(error), "failure");
    throw error;
  }
}
