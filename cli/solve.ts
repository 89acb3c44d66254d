import { Command, Option } from "commander";
import { readPortfolio } from "../formats/read-portfolio.ts";
import { formatScheduleFile } from "../formats/schedule-file.ts";
import { counted } from "../model/text.ts";
import { MessageLog } from "../monitor/message-log.ts";
import { interruptionSignal } from "./interruption.ts";
import { solvePortfolio } from "./launch/solve-portfolio.ts";
import { addNegotiationOptions, type NegotiationFlags, settingsOf } from "./negotiation-options.ts";
import { busOption, fileWeightsOption, natsUrls } from "./options.ts";
import { requireSuited } from "./outcome.ts";
import { OutputFolder } from "./output-folder.ts";
import { formatSummary } from "./summary.ts";
import { describeProgress, showStatus, warn } from "./terminal.ts";

interface SolveFlags extends NegotiationFlags {
  readonly out?: string;
  readonly bus?: "nats" | "memory";
  readonly nats?: string[];
  readonly json?: boolean;
  readonly logMessages: "summary" | "all";
  readonly fileWeights?: boolean;
}

export function solveCommand(): Command {
  const command = new Command("solve")
    .description("start one agent for each project and shared resource, and let them negotiate a schedule")
    .argument("<file...>", "a portfolio, or project files with a resources file")
    .option("--out <dir>", "write schedule.json and messages.jsonl there")
    .addOption(busOption())
    .option("--nats <urls>", "use this NATS server or cluster instead of starting a private one", natsUrls)
    .option("--json", "print schedule.json instead of the table")
    .addOption(
      new Option("--log-messages <which>", "all also keeps the tentative search rounds in messages.jsonl")
        .choices(["summary", "all"])
        .default("summary"),
    )
    .addOption(fileWeightsOption())
    .addHelpText("after", "\nExample:\n  entente solve examples/riverside/*.yaml --out out")
    .action(solve);
  return addNegotiationOptions(command);
}

async function solve(files: string[], flags: SolveFlags, command: Command): Promise<void> {
  if (flags.nats !== undefined && flags.bus === "memory") command.error("error: --nats cannot go with --bus memory");
  const settings = settingsOf(flags, command);
  const portfolio = readPortfolio(files, { fileWeights: flags.fileWeights, onWarning: warn });
  requireSuited(portfolio, settings);
  const out = flags.out === undefined ? undefined : new OutputFolder(flags.out, files);
  const hadSchedule = out?.has("schedule.json");
  const logFile = out?.openLog("messages.jsonl");
  const log = logFile && new MessageLog(logFile.write);

  showStatus(`starting agents for ${counted(portfolio.projects.length, "project")}`);
  const solution = await solvePortfolio(portfolio, {
    ...{ settings, bus: flags.bus, natsUrls: flags.nats, signal: interruptionSignal(), onWarning: warn },
    observer: log && {
      receive: (route, payload) => log.record(route, payload),
      includeTentative: flags.logMessages === "all",
    },
    onProgress: (progress) => showStatus(describeProgress(progress)),
  })
    .catch((error: unknown) => {
      if (hadSchedule) warn(`${out?.pathOf("schedule.json")} is that of an earlier run`);
      throw error;
    })
    .finally(() => {
      showStatus("");
      const fault = logFile?.close();
      if (fault !== undefined) warn(fault);
    });

  const { mechanism, objective, seed } = settings;
  const { bus, rounds, figures, metrics } = solution;
  const json = formatScheduleFile(portfolio, solution, metrics, { mechanism, objective, bus, seed, rounds, figures });
  try {
    out?.replace("schedule.json", json);
  } finally {
    process.stdout.write(flags.json ? json : `${formatSummary(portfolio, solution, metrics, figures)}\n`);
  }
}
