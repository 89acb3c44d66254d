// npm run bench:learning [-- DATA_FOLDER [--paper-rules]]: the learning mechanism on MPSPLIB's 20 instances of
// 30-activity projects.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { formatTable } from "../cli/output/table.ts";
import { readPortfolio } from "../formats/import/read-portfolio.ts";
import type { Settings } from "../protocol/messages/negotiation.ts";
import { solvePortfolio } from "../run/solve-portfolio.ts";
import { dataFolder } from "./data-folder.ts";

const folder = join(dataFolder(), "mpsplib");
const STAGES = 300;
const options: Settings["options"] = process.argv.includes("--paper-rules") ? { paperRules: true } : {};
const settings = { mechanism: "learning", objective: "delay" as const, seed: 1, rounds: STAGES, options };

const runs: { projects: number; figures: Record<string, number> }[] = [];
for (const name of readdirSync(folder).filter((each) => /^mp_j30_.*\.xml$/.test(each))) {
  const portfolio = readPortfolio([join(folder, name)]);
  // A schedule that fails its check would throw.
  const { metrics, figures, tables } = await solvePortfolio(portfolio, { settings, bus: "memory" });
  const projects = portfolio.projects.length;
  const delays = tables!
    .find((table) => table.name === "stages")!
    .rows.map((row) => Number(row["delay cost"]) / projects);
  runs.push({
    projects,
    figures: {
      "APD, first stage": delays[0]!,
      "last stage": delays.at(-1)!,
      committed: metrics.apd,
      "AUGRV, %": 100 * figures!.AUGRV!,
      "content, %": 100 * figures!["content share"]!,
    },
  });
}

const sizes = [...new Set(runs.map(({ projects }) => projects))].sort((a, b) => a - b);
const groups = [
  ...sizes.map((size) => ({ label: `${size} projects`, own: runs.filter(({ projects }) => projects === size) })),
  { label: "all", own: runs },
];
console.log(
  formatTable(groups, [
    { title: "instances", align: "left", cell: ({ label, own }) => `${label} (${own.length})` },
    ...Object.keys(runs[0]!.figures).map((title) => ({
      title,
      align: "right" as const,
      cell: ({ own }: (typeof groups)[number]) =>
        (own.reduce((sum, { figures }) => sum + figures[title]!, 0) / own.length).toFixed(2),
    })),
    {
      title: "highest AUGRV, %",
      align: "right",
      cell: ({ own }) => Math.max(...own.map(({ figures }) => figures["AUGRV, %"]!)).toFixed(2),
    },
  ]),
);
