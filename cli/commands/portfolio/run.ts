// `portfolio run`: a week's drop and repair, as on the page.
import { Command } from "commander";
import { InputError } from "../../../base/errors.ts";
import { printable } from "../../../base/text.ts";
import { distinctNames } from "../../../model/schedule/names.ts";
import { Interrupted } from "../../../run/outcome.ts";
import { OutputFolder } from "../../../run/output/output-folder.ts";
import { addFile, placeFiles } from "../../../web/planner/server/dropped-files.ts";
import { JobRunner } from "../../../web/planner/server/jobs/job-runner.ts";
import { negotiate } from "../../../web/planner/server/next-revision.ts";
import { Planner } from "../../../web/planner/server/planner.ts";
import { type StandingRevision, ZIP_NAME } from "../../../web/planner/server/standing-revision.ts";
import type { Workspace } from "../../../web/planner/server/workspace.ts";
import { interruptionSignal } from "../../interruption.ts";
import { PORTFOLIO_HELP, pathOfPortfolio, uploadsOf } from "../../options/kept-portfolio.ts";
import { busOption } from "../../options/values.ts";
import { formatTable, left, right } from "../../output/table.ts";
import { print } from "../../output/terminal.ts";

interface RunFlags {
  readonly now?: string;
  readonly out?: string;
  readonly bus?: "nats" | "memory";
}

export function runCommand(): Command {
  return new Command("run")
    .description("take in new files, and repair the standing plan with all that was decided")
    .argument("<portfolio>", PORTFOLIO_HELP)
    .argument("[file...]", "new saves of its plans, or further ones")
    .option("--now <date>", "plan as of this date (default: today, or a later data date of the files)")
    .option("--out <dir>", "write the revision's files there")
    .addOption(busOption())
    .action(run);
}

async function run(which: string, paths: string[], flags: RunFlags): Promise<void> {
  const [path, uploads] = [pathOfPortfolio(which), uploadsOf(paths)];
  const out = flags.out === undefined ? undefined : new OutputFolder(flags.out, paths);
  const planner = new Planner(new JobRunner(flags.bus), path);
  const signal = interruptionSignal();
  signal.addEventListener("abort", () => planner.runner.stop());
  try {
    await planner.open(path);
    await planner.change(async (workspace) => {
      for (const upload of uploads) await addFile(workspace, upload);
      await placeFiles(workspace);
      requireNoDoubt(workspace);
      if (flags.now !== undefined) await workspace.setToday(flags.now);
      if (signal.aborted) throw new Interrupted();
      await negotiate(workspace);
      const { standing, folder } = workspace;
      if (standing === undefined) return;
      for (const [name, bytes] of standing.files) if (name !== ZIP_NAME) out?.replace(name, bytes);
      print(folder.record.notice?.text ?? summaryOf(standing));
    });
  } catch (error) {
    const isRefusal = error instanceof Error && error.name === "Error";
    throw isRefusal ? new InputError(path, undefined, error.message) : error;
  } finally {
    await planner.runner.close();
  }
}

/** A script cannot answer, and must not get a plan without one of its files. */
function requireNoDoubt({ folder: { path, record }, reading: { files, problem } }: Workspace): void {
  const doubts = [
    ...record.arrivals.map(({ name, question }) => `${name}: ${question?.text}`),
    ...files.flatMap(({ name, error }) => (error === undefined ? [] : `${name}: ${error}`)),
    ...(problem?.questions?.map(({ text }) => text) ?? (problem ? [problem.message] : [])),
  ];
  if (doubts.length === 0) return;
  const lead = "the files are saved, and nothing is negotiated; settle this with entente open --dir";
  throw new InputError(path, undefined, [lead, ...doubts.map((text) => `  ${printable(text)}`)].join("\n"));
}

function summaryOf({ revision, view }: StandingRevision): string {
  const { schedule } = view.report;
  const names = distinctNames(schedule.projects);
  const table = formatTable(schedule.projects, [
    left("project", ({ id }) => names.get(id)),
    left("finish", ({ finish, finishDate }) => finishDate ?? finish ?? "none"),
    left("baseline", ({ baseline }) => baseline?.finishDate ?? baseline?.finish),
    right("tasks moved", ({ moved }) => moved?.length),
  ]);
  const changes = revision.changes.map((text) => `- ${printable(text)}\n`).join("");
  return `Revision ${revision.number}, as of ${revision.today}\n${changes}\n${table}`;
}
