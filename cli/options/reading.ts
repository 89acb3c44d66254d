// The options of every command that reads a portfolio.

import { type Command, InvalidArgumentError, Option } from "commander";
import { counted } from "../../base/text.ts";
import { parseIsoMoment } from "../../formats/import/dated/spans/moments.ts";
import type { PlanOptions, ReadOptions } from "../../formats/import/read-options.ts";
import type { SettingsFile } from "../../formats/settings/schema.ts";
import { splitList } from "../../formats/sheets/cells/list-text.ts";
import { COLUMN_MEANINGS } from "../../formats/sheets/headers/vocabulary.ts";
import { isEncoding } from "../../formats/text/code-page.ts";
import { printWarning, warn } from "../output/terminal.ts";
import { addSettingsOption } from "./settings-file.ts";

export interface ReadingFlags extends Omit<PlanOptions, "sheets"> {
  readonly sheet?: string[];
  readonly fileWeights?: boolean;
  readonly settings?: SettingsFile;
}

/** These commands set up sites. A site reads its own files alone, and its agent.json keeps no corrections. */
const WITHOUT_SETTINGS = ["init", "create", "agent"];

export const FILES_HELP =
  "plans in MS Project XML, XER, xlsx, CSV or YAML (with MPXJ also .mpp, P6 XML, .gan, .pp), and any shared resources";

export function addReadingOptions(command: Command): Command {
  const options = [
    new Option(
      "--columns <meaning=header,...>",
      "for headers that Entente does not know, such as duration=Effort",
    ).argParser(columns),
    new Option("--sheet <name>", "the sheet with the tasks; repeat it for more").argParser(
      (name, earlier: string[] = []) => [...earlier, name],
    ),
    new Option("--encoding <name>", "of files that are not in Unicode, such as windows-1250").argParser(encoding),
    new Option("--date-order <order>", "for dates like 01/02/2027").choices(["dmy", "mdy"]),
    new Option("--slot <length>", "such as 1d, 2h or 30min (default: the longest that keeps the tasks true)"),
    new Option("--start <date>", "when plans without dates begin, such as 2027-03-01").argParser(date),
    new Option("--relax", "take fixed dates as earliest ones, and let work under way be interrupted"),
    new Option("--hard-deadlines", "accept no schedule that misses a plan's deadline (default: a miss has a cost)"),
    new Option(
      "--level <name,...>",
      "the plans' resources whose limits hold, or all, or none (default: those whose limits seem meant)",
    ).argParser((text, earlier: string[] = []) => [...earlier, ...splitList(text, ",")]),
    new Option("--file-weights", "weigh each benchmark project's delay by its file's tardiness cost, instead of 1"),
  ];
  for (const option of options) command.addOption(option.helpGroup("Reading:"));
  return WITHOUT_SETTINGS.includes(command.name()) ? command : addSettingsOption(command, "Reading:");
}

export function planOptionsOf(flags: ReadingFlags): PlanOptions {
  const { columns, sheet, encoding, dateOrder, slot, start, relax, hardDeadlines, level } = flags;
  return { columns, sheets: sheet, encoding, dateOrder, slot, start, relax, hardDeadlines, level };
}

export function readOptionsOf(flags: ReadingFlags): ReadOptions {
  const { fileWeights, settings } = flags;
  return { ...planOptionsOf(flags), fileWeights, settings, onWarning: printWarning, onNotes: countNotes };
}

function countNotes({ length }: readonly string[]): void {
  warn(`\`entente inspect\` shows ${counted(length, "routine note")} on how the files were read`);
}

function columns(text: string, earlier: Record<string, string[]> = {}): Record<string, string[]> {
  const result = { ...earlier };
  const meaningOf = (word: string) =>
    COLUMN_MEANINGS.find((each) => each.toLowerCase() === word.toLowerCase().replace(/[\s_-]/g, ""));
  for (const pair of splitList(text, ",")) {
    const [, left = "", right = ""] = /^([^=]+?)\s*=\s*(.+)$/s.exec(pair) ?? [];
    const [meaning, title] = meaningOf(left) ? [meaningOf(left), right] : [meaningOf(right), left];
    if (meaning === undefined)
      throw new InvalidArgumentError(
        `Give pairs like duration=Effort. The meanings are ${COLUMN_MEANINGS.join(", ")}.`,
      );
    result[meaning] = [...(result[meaning] ?? []), title];
  }
  return result;
}

function encoding(name: string): string {
  if (isEncoding(name)) return name;
  throw new InvalidArgumentError("Give a name such as windows-1252, cp1251 or shift_jis.");
}

function date(text: string): string {
  if (text.length === 10 && parseIsoMoment(text) !== undefined) return text;
  throw new InvalidArgumentError("Give a date such as 2027-03-01.");
}
