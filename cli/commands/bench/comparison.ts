import type { ComparisonData } from "../../../monitor/report/data.ts";
import { formatTable, left, right } from "../../output/table.ts";
import type { Instance, Published } from "./instances.ts";
import type { RunResult } from "./results.ts";

export interface Run {
  readonly instance: Instance;
  readonly mechanism: string;
  readonly seed: number;
  readonly result: RunResult | undefined;
}

interface Row {
  readonly label: string;
  readonly instances: readonly Instance[];
  readonly seed?: number;
}

/** Mean APD by subset. A cell stays empty unless it has a figure for every instance, so that all cells of a row compare. */
export function compare(runs: readonly Run[], published: Published): ComparisonData {
  const instances = distinct(runs.map(({ instance }) => instance));
  const seeds = distinct(runs.map(({ seed }) => seed));
  const inSubset = (subset: string) => instances.filter((instance) => instance.subset === subset);
  const subsets = distinct([...published.keys(), ...instances.map(({ subset }) => subset)]).filter(
    (each) => inSubset(each).length > 0,
  );
  const rows: Row[] = [
    ...subsets.map((subset) => ({ label: subset, instances: inSubset(subset) })),
    { label: "all", instances },
    ...(seeds.length > 1 ? seeds.map((seed) => ({ label: `seed ${seed}`, instances, seed })) : []),
  ];
  const column = (title: string, figures: (row: Row) => (number | undefined)[]) => ({
    title,
    means: rows.map((row) => meanOf(figures(row))),
  });
  const publishedFor = ({ subset }: Instance, method: string) => {
    const { instances: count = inSubset(subset).length, figures } = published.get(subset) ?? {};
    return count === inSubset(subset).length ? figures?.get(method) : undefined;
  };
  const runsOf = (mechanism: string) => runs.filter((run) => run.mechanism === mechanism);
  const runsIn = (row: Row, mechanism: string) =>
    runsOf(mechanism).filter(({ instance, seed }) => row.instances.includes(instance) && (row.seed ?? seed) === seed);
  const mechanisms = distinct(runs.map(({ mechanism }) => mechanism));
  const columns = [
    ...mechanisms.map((name) => column(name, (row) => runsIn(row, name).map(({ result }) => result?.apd))),
    ...distinct([...published.values()].flatMap(({ figures }) => [...figures.keys()])).map((method) =>
      column(method, (row) => row.instances.map((instance) => publishedFor(instance, method))),
    ),
    ...distinct(instances.flatMap(({ references }) => [...references.keys()])).map((name) =>
      column(name, (row) => row.instances.map(({ references }) => references.get(name))),
    ),
  ].filter(({ means }) => means.some((mean) => mean !== undefined));
  const notes = mechanisms.map((name) => {
    const own = runsOf(name);
    const feasible = own.filter(({ result }) => result?.status === "feasible");
    const seconds = feasible.flatMap(({ result }) => result?.seconds ?? []);
    const times =
      seconds.length === 0
        ? ""
        : `; ${meanOf(seconds)?.toFixed(1)} s a run, at most ${Math.max(...seconds).toFixed(1)} s`;
    return `${name}: ${feasible.length} of ${own.length} runs gave a checked, feasible schedule${times}`;
  });
  return {
    methods: columns.map(({ title }) => title),
    rows: rows.map((row, index) => ({
      label: row.label,
      instances: row.instances.length,
      delays: columns.map(({ means }) => means[index]),
    })),
    notes,
  };
}

export function formatComparison({ methods, rows, notes }: ComparisonData): string {
  const table = formatTable(rows, [
    left("subset", ({ label }) => label),
    right("instances", ({ instances }) => instances),
    ...methods.map((title, index) => right(title, ({ delays }: (typeof rows)[number]) => delays[index]?.toFixed(2))),
  ]);
  return `Mean APD\n\n${table}\n\n${notes.join("\n")}`;
}

export function distinct<Item>(items: readonly Item[]): Item[] {
  return [...new Set(items)];
}

export function meanOf(figures: readonly (number | undefined)[]): number | undefined {
  const known = figures.filter((figure) => figure !== undefined);
  return known.length === 0 || known.length < figures.length
    ? undefined
    : known.reduce((sum, each) => sum + each) / known.length;
}
