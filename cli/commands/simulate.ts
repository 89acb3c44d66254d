import { Command } from "commander";
import { SystemError } from "../../base/errors.ts";
import { printable } from "../../base/text.ts";
import type { SourceFile } from "../../formats/returned/source.ts";
import { readScenario, type ScenarioEvent } from "../../formats/scenario/reader.ts";
import { disruptionOf } from "../../model/schedule/disruption.ts";
import { formatAmount } from "../../model/schedule/statement.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import { Interrupted } from "../../run/outcome.ts";
import { RunFolder } from "../../run/output/run-folder.ts";
import { playScenario } from "../../run/play-scenario.ts";
import type { Step } from "../../run/revisions.ts";
import { agreedIn } from "../options/agreed.ts";
import {
  addLocalOptions,
  type LocalFlags,
  localSettingsOf,
  printSolution,
  withMarketOptions,
} from "../options/local-run.ts";
import { readOptionsOf } from "../options/reading.ts";
import { describeChanges } from "../output/project-notes.ts";
import { formatTable } from "../output/table.ts";
import { formatNumber, warn } from "../output/terminal.ts";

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
  const settings = localSettingsOf(flags, command);
  const sources: SourceFile[] = [];
  const scenario = readScenario(path, { ...readOptionsOf(flags), onSource: (source) => sources.push(source) });
  const agreed = agreedIn(flags, scenario.portfolio);
  const out =
    flags.out === undefined
      ? undefined
      : new RunFolder(flags.out, scenario.files.concat(flags.agreed ?? []), scenario.portfolio, { ...flags, sources });
  const format = new SlotFormat(scenario.portfolio.calendar);
  const steps: Step[] = [];
  const interrupted = await withMarketOptions(flags, settings, { out }, async (options) => {
    await playScenario(scenario, { ...options, agreed }, (step) => {
      const { at, event, result, solution, portfolio } = step;
      steps.push(step);
      if (result.status === "applied" && solution) out?.save(portfolio, solution, true);
      else
        warn(
          printable(
            `${format.at(at)}, ${describe(event)}: nothing changes, as ${"reason" in result ? format.withDates(result.reason) : "it is a repeat"}`,
          ),
        );
    }).catch((error: unknown) =>
      error instanceof Interrupted && steps.length > 0 ? undefined : Promise.reject(error),
    );
    return options.signal?.aborted;
  });

  const { portfolio, solution } = steps.findLast((step) => step.solution) ?? {};
  if (portfolio === undefined || solution === undefined)
    throw interrupted ? new Interrupted() : new SystemError("no revision was made");
  printSolution(flags, portfolio, solution, sources, `${formatSteps(steps, format)}\n\n`);
  process.exitCode = interrupted ? 130 : steps.some(({ result }) => "reason" in result) ? 1 : 0;
}

function describe(event: ScenarioEvent | undefined): string {
  return event === undefined
    ? "plan"
    : [event.kind, event.subject, ...("activity" in event ? [event.activity] : [])].join(" ");
}

function formatSteps(steps: readonly Step[], format: SlotFormat): string {
  const hasValues = steps.some(({ portfolio }) => portfolio.projects.some(({ value }) => value !== undefined));
  const notesOn = (step: Step) => {
    const before = steps.slice(0, steps.indexOf(step)).findLast(({ solution }) => solution)?.solution;
    return step.solution ? describeChanges(before, step.solution, format).join("; ") || undefined : step.result.status;
  };
  return formatTable(steps, [
    { title: format.timeline ? "date" : "slot", align: "right", cell: ({ at }) => format.start(at) },
    { title: "event", align: "left", cell: ({ event }) => describe(event) },
    { title: "revision", align: "right", cell: ({ result }) => ("revision" in result ? result.revision : undefined) },
    format.timeline
      ? {
          title: "average delay",
          align: "right",
          cell: ({ solution }) => solution && format.length(solution.metrics.apd),
        }
      : { title: "APD", align: "right", cell: ({ solution }) => solution?.metrics.apd.toFixed(2) },
    {
      title: "total value",
      align: "right",
      cell: ({ solution }) => (hasValues && solution ? formatNumber(solution.metrics.totalValue) : undefined),
    },
    {
      title: "moved",
      align: "right",
      cell: ({ solution }) => solution?.projects.reduce((sum, { moved = [] }) => sum + moved.length, 0),
    },
    {
      title: "disruption",
      align: "right",
      cell: ({ solution, at }) =>
        solution &&
        disruptionOf(
          solution.projects.flatMap(({ moved = [] }) => moved),
          at,
          format.calendar?.slotsPerDay,
        ),
    },
    {
      title: "charged",
      align: "right",
      cell: ({ solution }) =>
        solution?.accounts && formatAmount(solution.accounts.reduce((sum, { pays }) => sum + pays, 0)),
    },
    { title: "note", align: "left", cell: notesOn },
  ]);
}
