import { Command } from "commander";
import { counted } from "../../base/text.ts";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { readScheduleFile } from "../../formats/results/schedule-reader.ts";
import { checkSchedule } from "../../model/check/check.ts";
import { inCalendar } from "../../model/schedule/in-calendar.ts";
import { measure } from "../../model/schedule/metrics.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import { addReadingOptions, FILES_HELP, type ReadingFlags, readOptionsOf } from "../options/reading.ts";
import { formatSummary } from "../output/summary.ts";
import { print } from "../output/terminal.ts";

export function checkCommand(): Command {
  const command = new Command("check")
    .description("check a schedule against its portfolio, and list every violation")
    .argument("<file...>", FILES_HELP)
    .requiredOption("--schedule <file>", "the schedule.json to check")
    .addHelpText("after", "\nExample:\n  entente check examples/riverside/*.yaml --schedule out/schedule.json")
    .action(check);
  return addReadingOptions(command);
}

function check(files: string[], flags: ReadingFlags & { schedule: string }): void {
  const given = readScheduleFile(flags.schedule);
  const portfolio = readPortfolio(files, { ...readOptionsOf(flags), standing: given.now ? given : undefined });
  const schedule = inCalendar(given, portfolio.calendar);
  const format = new SlotFormat(portfolio.calendar);
  const violations = checkSchedule(portfolio, schedule);
  if (violations.length === 0) {
    print(`The schedule is feasible${schedule.now ? ` from ${format.at(schedule.now)} on` : ""}.\n`);
    print(formatSummary(portfolio, { ...schedule, metrics: measure(portfolio, schedule) }));
  } else {
    print(`The schedule is not feasible: ${counted(violations.length, "violation")}.`);
    for (const violation of violations) print(`- ${format.withDates(violation)}`);
    process.exitCode = 1;
  }
}
