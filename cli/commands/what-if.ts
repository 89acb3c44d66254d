import { Command, InvalidArgumentError } from "commander";
import { InputError } from "../../base/errors.ts";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { formatWhatIfFile, WHAT_IF_FILE } from "../../formats/results/what-if-file.ts";
import { readTextFile } from "../../formats/text/text-file.ts";
import { checkSchedule } from "../../model/check/check.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Schedule } from "../../model/schedule/schedule.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import { requireSuited } from "../../run/outcome.ts";
import { OutputFolder } from "../../run/output/output-folder.ts";
import { saveReport } from "../../run/output/report-file.ts";
import { scheduleFileOf } from "../../run/output/run-folder.ts";
import { whatIf } from "../../run/replans/what-if.ts";
import { type Change, withChanges } from "../../run/replans/what-if-change.ts";
import { solvePortfolio } from "../../run/solve-portfolio.ts";
import { agreedIn } from "../options/agreed.ts";
import type { EarlierFlags } from "../options/earlier.ts";
import { NOW_HELP, readWithEarlier } from "../options/earlier.ts";
import { addMarketOptions, type LocalFlags, LocalRun } from "../options/local-run.ts";
import { FILES_HELP, readOptionsOf } from "../options/reading.ts";
import { timeOptionsIn } from "../options/time.ts";
import { repeated } from "../options/values.ts";
import { formatWhatIf } from "../output/what-if.ts";
import { readSearchHistory } from "./report.ts";

const NUMBER = String.raw`\d{1,9}(?:\.\d+)?`;
const CAPACITY = new RegExp(String.raw`^(.+)=\s*([+-]?)(${NUMBER})\s*(?:@(.*?)(?:\.\.(.+))?)?$`, "s");
const PRIORITY = new RegExp(String.raw`^(.+)=\s*(${NUMBER})$`, "s");

interface WhatIfFlags extends LocalFlags, EarlierFlags {
  readonly capacity?: RegExpExecArray[];
  readonly priority?: RegExpExecArray[];
  readonly add?: string[];
}

const matching =
  (pattern: RegExp, help: string) =>
  (text: string, earlier: RegExpExecArray[] = []) => {
    const match = pattern.exec(text);
    if (match === null) throw new InvalidArgumentError(help);
    return [...earlier, match];
  };

export function whatIfCommand(): Command {
  const command = new Command("what-if")
    .description("rank the shared resources by what one more unit saves, or say what a named change does")
    .argument("<file...>", FILES_HELP)
    .option("--from <schedule>", "the standing plan's schedule.json (default: negotiate one first)")
    .option("--now <slot>", NOW_HELP)
    .option(
      "--capacity <resource=units>",
      "such as crane=3, crane=+1, or crane=-1@2027-04-05..2027-04-16 for a period",
      matching(CAPACITY, "Give a resource and its units, such as crane=3, crane=+1 or crane=0@2027-04-05..2027-04-16."),
    )
    .option(
      "--priority <project=weight>",
      "the weight of a project's delay, such as flats=5",
      matching(PRIORITY, "Give a project and its weight, such as flats=5."),
    )
    .option("--add <file>", "a further project", repeated)
    .option("--out <dir>", `write ${WHAT_IF_FILE} there, and the standing plan with a report that shows both`)
    .option("--json", `print ${WHAT_IF_FILE} instead of the table`)
    .addHelpText("after", "\nExample:\n  entente what-if examples/riverside/*.yaml --capacity crane=+1")
    .action(answer);
  return addMarketOptions(command);
}

async function answer(files: string[], flags: WhatIfFlags, command: Command): Promise<void> {
  const run = new LocalRun(flags, command);
  const { portfolio, earlier, now = 0 } = readWithEarlier(files, run, flags);
  const given = flags.from && earlier ? standingPlanOf(flags.from, earlier, portfolio) : undefined;
  const changes = changesOf(flags, files, portfolio);
  const agreed = agreedIn(flags, portfolio);
  requireSuited(withChanges(portfolio, changes, now).portfolio, run.settings);
  const out = flags.out === undefined ? undefined : new OutputFolder(flags.out, [...files, ...(flags.add ?? [])]);

  const { text, result } = await run.negotiate(async (options) => {
    const solve = async () => {
      const solution = await solvePortfolio(portfolio, { ...options, now, agreed });
      return { earlier: solution, text: scheduleFileOf(portfolio, solution, run.sources) };
    };
    const { earlier, text } = given ?? (await solve());
    const questions = changes.length > 0 ? changes : [{ kind: "units" } as const];
    return { text, result: await whatIf(portfolio, earlier, questions, { ...options, now, agreed }) };
  });
  const json = formatWhatIfFile(result, portfolio.calendar);
  process.stdout.write(flags.json ? json : `${formatWhatIf(result, new SlotFormat(portfolio.calendar))}\n`);
  if (out === undefined) return;
  out.replace("schedule.json", text);
  out.replace(WHAT_IF_FILE, json);
  saveReport(out, text, given && (await readSearchHistory(out.folder)));
}

/** A saving means nothing if the plan that it counts from is not one of these files. */
function standingPlanOf(path: string, earlier: Schedule, portfolio: Portfolio) {
  const [violation] = checkSchedule(portfolio, earlier);
  if (violation === undefined) return { earlier, text: readTextFile(path).text };
  const fault = new SlotFormat(portfolio.calendar).withDates(violation);
  throw new InputError(path, undefined, `it does not fit the files: ${fault}; replan it first with solve --from`);
}

function changesOf(flags: WhatIfFlags, files: readonly string[], { calendar }: Portfolio): Change[] {
  const { capacity = [], priority = [], add } = flags;
  const times = timeOptionsIn(calendar);
  const changes: Change[] = [
    ...capacity.map(([, resource = "", sign, units, from, to]) => ({
      kind: "capacity" as const,
      resource: resource.trim(),
      ...(sign ? { change: Number(`${sign}${units}`) } : { capacity: Number(units) }),
      from: times.start("--capacity", from || undefined),
      to: times.finish("--capacity", to),
    })),
    ...priority.map(([, project = "", weight]) => ({
      kind: "priority" as const,
      project: project.trim(),
      weight: Number(weight),
    })),
  ];
  if (add === undefined) return changes;
  const options = readOptionsOf(flags);
  // The standing plan's files have had their warnings.
  const onWarning = (warning: string) => add.some((path) => warning.includes(path)) && options.onWarning?.(warning);
  const portfolio = readPortfolio([...files, ...add], { ...options, calendar, onWarning, onNotes: undefined });
  return [{ kind: "projects", portfolio }, ...changes];
}
