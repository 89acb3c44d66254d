import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { formatScheduleFile } from "../../formats/results/schedule-writer.ts";
import type { SourceFile } from "../../formats/returned/source.ts";
import { scheduleSchema } from "../../monitor/report/data.ts";
import { solve } from "./solve.ts";

/** Solves the files in this process. Gives the text of schedule.json, and what the report reads of it. */
export async function solvedFile(...paths: string[]) {
  const sources: SourceFile[] = [];
  const portfolio = readPortfolio(paths, { onSource: (source) => sources.push(source) });
  const solution = await solve(portfolio, { rounds: 5 });
  const provenance = { mechanism: "envelope", objective: "delay", bus: "memory", seed: 1, rounds: 5 };
  const text = formatScheduleFile(portfolio, solution, solution.metrics, provenance, sources);
  return { portfolio, solution, text, ...scheduleSchema.parse(JSON.parse(text)) };
}
