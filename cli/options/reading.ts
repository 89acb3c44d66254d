// The options of every command that reads a portfolio.

import { type Command, InvalidArgumentError, Option } from "commander";
import { counted } from "../../base/text.ts";
import { parseIsoMoment } from "../../formats/import/dated/spans/moments.ts";
import type { PlanOptions, ReadOptions } from "../../formats/import/read-options.ts";
import type { SettingsFile } from "../../formats/settings/schema.ts";
import { splitList, unquote } from "../../formats/sheets/cells/list-text.ts";
import { COLUMN_MEANINGS } from "../../formats/sheets/headers/vocabulary.ts";
import { isEncoding } from "../../formats/text/code-page.ts";
import { printWarning, warn } from "../../run/standard-error.ts";
import { addSettingsOption } from "./settings-file.ts";
import { accepting, repeated } from "./values.ts";

export interface ReadingFlags extends Omit<PlanOptions, "sheets"> {
  readonly sheet?: string[];
  readonly fileWeights?: boolean;
  readonly settings?: SettingsFile;
}

/** These commands set up sites. A site reads its own files alone, and its agent.json keeps no corrections. */
const WITHOUT_SETTINGS = ["init", "create", "join", "agent"];

export const FILES_HELP =
  "plans in MS Project XML, XER, xlsx, CSV or YAML (with MPXJ also .mpp, P6 XML, .gan, .pp), and any shared resources";

/** Add these after the command's other options, which would else be listed under "Reading" too. */
export function addReadingOptions(command: Command): Command {
  command
    .optionsGroup("Reading:")
    .option(
      "--columns <meaning=header,...>",
      "for headers that Entente does not know, such as duration=Effort",
      columns,
    )
    .option("--sheet <name>", "the sheet with the tasks; repeat it for more", repeated)
    .option("--encoding <name>", "of files that are not in Unicode, such as windows-1250", encoding)
    .addOption(new Option("--date-order <order>", "for dates like 01/02/2027").choices(["dmy", "mdy"]))
    .option("--slot <length>", "such as 1d, 2h or 30min (default: the longest that keeps the tasks true)")
    .option("--start <date>", "when plans without dates begin, such as 2027-03-01", date)
    .option("--relax", "take fixed dates as earliest ones, and let work under way be interrupted")
    .option("--hard-deadlines", "accept no schedule that misses a plan's deadline (default: a miss has a cost)")
    .option(
      "--level <name,...>",
      "the plans' resources whose limits hold, or all, or none (default: those whose limits seem meant)",
      (text, earlier: string[] = []) => [...earlier, ...splitList(text, ",")],
    )
    .option("--same <name,name>", "names of one resource; repeat it for more resources", names)
    .option("--not-same <name,name>", "resources, or projects, that only look alike; repeat it for more", names)
    .option(
      "--leave-out <project,...>",
      "projects that are not scheduled, such as older saves of a job",
      (text, earlier: string[] = []) => [...earlier, ...namesIn(text)],
    )
    .option("--file-weights", "weigh each benchmark project's delay by its file's tardiness cost, instead of 1");
  return WITHOUT_SETTINGS.includes(command.name()) ? command : addSettingsOption(command);
}

export function planOptionsOf(flags: ReadingFlags): PlanOptions {
  const { columns, sheet, encoding, dateOrder, slot, start, relax, hardDeadlines, level, same, notSame, leaveOut } =
    flags;
  return {
    columns,
    sheets: sheet,
    encoding,
    dateOrder,
    slot,
    start,
    relax,
    hardDeadlines,
    level,
    same,
    notSame,
    leaveOut,
  };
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

function namesIn(text: string): string[] {
  return splitList(text, ",").map((name) => (name.startsWith('"') ? (unquote(name)?.name ?? name) : name));
}

function names(text: string, earlier: string[][] = []): string[][] {
  if (namesIn(text).length < 2) throw new InvalidArgumentError("Give two names or more, apart by commas.");
  return [...earlier, namesIn(text)];
}

const encoding = accepting(isEncoding, "Give a name such as windows-1252, cp1251 or shift_jis.");
const date = accepting(
  (text) => text.length === 10 && parseIsoMoment(text) !== undefined,
  "Give a date such as 2027-03-01.",
);
