import { Command } from "commander";
import { LiveState } from "../../monitor/live/live-state.ts";
import { pageAddressOf, type WatchFlags } from "../../run/live-page-options.ts";
import { requireSuited } from "../../run/outcome.ts";
import type { Step } from "../../run/replans/revisions.ts";
import { solvePortfolio } from "../../run/solve-portfolio.ts";
import { watchPortfolio } from "../../run/watch-portfolio.ts";
import { agreedIn } from "../options/agreed.ts";
import type { EarlierFlags } from "../options/earlier.ts";
import { NOW_HELP, readWithEarlier } from "../options/earlier.ts";
import { addLocalOptions, type LocalFlags, LocalRun } from "../options/local-run.ts";
import { FILES_HELP } from "../options/reading.ts";
import { addWatchOptions } from "../options/watch.ts";

type SolveFlags = LocalFlags & EarlierFlags & WatchFlags;

export function solveCommand(): Command {
  const command = new Command("solve")
    .description("start one agent for each project and shared resource, and let them negotiate a schedule")
    .argument("<file...>", FILES_HELP)
    .option("--out <dir>", "write schedule.json, report.html and messages.jsonl there")
    .option("--from <schedule>", "replan from this schedule.json; the files may have changed since")
    .option("--now <slot>", NOW_HELP)
    .addHelpText("after", "\nExample:\n  entente solve examples/riverside/*.yaml --out out")
    .action(solve);
  return addWatchOptions(addLocalOptions(command), "serve a live page, and keep the agents for it until Ctrl-C");
}

async function solve(files: string[], flags: SolveFlags, command: Command): Promise<void> {
  const run = new LocalRun(flags, command);
  const { portfolio, ...replan } = readWithEarlier(files, run, flags);
  const given = { ...replan, agreed: agreedIn(flags, portfolio) };
  requireSuited(portfolio, run.settings);
  const out = run.openFolder(files, portfolio);
  const liveState = flags.watch ? new LiveState(portfolio) : undefined;
  const deliver = ({ portfolio, solution }: Pick<Step, "portfolio" | "solution">) => {
    if (solution === undefined) return;
    try {
      out?.save(portfolio, solution, flags.watch);
    } finally {
      run.print(portfolio, solution);
    }
  };
  await run.negotiate(async (market) => {
    const options = { ...market, ...given };
    if (liveState) await watchPortfolio(portfolio, options, { address: pageAddressOf(flags, 0), liveState }, deliver);
    else deliver({ portfolio, solution: await solvePortfolio(portfolio, options) });
  }, liveState);
}
