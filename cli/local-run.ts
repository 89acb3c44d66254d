// What `solve` and `simulate` have in common: their options, their message log and their schedule file.
import { type Command, Option } from "commander";
import { formatScheduleFile } from "../formats/schedule-file.ts";
import type { Portfolio } from "../model/portfolio.ts";
import { MessageLog } from "../monitor/message-log.ts";
import type { Settings } from "../protocol/negotiation.ts";
import { interruptionSignal } from "./interruption.ts";
import type { MarketOptions, Solution } from "./launch/local-market.ts";
import { addNegotiationOptions, type NegotiationFlags, settingsOf } from "./negotiation-options.ts";
import { busOption, natsUrls } from "./options.ts";
import type { OutputFolder } from "./output-folder.ts";
import { formatOption, type PlanFormat } from "./plan-files.ts";
import { addReadingOptions, type ReadingFlags } from "./reading.ts";
import { describeProgress, showStatus, warn } from "./terminal.ts";

export interface LocalFlags extends NegotiationFlags, ReadingFlags {
  readonly out?: string;
  readonly bus?: "nats" | "memory";
  readonly nats?: string[];
  readonly json?: boolean;
  readonly logMessages: "summary" | "all";
  readonly format?: PlanFormat[];
}

export function addLocalOptions(command: Command): Command {
  command
    .addOption(busOption())
    .option("--nats <urls>", "use this NATS server or cluster instead of starting a private one", natsUrls)
    .option("--json", "print schedule.json instead of the table")
    .addOption(
      new Option("--log-messages <which>", "all also keeps the tentative search rounds in messages.jsonl")
        .choices(["summary", "all"])
        .default("summary"),
    )
    .addOption(formatOption());
  return addReadingOptions(addNegotiationOptions(command));
}

export function localSettingsOf(flags: LocalFlags, command: Command): Settings {
  if (flags.nats !== undefined && flags.bus === "memory") command.error("error: --nats cannot go with --bus memory");
  if (flags.format !== undefined && flags.out === undefined) command.error("error: --format needs --out");
  return settingsOf(flags, command);
}

/** Runs the action with progress on the terminal, and the traffic in the folder's messages.jsonl. */
export async function withMarketOptions<Result>(
  flags: LocalFlags,
  settings: Settings,
  out: OutputFolder | undefined,
  action: (options: MarketOptions) => Promise<Result>,
): Promise<Result> {
  const hadSchedule = out?.has("schedule.json");
  const logFile = out?.openLog("messages.jsonl");
  const log = logFile && new MessageLog(logFile.write);
  showStatus("starting the agents");
  try {
    return await action({
      ...{ settings, bus: flags.bus, natsUrls: flags.nats, signal: interruptionSignal(), onWarning: warn },
      observer: log && {
        receive: (route, payload) => log.record(route, payload),
        includeTentative: flags.logMessages === "all",
      },
      onProgress: (progress) => showStatus(describeProgress(progress)),
    });
  } catch (error) {
    if (hadSchedule) warn(`${out?.pathOf("schedule.json")} is that of an earlier run`);
    throw error;
  } finally {
    showStatus("");
    const fault = logFile?.close();
    if (fault !== undefined) warn(fault);
  }
}

export function scheduleFileOf(
  portfolio: Portfolio,
  solution: Solution,
  { mechanism, objective, seed }: Settings,
): string {
  const { bus, rounds, figures, tables, metrics } = solution;
  return formatScheduleFile(portfolio, solution, metrics, { mechanism, objective, bus, seed, rounds, figures, tables });
}
