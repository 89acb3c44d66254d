// npm run bench:max-lags -- FOLDER [SECONDS] [--infeasible]: ProGen/max files by `entente solve` and by CP-SAT, in turn.
// The instances that FOLDER-bounds.csv calls infeasible are run only with --infeasible.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { readCsv } from "../formats/text/csv.ts";
import { readTextFile } from "../formats/text/text-file.ts";
import type { Schedule } from "../model/schedule/schedule.ts";
import { askCpSat } from "./peers/cp-sat.ts";

const NO_SCHEDULE = 1;
const { values, positionals } = parseArgs({ allowPositionals: true, options: { infeasible: { type: "boolean" } } });
const [folder, seconds = "10"] = positionals;
if (folder === undefined) throw new Error("give the folder of .sch files as the first argument");

/** Entente's reader is not used, so that a fault in it shows. */
function readInstance(path: string) {
  const lines = readFileSync(path, "utf8").trim().split("\n");
  const rows = lines.slice(1).map((line) => line.match(/-?\d+/g)!.map(Number));
  const count = (rows.length - 1) / 2;
  const tasks = rows.slice(0, count).map(([, , arcCount, ...rest], task) => {
    const [, , duration, ...demands] = rows[count + task]!;
    const arcs = rest.slice(0, arcCount).map((to, index) => ({ to, lag: rest[arcCount! + index]! }));
    return { duration: duration!, demands, arcs };
  });
  return { tasks, capacities: rows.at(-1)! };
}

function checkedMakespan({ tasks, capacities }: ReturnType<typeof readInstance>, starts: readonly number[]): number {
  const placed = tasks.map((task, index) => ({ ...task, start: starts[index]!, end: starts[index]! + task.duration }));
  for (const [index, { start, arcs }] of placed.entries()) {
    if (!(start >= 0) || arcs.some(({ to, lag }) => starts[to]! < start + lag))
      throw new Error(`job ${index} has no start, or breaks a lag`);
    const running = placed.filter((other) => other.start <= start && start < other.end);
    if (capacities.some((most, resource) => running.reduce((sum, { demands }) => sum + demands[resource]!, 0) > most))
      throw new Error(`a resource is overbooked in slot ${start}`);
  }
  return Math.max(...placed.map(({ end }) => end));
}

function startsByEntente(path: string): number[] | undefined {
  const args = ["dist/entente.js", "solve", path, "--objective=makespan", `--time-limit=${seconds}`, "--json"];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8", maxBuffer: 2 ** 28 });
  if (status === NO_SCHEDULE) return undefined;
  if (status !== 0) throw new Error(stderr);
  const { activities } = (JSON.parse(stdout) as Schedule).projects[0]!;
  return activities.toSorted((a, b) => Number(a.id) - Number(b.id)).map(({ start }) => start);
}

const boundsPath = `${resolve(folder)}-bounds.csv`;
const bounds = existsSync(boundsPath) ? readCsv(readTextFile(boundsPath), ["instance", "upper"]) : [];
const files = readdirSync(folder).filter((file) => /\.sch$/i.test(file));
const print = (...cells: unknown[]) => console.log(cells.map((cell) => String(cell ?? "-").padStart(14)).join(""));
const results: { upper: number; makespans: (number | undefined)[] }[] = [];
print("instance", "upper bound", "Entente", "CP-SAT");
for (const file of files.sort(new Intl.Collator("en", { numeric: true }).compare)) {
  const [name, path] = [basename(file).slice(0, -4), join(folder, file)];
  const upper = bounds.find(({ cells }) => cells.get("instance") === name)?.cells.get("upper");
  if (upper === "infeasible" && !values.infeasible) continue;
  const [instance, ours] = [readInstance(path), startsByEntente(path)];
  const job = { ...instance, seconds: Number(seconds), workers: 2 };
  const [theirs] = await askCpSat<{ starts?: number[] }>("max_lags.py", [job]);
  const makespans = [ours, theirs!.starts].map((starts) => starts && checkedMakespan(instance, starts));
  print(name, upper, ...makespans);
  results.push({ upper: Number(upper) || Math.min(...makespans.map((each) => each ?? Infinity)), makespans });
}
const excesses = [0, 1].map((solver) =>
  results.flatMap(({ upper, makespans }) => (makespans[solver] ? 100 * (makespans[solver] / upper - 1) : [])),
);
print("plans found", `of ${results.length}`, ...excesses.map(({ length }) => length));
print("mean % above", "", ...excesses.map((own) => (own.reduce((sum, each) => sum + each, 0) / own.length).toFixed(2)));
console.log("The mean is over the plans found. Without an upper bound, the better of the two results stands for it.");
