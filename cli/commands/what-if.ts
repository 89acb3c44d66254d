import { Command, InvalidArgumentError } from "commander";
import { InputError } from "../../base/errors.ts";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { parseScheduleFile } from "../../formats/results/schedule-reader.ts";
import { adoptionFileOf, formatWhatIfFile, WHAT_IF_FILE } from "../../formats/results/what-if-file.ts";
import { NO_SETTINGS } from "../../formats/settings/schema.ts";
import { readTextFile } from "../../formats/text/text-file.ts";
import { checkSchedule } from "../../model/check/check.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import { priorityOf } from "../../model/plan/terms.ts";
import { inCalendar } from "../../model/schedule/in-calendar.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import { OutputFolder } from "../../run/output/output-folder.ts";
import { saveReport } from "../../run/output/report-file.ts";
import { scheduleFileOf } from "../../run/output/run-folder.ts";
import { type WhatIf, whatIf } from "../../run/replans/what-if.ts";
import { type Change, decisionsOf } from "../../run/replans/what-if-change.ts";
import { solvePortfolio } from "../../run/solve-portfolio.ts";
import { applyCorrection } from "../../web/planner/server/apply-correction.ts";
import { agreedIn } from "../options/agreed.ts";
import type { EarlierFlags } from "../options/earlier.ts";
import { NOW_HELP, readWithEarlier } from "../options/earlier.ts";
import { addMarketOptions, type LocalFlags, LocalRun } from "../options/local-run.ts";
import { FILES_HELP, readOptionsOf } from "../options/reading.ts";
import { timeOptionsIn } from "../options/time.ts";
import { repeated } from "../options/values.ts";
import { formatWhatIf } from "../output/what-if.ts";
import { readSearchHistory } from "./report.ts";

/** Of the time limit, for the standing schedule if there is none yet. It counts towards the whole answer's time. */
const FIRST_SHARE = 0.4;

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
    .option(
      "--out <dir>",
      `write ${WHAT_IF_FILE} there, with the schedule of each answer, the standing one and a report`,
    )
    .option("--json", `print ${WHAT_IF_FILE} instead of the table`)
    .addHelpText("after", "\nExample:\n  entente what-if examples/riverside/*.yaml --capacity crane=+1")
    .action(answer);
  return addMarketOptions(command);
}

async function answer(files: string[], flags: WhatIfFlags, command: Command): Promise<void> {
  const run = new LocalRun(flags, command);
  const { portfolio, earlier, now } = readWithEarlier(files, run, flags);
  const given = flags.from === undefined ? undefined : standingScheduleOf(flags.from, portfolio);
  const changes = changesOf(flags, portfolio);
  const agreed = agreedIn(flags, portfolio);
  const read = readerOf(files, flags, portfolio);
  // Faults of the question show before the first search.
  const hasFurther = flags.add !== undefined;
  const whole = hasFurther ? read([], true).portfolio : portfolio;
  for (const change of changes) decisionsOf(change, change.kind === "priority" ? whole : portfolio, now ?? 0);
  const out = flags.out === undefined ? undefined : new OutputFolder(flags.out, [...files, ...(flags.add ?? [])]);

  const { text, result, adoptables } = await run.negotiate(async (options) => {
    const solve = async () => {
      const { timeLimitMs } = options.settings;
      const settings = { ...options.settings, timeLimitMs: timeLimitMs && FIRST_SHARE * timeLimitMs };
      const solution = await solvePortfolio(portfolio, { ...options, settings, earlier, now, agreed });
      return { standing: solution, text: scheduleFileOf(portfolio, solution, run.sources) };
    };
    const { standing, text } = given ?? (await solve());
    return { text, ...(await whatIf({ read, standing, changes, hasFurther }, { ...options, now, startedAt: 0 })) };
  });
  const json = formatWhatIfFile(result, portfolio.calendar);
  process.stdout.write(flags.json ? json : `${formatWhatIf(result, portfolio)}\n`);
  if (out === undefined) return;
  out.replace("schedule.json", text);
  out.replace(WHAT_IF_FILE, json);
  for (const [index, each] of adoptables.entries())
    out.replace(adoptionFileOf(index), scheduleFileOf(each.portfolio, each.schedule, run.sources));
  saveReport(out, text, given && (await readSearchHistory(out.folder)));
}

/** A saving means nothing if the schedule that it counts from is not one of these files. */
function standingScheduleOf(path: string, portfolio: Portfolio) {
  const file = readTextFile(path);
  const standing = inCalendar(parseScheduleFile(file), portfolio.calendar);
  const [violation] = checkSchedule(portfolio, standing);
  if (violation === undefined) return { standing, text: file.text };
  const fault = new SlotFormat(portfolio.calendar).withDates(violation);
  throw new InputError(path, undefined, `it does not fit the files: ${fault}; replan it first with solve --from`);
}

/** A trial reads the files as `solve --from` would, with its decisions among the settings. */
function readerOf(files: readonly string[], flags: WhatIfFlags, standing: Portfolio): WhatIf["read"] {
  const { add = [] } = flags;
  const options = readOptionsOf(flags);
  const { path, settings } = options.settings ?? { path: "the what-if", settings: NO_SETTINGS };
  // The standing schedule's files have had their warnings, and a further one has its own once.
  const told = new Set<string>();
  const onWarning = (warning: string) => {
    if (add.some((each) => warning.includes(each)) && told.size < told.add(warning).size) options.onWarning?.(warning);
  };
  return (decisions, withFurther) => {
    const changed = { path, settings: decisions.reduce(applyCorrection, settings) };
    const reading = { ...options, settings: changed, standing, onWarning, onNotes: undefined };
    const portfolio = readPortfolio(withFurther ? [...files, ...add] : files, reading);
    const weights = new Map(
      decisions.flatMap((each) => (each.of === "project" ? [[each.id, each.values.weight]] : [])),
    );
    const agreed = agreedIn(flags, portfolio);
    const termsOf = (id: string, old = priorityOf(agreed ?? [], id)) => ({
      ...old,
      weight: weights.get(id) ?? old.weight,
    });
    return { portfolio, agreed: agreed && portfolio.projects.map(({ id }) => termsOf(id)) };
  };
}

function changesOf(flags: WhatIfFlags, { calendar }: Portfolio): Change[] {
  const { capacity = [], priority = [] } = flags;
  const times = timeOptionsIn(calendar);
  return [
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
}
