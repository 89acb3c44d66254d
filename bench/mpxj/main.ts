// Entente's dates beside MPXJ's on seeded random plans, without resource limits: npm run bench:mpxj -- --help
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command, Option } from "commander";
import { messageOf } from "../../base/text.ts";
import { formatTable } from "../../cli/output/table.ts";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { overviewOf } from "../../model/schedule/overview.ts";
import { datingsOf } from "../../model/time/slots/dating.ts";
import { Timeline } from "../../model/time/slots/timeline.ts";
import { type Dates, differencesOf } from "./differences.ts";
import { scheduleWithMpxj } from "./judge.ts";
import { planAsXer } from "./plan-xer.ts";
import { planAsXml } from "./plan-xml.ts";
import { FEATURES, type Feature, randomPlan, type Tool } from "./random-plan.ts";

const TOOLS: readonly Tool[] = ["xer", "xml"];

const flags = new Command("npm run bench:mpxj --")
  .option("--plans <n>", "how many of each format", Number, 200)
  .option("--seed <n>", "that of the first plan; the others count on from it", Number, 1)
  .addOption(new Option("--format <name>", "only this one").choices(TOOLS))
  .addOption(new Option("--without <features...>", "leave these out of the plans").choices(FEATURES))
  .option("--keep <dir>", "write each plan that differs there, as SEED.xer or SEED.xml, with its differences in a .txt")
  .parse()
  .opts<{ plans: number; seed: number; format?: Tool; without?: Feature[]; keep?: string }>();

function datesByEntente(path: string): Dates {
  const portfolio = readPortfolio([path]);
  const { project, schedule } = overviewOf(portfolio).projects[0]!;
  return datingsOf(Timeline.of(portfolio.calendar)!, project, schedule.activities);
}

const folder = mkdtempSync(join(tmpdir(), "entente-mpxj-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
const features = FEATURES.filter((feature) => !flags.without?.includes(feature));
const files = (flags.format ? [flags.format] : TOOLS).flatMap((tool) =>
  Array.from({ length: flags.plans }, (_, index) => {
    const plan = randomPlan(flags.seed + index, tool, features);
    const [name, text] = [`${flags.seed + index}.${tool}`, tool === "xer" ? planAsXer(plan) : planAsXml(plan)];
    writeFileSync(join(folder, name), text);
    return { plan, name, text, path: join(folder, name) };
  }),
);
const judgements = scheduleWithMpxj(files.map(({ path }) => path));

const totals = new Map(TOOLS.map((tool) => [tool, { tool, plans: 0, equalPlans: 0, tasks: 0, equalTasks: 0 }]));
const kinds = new Map<string, string[]>();
for (const [index, { plan, name, text, path }] of files.entries()) {
  const { tasks, errors } = judgements[index]!;
  const total = totals.get(plan.tool)!;
  let found: { kind?: string; details: string }[] = errors.map((details) => ({ kind: "MPXJ fails", details }));
  if (errors.length === 0) {
    total.plans++;
    total.tasks += plan.tasks.length;
    try {
      found = differencesOf(plan, datesByEntente(path), new Map(tasks.map((task) => [task.id, task])));
      total.equalTasks += plan.tasks.length - found.length;
      total.equalPlans += Number(found.length === 0);
    } catch (error) {
      found = [{ kind: "Entente fails", details: messageOf(error) }];
    }
  }
  for (const key of found.flatMap(({ kind }) => (kind === undefined ? [] : `${plan.tool}: ${kind}`)))
    kinds.set(key, [...(kinds.get(key) ?? []), name]);
  if (flags.keep !== undefined && found.length > 0) {
    mkdirSync(flags.keep, { recursive: true });
    writeFileSync(join(flags.keep, name), text);
    const lines = found.map(({ kind = "follows another", details }) => `${kind}: ${details}\n`);
    writeFileSync(join(flags.keep, `${name}.txt`), lines.join(""));
  }
}

const shareOf = (part: number, whole: number) => `${part} of ${whole} (${((100 * part) / whole).toFixed(1)}%)`;
console.log(
  formatTable(
    [...totals.values()].filter(({ plans }) => plans > 0),
    [
      { title: "format", align: "left", cell: ({ tool }) => tool },
      { title: "tasks with equal dates", align: "right", cell: (row) => shareOf(row.equalTasks, row.tasks) },
      { title: "plans without a difference", align: "right", cell: (row) => shareOf(row.equalPlans, row.plans) },
    ],
  ),
);
if (kinds.size > 0) {
  const table = formatTable(
    [...kinds].sort(([, a], [, b]) => b.length - a.length),
    [
      { title: "differences whose predecessors agree", align: "left", cell: ([kind]) => kind },
      { title: "tasks", align: "right", cell: ([, names]) => names.length },
      { title: "for example in", align: "left", cell: ([, names]) => [...new Set(names)].slice(0, 4).join(" ") },
    ],
  );
  console.log(`\n${table}`);
}
