// `--settings`: the file that the planner's page saves.
import type { Command } from "commander";
import { readSettingsFile } from "../../formats/settings/file.ts";
import type { SettingsFile } from "../../formats/settings/schema.ts";
import { negotiationOf } from "../../web/planner/server/negotiation-settings.ts";

/** The limits are one choice: either of them on the command line sets aside both of the file's. */
const LIMITS = ["rounds", "timeLimit"];

export function addSettingsOption(command: Command): Command {
  return command
    .option("--settings <file>", "corrections, priorities and options, as entente open saves them", readSettingsFile)
    .hook("preAction", takeNegotiation);
}

/** Gives the file's values to those options of the command that the user has not given. */
function takeNegotiation(command: Command): void {
  const file = command.opts<{ settings?: SettingsFile }>().settings;
  if (file === undefined) return;
  negotiationOf(file);
  const isGiven = (name: string) => command.getOptionValueSource(name) === "cli";
  for (const [name, value] of Object.entries(file.settings.negotiation)) {
    const isTaken = command.options.some((option) => option.attributeName() === name);
    if (isTaken && !(LIMITS.includes(name) ? LIMITS : [name]).some(isGiven))
      command.setOptionValueWithSource(name, value, "config");
  }
  // The files that `--format` writes count their dates from it.
  if (!isGiven("start")) command.setOptionValueWithSource("start", file.settings.reading.start, "config");
}
