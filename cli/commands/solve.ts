import { Command } from "commander";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import type { SourceFile } from "../../formats/returned/source.ts";
import { LiveState } from "../../monitor/live/live-state.ts";
import { pageAddressOf, type WatchFlags } from "../../run/live-page-options.ts";
import { requireSuited } from "../../run/outcome.ts";
import { RunFolder } from "../../run/output/run-folder.ts";
import type { Step } from "../../run/revisions.ts";
import { solvePortfolio } from "../../run/solve-portfolio.ts";
import { watchPortfolio } from "../../run/watch-portfolio.ts";
import { agreedIn } from "../options/agreed.ts";
import { readEarlier } from "../options/earlier.ts";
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
  const agreed = agreedIn(flags, portfolio);
  requireSuited(portfolio, settings);
  const out =
    flags.out === undefined
      ? undefined
      : new RunFolder(flags.out, files.concat(flags.agreed ?? []), portfolio, { ...flags, sources });
  const liveState = flags.watch ? new LiveState(portfolio) : undefined;
  const deliver = ({ portfolio, solution }: Pick<Step, "portfolio" | "solution">) => {
    if (solution === undefined) return;
    try {
      out?.save(portfolio, solution, flags.watch);
    } finally {
      printSolution(flags, portfolio, solution, sources);
    }
  };
  await withMarketOptions(flags, settings, { out, liveState }, async (options) =>
    liveState === undefined
      ? deliver({ portfolio, solution: await solvePortfolio(portfolio, { ...options, ...past, agreed }) })
      : watchPortfolio(
          portfolio,
          { ...options, ...past, agreed },
          { address: pageAddressOf(flags, 0), liveState },
          deliver,
        ),
  );
}
