// What `solve`, `simulate` and `what-if` have in common: their options, and how they show progress and results.

import { type Command, Option } from "commander";
import type { Receiver } from "../../bus/transport.ts";
import type { ReadOptions } from "../../formats/import/read-options.ts";
import type { SourceFile } from "../../formats/returned/source.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { LiveState } from "../../monitor/live/live-state.ts";
import { entryOf } from "../../monitor/log/message-log.ts";
import type { Settings } from "../../protocol/messages/negotiation.ts";
import type { MarketOptions, Solution } from "../../run/local-market.ts";
import type { PlanFormat } from "../../run/output/plan-files.ts";
import { RunFolder, scheduleFileOf } from "../../run/output/run-folder.ts";
import { MOST_SINGLE_PROCESSES } from "../../run/processes/grouping.ts";
import { showStatus, warn } from "../../run/standard-error.ts";
import { interruptionSignal } from "../interruption.ts";
import { formatSummary, headlineOf } from "../output/summary.ts";
import { paragraphs, print, showProgress } from "../output/terminal.ts";
import { agreedOption } from "./agreed.ts";
import { formatOption } from "./format.ts";
import { addNegotiationOptions, type NegotiationFlags, settingsOf } from "./negotiation.ts";
import { addReadingOptions, type ReadingFlags, readOptionsOf } from "./reading.ts";
import { busOption, natsUrls, wholeNumber, within } from "./values.ts";

export interface LocalFlags extends NegotiationFlags, ReadingFlags {
  readonly out?: string;
  readonly agreed?: string;
  readonly bus?: "nats" | "memory";
  readonly nats?: string[];
  readonly processes?: number;
  readonly json?: boolean;
  readonly logMessages: "summary" | "all";
  readonly format?: PlanFormat[];
}

/** Where the agents run, how they negotiate, and how the files are read. */
export function addMarketOptions(command: Command): Command {
  addReadingOptions(addNegotiationOptions(command.addOption(agreedOption())));
  command
    .optionsGroup("Where the agents run:")
    .addOption(busOption())
    .option("--nats <urls>", "use this NATS server or cluster instead of starting a private one", natsUrls)
    .option(
      "--processes <n>",
      `host the agents in so many (default: one each, up to ${MOST_SINGLE_PROCESSES} agents)`,
      within(wholeNumber, 1, 100_000),
    );
  return command;
}

export function addLocalOptions(command: Command): Command {
  command
    .option("--json", "print schedule.json instead of the table")
    .addOption(
      new Option("--log-messages <which>", "all also keeps the tentative search rounds in messages.jsonl")
        .choices(["summary", "all"])
        .default("summary"),
    )
    .addOption(formatOption());
  return addMarketOptions(command);
}

export class LocalRun {
  readonly settings: Settings;
  /** The planners' files that have been read with the options `reading`. */
  readonly sources: SourceFile[] = [];
  readonly reading: ReadOptions;
  private out?: RunFolder;

  constructor(
    private readonly flags: LocalFlags,
    command: Command,
  ) {
    if ((flags.nats ?? flags.processes) !== undefined && flags.bus === "memory")
      command.error(`error: ${flags.nats ? "--nats" : "--processes"} cannot go with --bus memory`);
    if (flags.format !== undefined && flags.out === undefined) command.error("error: --format needs --out");
    const isAgreed = flags.agreed !== undefined || flags.settings?.settings.negotiation.agreedPriorities === true;
    this.settings = settingsOf(flags, command, isAgreed);
    this.reading = { ...readOptionsOf(flags), onSource: (source) => this.sources.push(source) };
  }

  /** The folder of `--out`, if that is given. It records the traffic from now on. */
  openFolder(inputs: readonly string[], portfolio: Portfolio): RunFolder | undefined {
    const { flags, sources } = this;
    if (flags.out !== undefined)
      this.out = new RunFolder(flags.out, inputs.concat(flags.agreed ?? []), portfolio, { ...flags, sources });
    return this.out;
  }

  /** Runs the action with progress on the terminal, and the traffic recorded in the folder and in the live state. */
  async negotiate<Result>(
    action: (options: MarketOptions & { signal: AbortSignal }) => Promise<Result>,
    liveState?: LiveState,
  ): Promise<Result> {
    const { flags, settings, out } = this;
    const receive: Receiver = (route, payload) => {
      const entry = entryOf(route, payload, Date.now());
      out?.record(entry);
      liveState?.take(entry);
    };
    showStatus("starting the agents");
    try {
      return await action({
        settings,
        bus: flags.bus,
        natsUrls: flags.nats,
        processes: flags.processes,
        signal: interruptionSignal(),
        onWarning: warn,
        observer: (out ?? liveState) && { receive, includeTentative: flags.logMessages === "all" },
        onProgress: showProgress,
      });
    } finally {
      showStatus("");
      out?.close();
    }
  }

  print(portfolio: Portfolio, solution: Solution, preface?: string): void {
    showStatus("");
    if (this.flags.json) for (const line of headlineOf(portfolio, solution)) warn(line);
    if (this.flags.json) process.stdout.write(scheduleFileOf(portfolio, solution, this.sources));
    else print(paragraphs(preface, formatSummary(portfolio, solution)));
  }
}
