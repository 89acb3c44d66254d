import { Command } from "commander";
import { readPortfolio } from "../formats/read-portfolio.ts";
import { readScheduleFile } from "../formats/schedule-file.ts";
import { checkSchedule } from "../model/feasibility/check.ts";
import { measure } from "../model/metrics.ts";
import { counted } from "../model/text.ts";
import { fileWeightsOption } from "./options.ts";
import { formatSummary } from "./summary.ts";
import { warn } from "./terminal.ts";

export function checkCommand(): Command {
  return new Command("check")
    .description("check a schedule against its portfolio, and list every violation")
    .argument("<file...>", "a portfolio, or project files with a resources file")
    .requiredOption("--schedule <file>", "the schedule.json to check")
    .addOption(fileWeightsOption())
    .addHelpText("after", "\nExample:\n  entente check examples/riverside/*.yaml --schedule out/schedule.json")
    .action(check);
}

function check(files: string[], flags: { schedule: string; fileWeights?: boolean }): void {
  const portfolio = readPortfolio(files, { fileWeights: flags.fileWeights, onWarning: warn });
  const schedule = readScheduleFile(flags.schedule);
  const violations = checkSchedule(portfolio, schedule);
  if (violations.length === 0) {
    process.stdout.write(
      `The schedule is feasible${schedule.now ? ` from slot ${schedule.now} on` : ""}.\n\n${formatSummary(portfolio, { ...schedule, metrics: measure(portfolio, schedule) })}\n`,
    );
    return;
  }
  const list = violations.map((violation) => `- ${violation}\n`).join("");
  process.stdout.write(`The schedule is not feasible: ${counted(violations.length, "violation")}.\n${list}`);
  process.exitCode = 1;
}
