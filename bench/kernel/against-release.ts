// npm run bench:loops [-- DATA_FOLDER]: the kernel's loops beside the solvers of the last release, on the same work.
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Planner } from "../../agents/project/planner.ts";
import { Random } from "../../base/random.ts";
import { formatTable } from "../../cli/output/table.ts";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import type { Side } from "../../scheduling/kernel/side.ts";
import type { Plan } from "../../scheduling/network/plan.ts";
import { buildRelease } from "../../test/compatibility/build.ts";
import { dataFolder } from "../data-folder.ts";

const RELEASE = "1fa5e7e";
/** Enough different lists that the branch predictor cannot learn them. */
const LISTS = 256;
/** The two take turns so often, and each counts with its fastest turn. */
const TURNS = 9;
const SCHEDULES = 5000;

/** The release's workspace is its slot kernel, or its interval solver. */
interface ReleasedWorkspace {
  readonly forward: Pick<Side, "list" | "pass" | "times">;
  readonly passes?: { forward(list: Int32Array, modes: Int32Array): Plan };
  readonly origin: number;
  clear(): void;
}

const data = dataFolder();
const { folder } = buildRelease(RELEASE);
const importReleased = (path: string) => import(pathToFileURL(join(folder, path)).href);
const released = {
  ...((await importReleased("formats/read-portfolio.ts")) as { readPortfolio: typeof readPortfolio }),
  ...((await importReleased("agents/project/planner.ts")) as { Planner: typeof Planner }),
};

const { formatPortfolioFile: formatAsReleased } = await importReleased("formats/native/writer.ts");
const scratch = mkdtempSync(join(tmpdir(), "entente-loops-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));
const PLAN = join(scratch, "plan.yaml");

function plannerOf(build: typeof released, path: string): Planner {
  const planner = new build.Planner(build.readPortfolio([path], { onWarning: () => {} }).projects[0]!);
  planner.load([], 0);
  return planner;
}

/** For the release and for today: serial generation of the same random lists, and a search. */
function contendersFor(path: string) {
  // Today's readers book more of a planner's file, so both take the plan as the release read it.
  writeFileSync(PLAN, formatAsReleased(released.readPortfolio([path], { onWarning: () => {} })));
  const [old, now] = [plannerOf(released, PLAN), plannerOf({ readPortfolio, Planner }, PLAN)];
  const { kernel, origin } = now.workspace;
  const { forward, backward, routines } = kernel;
  const [first, oldFirst, random] = [now.construct(), old.construct(), new Random(1)];
  const count = first.starts.length;
  kernel.adopt(first, forward);
  const lists = Array.from({ length: LISTS }, () => {
    for (let move = 0; move < count; move++) routines.shift(forward.address, backward.address, random.below(count));
    return forward.list.slice();
  });
  const workspace = old.workspace as unknown as ReleasedWorkspace;
  const inKernel = (side: ReleasedWorkspace["forward"]) => {
    const { list: own, times } = side;
    return lists.reduce((sum, list, index) => {
      own.set(list);
      side.pass(0);
      return sum + origin + times[2 * (index % count)]!;
    }, 0);
  };
  const onIntervals = () =>
    lists.reduce((sum, list, index) => {
      workspace.clear();
      return sum + workspace.passes!.forward(list, first.modes).starts[index % count]!;
    }, 0);
  const search = (planner: Planner, plan: Plan) => () =>
    planner.finishOf(planner.search.shorten(plan, SCHEDULES, new Random(1)));
  // The first turn of each warms it up, and lets its tables grow.
  inKernel(forward);
  return {
    count,
    generate: [workspace.passes ? onIntervals : () => inKernel(workspace.forward), () => inKernel(forward)],
    search: [search(old, oldFirst), search(now, first)],
  };
}

/** The seconds of each one's fastest turn, and what it gave. */
function race(contenders: readonly (readonly (() => number)[])[], turns: number) {
  const results = [0, 1].map(() => ({ seconds: Infinity, sum: 0 }));
  for (let turn = 0; turn < turns; turn++) {
    results.forEach((result, index) => {
      const startedAt = performance.now();
      result.sum = contenders.reduce((sum, pair) => sum + pair[index]!(), 0);
      result.seconds = Math.min(result.seconds, (performance.now() - startedAt) / 1000);
    });
  }
  return results as [(typeof results)[0], (typeof results)[0]];
}

const j120 = join(data, "mpsplib/KolischInstanzen/j120");
const sets: [string, string[]][] = [
  ["j120, in slots", readdirSync(j120).map((name) => join(j120, name))],
  ["many-calendars.xer", [join(data, "real-xer/many-calendars.xer")]],
  ...process.argv.slice(3).map((path): [string, string[]] => [path, [path]]),
];
const rows = sets.flatMap(([name, paths]) => {
  const all = paths.map(contendersFor);
  const millions = (LISTS * all.reduce((sum, { count }) => sum + count, 0)) / 1e6;
  const [old, now] = race(
    all.map(({ generate }) => generate),
    TURNS,
  );
  if (old.sum !== now.sum) throw new Error(`the two disagree on ${name}`);
  const searches = race(
    all.map(({ search }) => search),
    TURNS / 3,
  );
  const ratio = ([a, b]: typeof searches) => (a.seconds / b.seconds).toFixed(2);
  return [
    [
      name,
      "million placements a second",
      ...[old, now].map(({ seconds }) => (millions / seconds).toFixed(2)),
      ratio([old, now]),
    ],
    [
      "",
      `seconds for ${SCHEDULES} schedules each`,
      ...searches.map(({ seconds }) => seconds.toFixed(3)),
      ratio(searches),
    ],
    ["", "mean finish after them", ...searches.map(({ sum }) => (sum / all.length).toFixed(2)), ""],
  ];
});
const titles = ["projects", "figure", RELEASE, "now", "times as fast"];
console.log(
  formatTable(
    rows,
    titles.map((title, index) => ({ title, align: index < 2 ? "left" : "right", cell: (row) => row[index] })),
  ),
);
