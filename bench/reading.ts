// How long a plan of 10,000 tasks takes to read, in each format: npm run bench:reading
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { formatTable } from "../cli/output/table.ts";
import { readPortfolio } from "../formats/import/read-portfolio.ts";
import { formatMspdi } from "../formats/mspdi/write/writer.ts";
import { formatPortfolioFile } from "../formats/native/writer.ts";
import { formatXlsx } from "../formats/sheets/write/writer.ts";
import { overviewOf } from "../model/schedule/overview.ts";
import { Timeline } from "../model/time/slots/timeline.ts";

const TASKS = Number(process.argv[2] ?? 10_000);
const tasks = Array.from({ length: TASKS }, (_, index) => ({
  id: index + 1,
  days: 1 + (index % 9),
  after: [index - 40, index - 57].filter((id) => id > 0),
  resource: index % 50,
}));
const csv = tasks.map(
  ({ id, days, after, resource }) =>
    `${id},Task ${id},${days} days,${after.map((each) => `${each}FS+1d`).join(";")},Crew ${resource}[50%]`,
);
const xer = [
  "ERMHDR\t20.12\n%T\tPROJECT\n%F\tproj_id\tplan_start_date\n%R\t1\t2027-03-01 08:00\n%T\tRSRC\n%F\trsrc_id",
  ...tasks.slice(0, 50).map(({ resource }) => `%R\t${resource}`),
  "%T\tTASK\n%F\ttask_id\tproj_id\ttask_name\ttarget_drtn_hr_cnt",
  ...tasks.map(({ id, days }) => `%R\t${id}\t1\tTask ${id}\t${8 * days}`),
  "%T\tTASKPRED\n%F\ttask_id\tpred_task_id\tlag_hr_cnt",
  ...tasks.flatMap(({ id, after }) => after.map((each) => `%R\t${id}\t${each}\t8`)),
  "%T\tTASKRSRC\n%F\ttask_id\trsrc_id\ttarget_qty_per_hr",
  ...tasks.map(({ id, resource }) => `%R\t${id}\t${resource}\t0.5`),
  "%E",
];

const folder = mkdtempSync(join(tmpdir(), "entente-reading-"));
const rows: { name: string; megabytes: string; seconds: string }[] = [];
function measure(name: string, contents: string | Uint8Array) {
  const path = join(folder, name);
  writeFileSync(path, contents);
  const startedAt = performance.now();
  const portfolio = readPortfolio([path], { start: "2027-03-01" });
  rows.push({
    name,
    megabytes: (statSync(path).size / 1e6).toFixed(1),
    seconds: ((performance.now() - startedAt) / 1000).toFixed(2),
  });
  if (portfolio.projects[0]?.activities.length !== TASKS) throw new Error(`${name} has lost tasks`);
  return portfolio;
}
try {
  const portfolio = measure("plan.csv", ["ID,Name,Duration,Predecessors,Resources", ...csv].join("\n"));
  const scheduled = { ...overviewOf(portfolio).projects[0]!, shared: [], timeline: Timeline.of(portfolio.calendar)! };
  measure("plan.xlsx", formatXlsx(scheduled));
  measure("plan.xml", formatMspdi(scheduled));
  measure("plan.xer", xer.join("\n"));
  measure("plan.yaml", formatPortfolioFile(portfolio));
} finally {
  rmSync(folder, { recursive: true });
}
console.log(
  formatTable(rows, [
    { title: "file", align: "left", cell: ({ name }) => name },
    { title: "MB", align: "right", cell: ({ megabytes }) => megabytes },
    { title: "seconds", align: "right", cell: ({ seconds }) => seconds },
  ]),
);
