import { expect, test } from "vitest";
import { Planner } from "../../agents/project/planner.ts";
import { Random } from "../../base/random.ts";
import { fitScanOf } from "../../scheduling/generate/fit-scan.ts";
import { portfolioOf } from "../support/files.ts";

function workspaceWith(duration: number, profile: number[]) {
  const activities = [{ id: "lift", duration, needs: { crane: 1 } }];
  const { projects } = portfolioOf({ resources: [{ id: "crane", capacity: 1 }], projects: [{ id: "a", activities }] });
  const planner = new Planner(projects[0]!);
  planner.load([{ resource: "crane", profile }], 0);
  planner.workspace.clear();
  return planner.workspace;
}

test("a scan finds the same starts as checking each one", () => {
  for (let seed = 0; seed < 50; seed++) {
    const random = new Random(seed);
    const gaps = Array.from({ length: 6 }, () => [1 + random.below(200), 1, 1 + random.below(5), 0]).flat();
    const duration = 33 + random.below(40);
    const workspace = workspaceWith(duration, [...gaps, 1]);
    const last = workspace.end - duration;
    const scan = fitScanOf(workspace, 0, last);
    const starts = Array.from({ length: last + 1 }, (_, start) => start);
    expect(starts.map(scan), `seed ${seed}`).toEqual(starts.map((start) => workspace.firstFit(0, start)));
  }
});

test("a scan checks few starts of a long activity", () => {
  const workspace = workspaceWith(10_000, [30_000, 1, 1, 0, 1]);
  const firstFit = workspace.firstFit.bind(workspace);
  let checks = 0;
  workspace.firstFit = (mode, earliest) => {
    checks++;
    return firstFit(mode, earliest);
  };
  const scan = fitScanOf(workspace, 0, 20_000);
  for (let start = 0; start <= 20_000; start++) scan(start);
  expect(checks).toBeLessThan(50);
});
