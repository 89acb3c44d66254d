import { Command } from "commander";
import { SystemError } from "../../base/errors.ts";
import { printable } from "../../base/text.ts";
import { readScenario, type ScenarioEvent } from "../../formats/scenario/reader.ts";
import { disruptionOf } from "../../model/schedule/disruption.ts";
import type { Schedule } from "../../model/schedule/schedule.ts";
import { formatAmount } from "../../model/schedule/statement.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import { Interrupted } from "../../run/outcome.ts";
import { playScenario } from "../../run/replans/play-scenario.ts";
import type { Step } from "../../run/replans/revisions.ts";
import { warn } from "../../run/standard-error.ts";
import { agreedIn } from "../options/agreed.ts";
import { addLocalOptions, type LocalFlags, LocalRun } from "../options/local-run.ts";
import { describeChanges } from "../output/project-notes.ts";
import { formatTable, left, right } from "../output/table.ts";
import { formatNumber } from "../output/terminal.ts";

export function simulateCommand(): Command {
  const command = new Command("simulate")
    .description("play a portfolio and timed events through real agents; each event leads to a revision")
    .argument("<scenario>", "a YAML or JSON file that names the portfolio's files and lists the events")
    .option("--out <dir>", "write the last schedule.json, each revision-N.json, report.html and messages.jsonl there")
    .addHelpText("after", "\nExample:\n  entente simulate examples/riverside-scenario.yaml --out out")
    .action(simulate);
  return addLocalOptions(command);
}

async function simulate(path: string, flags: LocalFlags, command: Command): Promise<void> {
  const run = new LocalRun(flags, command);
  const scenario = readScenario(path, run.reading);
  const agreed = agreedIn(flags, scenario.portfolio);
  const out = run.openFolder(scenario.files, scenario.portfolio);
  const format = new SlotFormat(scenario.portfolio.calendar);
  const steps: Step[] = [];
  const onStep = (step: Step) => {
    const { at, event, result, solution, portfolio } = step;
    steps.push(step);
    const reason = "reason" in result ? format.withDates(result.reason) : "it is a repeat";
    if (result.status === "applied" && solution) out?.save(portfolio, solution, true);
    else warn(printable(`${format.at(at)}, ${describe(event)}: nothing changes, as ${reason}`));
  };
  const interrupted = await run.negotiate(async (options) => {
    await playScenario(scenario, { ...options, agreed }, onStep).catch((error: unknown) => {
      if (!(error instanceof Interrupted) || steps.length === 0) throw error;
    });
    return options.signal.aborted;
  });

  const { portfolio, solution } = steps.findLast((step) => step.solution) ?? {};
  if (portfolio === undefined || solution === undefined)
    throw interrupted ? new Interrupted() : new SystemError("no revision was made");
  run.print(portfolio, solution, formatSteps(steps, format));
  process.exitCode = interrupted ? 130 : steps.some(({ result }) => "reason" in result) ? 1 : 0;
}

function describe(event: ScenarioEvent | undefined): string {
  return event === undefined
    ? "plan"
    : [event.kind, event.subject, ...("activity" in event ? [event.activity] : [])].join(" ");
}

function formatSteps(steps: readonly Step[], format: SlotFormat): string {
  const hasValues = steps.some(({ portfolio }) => portfolio.projects.some(({ value }) => value !== undefined));
  const slotsPerDay = format.calendar?.slotsPerDay;
  const movesIn = ({ projects }: Schedule) => projects.flatMap(({ moved = [] }) => moved);
  const notesOn = (step: Step) => {
    const before = steps.slice(0, steps.indexOf(step)).findLast(({ solution }) => solution)?.solution;
    return step.solution ? describeChanges(before, step.solution, format).join("; ") || undefined : step.result.status;
  };
  return formatTable(steps, [
    right(format.timeline ? "date" : "slot", ({ at }) => format.start(at)),
    left("event", ({ event }) => describe(event)),
    right("revision", ({ result }) => ("revision" in result ? result.revision : undefined)),
    format.timeline
      ? right("average delay", ({ solution }) => solution && format.length(solution.metrics.apd))
      : right("APD", ({ solution }) => solution?.metrics.apd.toFixed(2)),
    right("total value", ({ solution }) =>
      hasValues && solution ? formatNumber(solution.metrics.totalValue) : undefined,
    ),
    right("moved", ({ solution }) => solution && movesIn(solution).length),
    right("disruption", ({ solution, at }) => solution && disruptionOf(movesIn(solution), at, slotsPerDay)),
    right(
      "charged",
      ({ solution }) => solution?.accounts && formatAmount(solution.accounts.reduce((sum, { pays }) => sum + pays, 0)),
    ),
    left("note", notesOn),
  ]);
}
