// Each instance's result beside the bounds that others have found for it.

import { InputError } from "../../../base/errors.ts";
import { numberIn, readCsv } from "../../../formats/text/csv.ts";
import { readTextFile } from "../../../formats/text/text-file.ts";
import { formatTable, left, right } from "../../output/table.ts";
import { distinct, meanOf, type Run } from "./comparison.ts";
import type { Instance } from "./instances.ts";

/** The columns that can hold the best known result, with the objective that they measure. */
const BEST_KNOWN = new Map([
  ["best_tpd", "delay"],
  ["best_makespan", "makespan"],
  ["upper", "makespan"],
]);
const SIZES = ["instance", "projects", "activities"];

type Bounds = ReturnType<typeof readBounds>;

export function readBounds(path: string) {
  const rows = readCsv(readTextFile(path), ["instance"]);
  const columns = [...(rows[0]?.cells.keys() ?? [])].filter((column) => !SIZES.includes(column));
  const [best, objective] = [...BEST_KNOWN].find(([column]) => columns.includes(column)) ?? [];
  if (best === undefined || objective === undefined)
    throw new InputError(path, "line 1", `the best known results need a column ${[...BEST_KNOWN.keys()].join(" or ")}`);
  const figuresOf = (row: (typeof rows)[number]) => new Map(columns.map((column) => [column, numberIn(row, column)]));
  const feasible = rows.filter(({ cells }) => cells.get(best) !== "infeasible");
  const byInstance = new Map(feasible.map((row) => [row.cells.get("instance") ?? "", figuresOf(row)]));
  return { objective, best, columns, byInstance };
}

export function formatBounds(runs: readonly Run[], { objective, best, columns, byInstance }: Bounds): string {
  const instances = distinct(runs.map(({ instance }) => instance)).filter(({ name }) => byInstance.has(name));
  const resultOf = ({ result, instance: { portfolio } }: Run) => {
    if (result?.apd === undefined || result.tms === undefined) return undefined;
    const releases = portfolio.projects.map(({ release }) => release);
    return objective === "delay" ? Math.round(result.apd * releases.length) : result.tms + Math.min(...releases);
  };
  const known = (column: string) => (instance: Instance) => byInstance.get(instance.name)?.get(column);
  const methods = [
    ...distinct(runs.map(({ mechanism }) => mechanism)).map((title) => ({
      title,
      of: (instance: Instance) =>
        meanOf(runs.filter((run) => run.mechanism === title && run.instance === instance).map(resultOf)),
    })),
    ...columns.map((title) => ({ title, of: known(title) })),
  ];
  const excessOf = (figure: number | undefined, record: number | undefined) =>
    figure === undefined || record === undefined ? undefined : (100 * (figure - record)) / Math.max(1, record);
  const rounded = (figure: number | undefined) => figure && Number(figure.toFixed(2));
  const rows = [
    ...instances.map((instance) => ({ label: instance.name, figures: methods.map(({ of }) => of(instance)) })),
    { label: "mean", figures: methods.map(({ of }) => meanOf(instances.map(of))) },
    {
      label: `% above ${best}`,
      figures: methods.map(({ of }) => meanOf(instances.map((each) => excessOf(of(each), known(best)(each))))),
    },
  ];
  const table = formatTable(rows, [
    left("instance", ({ label }) => label),
    ...methods.map(({ title }, index) => right(title, ({ figures }: (typeof rows)[number]) => rounded(figures[index]))),
  ]);
  return `${objective === "delay" ? "Total delay" : "Last finish"}\n\n${table}`;
}
