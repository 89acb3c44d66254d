// The what-ifs of the open portfolio. Each answer is kept with its revision, and with all that adopting it needs.
import { extname } from "node:path";
import { uniqueName } from "../../../run/output/original-files.ts";
import { withDraft } from "../../../run/portfolio/history.ts";
import { withFile } from "../../../run/portfolio/plans.ts";
import { applyCorrection } from "./apply-correction.ts";
import type { Asked } from "./jobs/what-if-job.ts";
import { keepingFailure, revisionInputOf, tell, withOutcome } from "./next-revision.ts";
import type { KeptAnswer } from "./standing-revision.ts";
import type { Workspace } from "./workspace.ts";

export async function whatIf(workspace: Workspace, given: Asked): Promise<void> {
  const { folder, standing, runner, isOutdated } = workspace;
  if (standing === undefined) throw new Error("there is no schedule to ask about; negotiate first");
  const { revision, inputs, schedule } = standing;
  const today = isOutdated ? revision.today : workspace.today;
  const taken = new Set(revision.plans.map(({ name }) => name.toLowerCase()));
  const asked =
    given.kind === "project" ? { ...given, name: uniqueName(given.name, taken, extname(given.name)) } : given;
  const outcome = await keepingFailure(workspace, runner.run("whatIf", { inputs, standing: schedule, today, asked }));
  if (outcome === undefined) return tell(workspace, "You stopped the what-if, so it has no answer.");
  const adoptions = outcome.adoptions.map(({ upload, ...rest }) => ({
    ...rest,
    file: upload && { name: upload.name, base64: Buffer.from(upload.bytes).toString("base64") },
  }));
  const hash = folder.add(JSON.stringify({ result: outcome.result, today, adoptions } satisfies KeptAnswer));
  const revisions = folder.record.revisions.map((each) =>
    each.number === revision.number ? { ...each, answers: [...each.answers, hash] } : each,
  );
  await workspace.save({ ...folder.record, revisions, notice: undefined });
}

/** The answer's change becomes a decision, and its schedule the next revision. One undo takes both back. */
export async function adopt(workspace: Workspace, choice: { question: number; adoption: number }): Promise<void> {
  const { folder, standing, runner } = workspace;
  const kept = standing?.keptAnswers[choice.question];
  const { answer, corrections = [], file, solution } = kept?.adoptions[choice.adoption] ?? {};
  if (standing === undefined || answer === undefined || solution === undefined)
    throw new Error("the standing revision has no such answer");
  if (workspace.isOutdated || kept?.today !== workspace.today)
    throw new Error("the plans, the decisions or the date have changed since this answer; negotiate, and ask again");
  const { record } = folder;
  const upload = file && { name: file.name, bytes: Buffer.from(file.base64, "base64") };
  const added = upload && { name: upload.name, hash: folder.add(upload.bytes), bytes: upload.bytes.length };
  const { draft } = added ? withFile(record, added, {}) : record;
  const settings = corrections.reduce(applyCorrection, draft.settings);
  const changed = { ...draft, settings, changes: [...answer.description] };
  const input = { ...revisionInputOf(workspace), inputs: workspace.inputsOfRun(changed), answer, solution };
  const { revisions, draft: next } = withOutcome(
    workspace,
    { ...record, draft: changed },
    await runner.run("adopt", input),
  );
  await workspace.save(withDraft({ ...record, revisions }, `Adopted: ${answer.description.join("; ")}`, next));
}
