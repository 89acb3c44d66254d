import { Command } from "commander";
import type { SourceFile } from "../../formats/original/source.ts";
import { readPortfolio } from "../../formats/read-portfolio.ts";
import { readScheduleFile } from "../../formats/schedule-file.ts";
import { InputError } from "../../model/errors.ts";
import { EventError } from "../../model/event.ts";
import type { Portfolio } from "../../model/portfolio.ts";
import { entriesOf } from "../../model/progress.ts";
import { SlotFormat } from "../../model/slot-format.ts";
import { quote } from "../../model/text.ts";
import { LiveState } from "../../monitor/live/live-state.ts";
import { pageAddressOf, type WatchFlags } from "../../run/live-page-options.ts";
import { requireSuited } from "../../run/outcome.ts";
import { RunFolder } from "../../run/output/run-folder.ts";
import type { Step } from "../../run/revisions.ts";
import { solvePortfolio } from "../../run/solve-portfolio.ts";
import { watchPortfolio } from "../../run/watch-portfolio.ts";
import {
  addLocalOptions,
  type LocalFlags,
  localSettingsOf,
  printSolution,
  withMarketOptions,
} from "../options/local-run.ts";
import { FILES_HELP, readOptionsOf } from "../options/reading.ts";
import { timeOptionsIn } from "../options/time.ts";
import { addWatchOptions } from "../options/watch.ts";
import { warn } from "../output/terminal.ts";

interface SolveFlags extends LocalFlags, WatchFlags {
  readonly from?: string;
  readonly now?: string;
}

export function solveCommand(): Command {
  const command = new Command("solve")
    .description("start one agent for each project and shared resource, and let them negotiate a schedule")
    .argument("<file...>", FILES_HELP)
    .option("--out <dir>", "write schedule.json, report.html and messages.jsonl there")
    .option("--from <schedule>", "replan from this schedule.json; the files may have changed since")
    .option("--now <slot>", "the current slot or date: what began before it stays (default: that of --from, or 0)")
    .addHelpText("after", "\nExample:\n  entente solve examples/riverside/*.yaml --out out")
    .action(solve);
  return addWatchOptions(addLocalOptions(command), "serve a live page, and keep the agents for it until Ctrl-C");
}

async function solve(files: string[], flags: SolveFlags, command: Command): Promise<void> {
  const settings = localSettingsOf(flags, command);
  const sources: SourceFile[] = [];
  const portfolio = readPortfolio(files, { ...readOptionsOf(flags), onSource: (source) => sources.push(source) });
  const now = timeOptionsIn(portfolio.calendar).start("--now", flags.now);
  const past = flags.from === undefined ? { now } : readEarlier(flags.from, now, portfolio);
  requireSuited(portfolio, settings);
  const out = flags.out === undefined ? undefined : new RunFolder(flags.out, files, portfolio, { ...flags, sources });
  const liveState = flags.watch ? new LiveState(portfolio) : undefined;
  const deliver = ({ portfolio, solution }: Pick<Step, "portfolio" | "solution">) => {
    if (solution === undefined) return;
    try {
      out?.save(portfolio, solution, flags.watch);
    } finally {
      printSolution(flags, portfolio, solution);
    }
  };
  await withMarketOptions(flags, settings, { out, liveState }, async (options) =>
    liveState === undefined
      ? deliver({ portfolio, solution: await solvePortfolio(portfolio, { ...options, ...past }) })
      : watchPortfolio(portfolio, { ...options, ...past }, { address: pageAddressOf(flags, 0), liveState }, deliver),
  );
}

/** Checks what the agents would find wrong with it, before any of them starts. */
function readEarlier(path: string, slot: number | undefined, { projects, calendar }: Portfolio) {
  const format = new SlotFormat(calendar);
  const earlier = readScheduleFile(path);
  const { now: made = 0 } = earlier;
  const now = slot ?? made;
  if (now < made)
    throw new InputError(
      path,
      undefined,
      format.withDates(`it was made in slot ${made}, so --now cannot be ${format.start(now)}`),
    );
  if (!earlier.projects.some(({ id }) => projects.some((project) => project.id === id)))
    throw new InputError(path, undefined, "it has none of the portfolio's projects");
  for (const schedule of earlier.projects) {
    const project = projects.find(({ id }) => id === schedule.id);
    const place = `project ${quote(schedule.id)}`;
    const odd = schedule.activities.find(
      ({ start, finish }, index, all) =>
        start < 0 || finish < start || all.findIndex(({ id }) => id === all[index]?.id) < index,
    );
    if (odd !== undefined)
      throw new InputError(path, place, `activity ${quote(odd.id)} is listed twice, or has impossible times`);
    if (project === undefined) warn(`${path}: ${place} is not in the portfolio, and counts as withdrawn`);
    try {
      if (project !== undefined) entriesOf(project, schedule, now);
    } catch (error) {
      throw error instanceof EventError ? new InputError(path, place, format.withDates(error.message)) : error;
    }
  }
  return { earlier, now };
}
