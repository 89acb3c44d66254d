// npm run bench:kernel [-- DATA_FOLDER]: speed of serial generation, and quality of the search, on PSPLIB projects.

import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { Random } from "../../base/random.ts";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import type { Project } from "../../model/plan/project.ts";
import { generateInParallel } from "../../scheduling/generate/parallel-generation.ts";
import { criticalPathOf } from "../../scheduling/network/critical-path.ts";
import { networkOf } from "../../scheduling/network/network-of.ts";
import { finishOf } from "../../scheduling/network/plan.ts";
import { Search } from "../../scheduling/search/search.ts";
import { Workspace } from "../../scheduling/workspace.ts";
import { dataFolder } from "../data-folder.ts";
import { packedGeneration } from "./packed-generation.ts";
import { generatePlainly, slotsOf } from "./plain-generation.ts";

const data = dataFolder();
/** Enough different lists that the branch predictor cannot learn them. */
const LISTS = 256;
const SCHEDULES = 5000;

function projectsOf(set: string): Project[] {
  const folder = join(data, "mpsplib/KolischInstanzen", set);
  return readdirSync(folder).flatMap((name) => readPortfolio([join(folder, name)]).projects);
}

function workspaceOf(project: Project): Workspace {
  const workspace = new Workspace(networkOf(project));
  workspace.load({ free: [], from: 0 });
  return workspace;
}

function measureSpeed(projects: readonly Project[]): void {
  const totals = new Map<string, { placements: number; ms: number }>();
  const random = new Random(1);
  for (const project of projects) {
    const workspace = workspaceOf(project);
    const { network, kernel } = workspace;
    const { forward, backward, routines } = kernel;
    kernel.adopt(generateInParallel(workspace, criticalPathOf(network).latestFinishes), forward);
    const lists = Array.from({ length: LISTS }, () => {
      for (let move = 0; move < network.nodes.length; move++)
        routines.shift(forward.address, backward.address, random.below(network.nodes.length));
      return forward.list.slice();
    });
    const steps = lists.map((list) =>
      Array.from(list, (node) => network.nodes[node]!.activity).map((activity) => ({
        activity,
        mode: activity.modes[0]!,
      })),
    );
    const capacities = new Map(
      project.resources.map(({ id, capacity }) => [id, slotsOf(capacity, network.serialLength)]),
    );
    const packed = packedGeneration(network);
    const sink = project.activities.at(-1)!.id;
    const contenders: [string, number, (list: number) => number][] = [
      ["plain objects", 1, (list) => generatePlainly(steps[list]!, capacities, 0).get(sink)!.finish],
      ["packed typed arrays", 8, (list) => packed(lists[list]!)],
      [
        "kernel (WebAssembly SIMD)",
        16,
        (list) => {
          forward.list.set(lists[list]!);
          forward.pass(0);
          return forward.finish;
        },
      ],
    ];
    const checksums = contenders.map(([name, repeats, generate]) => {
      const startedAt = performance.now();
      let sum = 0;
      for (let run = 0; run < repeats * LISTS; run++) sum += generate(run % LISTS);
      const { placements = 0, ms = 0 } = totals.get(name) ?? {};
      totals.set(name, {
        placements: placements + repeats * LISTS * network.nodes.length,
        ms: ms + performance.now() - startedAt,
      });
      return sum / repeats;
    });
    if (new Set(checksums).size > 1) throw new Error(`the three versions disagree on ${project.name}`);
  }
  const rates = [...totals].map(([name, { placements, ms }]) => ({ name, millions: placements / ms / 1000 }));
  console.log(`Serial generation of ${LISTS} random lists on each of ${projects.length} j120 projects`);
  for (const { name, millions } of rates) {
    const factor = (millions / rates[0]!.millions).toFixed(1);
    console.log(
      `  ${name.padEnd(26)} ${millions.toFixed(1).padStart(5)} million placements/s  ${factor.padStart(5)} x plain`,
    );
  }
}

function measureQuality(set: string, projects: readonly Project[]): void {
  const rows = readFileSync(join(data, "psplib-bounds.csv"), "utf8").trim().split(/\r?\n/);
  const bestKnown = new Map(rows.map((row) => row.split(",")).map(([name, , upper]) => [name, Number(upper)]));
  const gaps = projects.map((project) => {
    const workspace = workspaceOf(project);
    const { network } = workspace;
    const first = generateInParallel(workspace, criticalPathOf(network).latestFinishes);
    const best = new Search(workspace).shorten(first, SCHEDULES - 1, new Random(1));
    return finishOf(network, best) / bestKnown.get(basename(project.name!))! - 1;
  });
  const mean = (100 * gaps.reduce((sum, gap) => sum + gap)) / gaps.length;
  console.log(`  ${set.padEnd(5)} ${gaps.length} projects  ${mean.toFixed(2)}% above the best known makespan`);
}

measureSpeed(projectsOf("j120"));
console.log(`Search with ${SCHEDULES} schedules a project; every forward or backward pass counts as one`);
for (const set of ["j30", "j90", "j120"]) measureQuality(set, projectsOf(set));
