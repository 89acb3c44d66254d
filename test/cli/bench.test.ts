import { appendFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { entente } from "../support/command.ts";
import { folderWith } from "../support/files.ts";

/** Two lifts on one crane: the shorter goes first, and the APD is half its duration. */
const instance = (shorter: number, more: object = {}) =>
  JSON.stringify({
    resources: [{ id: "crane", capacity: 1 }],
    projects: [shorter, 20].map((duration, id) => ({
      id,
      activities: [{ id: "lift", duration, needs: { crane: 1 } }],
      ...more,
    })),
  });

function workplace(files: Record<string, string> = {}) {
  const root = folderWith({
    "set/=a.json": instance(2),
    "set/b.json": instance(4),
    "set/c.json": instance(12),
    "set/notes.txt": "Not an instance.",
    "set-reference.csv": "instance,subset,quick,apd_bound\n=a,small,1,0.5\nb,small,0,1.5\nc,large,1,4\n",
    "set-published.csv": "\ufeffSubset;Instances;Rival;Notes\r\nsmall;2;3,5;checked\r\nlarge;1;8E+00;\r\n",
    ...files,
  });
  const bench = (...args: string[]) =>
    entente(["bench", join(root, "set"), "--bus", "memory", "--rounds", "5", "--out", join(root, "out"), ...args]);
  return { root, bench, csv: join(root, "out/results.csv") };
}
const runsIn = (stderr: string) => stderr.match(/\[\d+\/\d+\] [^:]+/g) ?? [];

test("bench puts the mechanisms beside the published and reference figures", async () => {
  const { root, bench, csv } = workplace();
  const { status, stdout, stderr } = await bench("--mechanism", "envelope,combinatorial");
  expect(status).toBe(0);
  expect(stdout).toContain(`subset  instances  envelope  combinatorial  rival  bound
small           2      1.50           1.50   3.50   1.00
large           1      6.00           6.00   8.00   4.00
all             3      3.00           3.00   5.00   2.00`);
  expect(stdout).toContain("envelope: 3 of 3 runs gave a checked, feasible schedule");
  expect(stderr).toContain("notes.txt, which is in no format");
  expect(readFileSync(csv, "utf8")).toMatch(/^1,'=a,\w+,envelope,1,bus=memory rounds=5,small,feasible,1,22,/m);
  expect(readdirSync(join(root, "out/envelope_bus=memory_rounds=5_seed=1"))).toEqual(["=a.json", "b.json", "c.json"]);
});

test("a published mean is shown only beside the whole subset", async () => {
  const { stdout } = await workplace().bench("--quick", "--mechanism", "envelope", "--seed", "1,2");
  expect(stdout).toContain(`small           1      1.00          0.50
large           1      6.00   8.00   4.00
all             2      3.50          2.25
seed 1          2      3.50          2.25`);
});

test("bench resumes: it runs only what is missing, cut, changed or set otherwise", async () => {
  const { root, bench, csv } = workplace();
  await bench("--mechanism", "envelope");
  appendFileSync(csv, "1,b,h12");
  writeFileSync(join(root, "set/c.json"), instance(14));
  const { stdout, stderr } = await bench("--mechanism", "envelope");
  expect(runsIn(stderr)).toEqual(["[3/3] c, envelope, seed 1"]);
  expect(stdout).toMatch(/^all +3 +3.33/m);
  expect(runsIn((await bench("--mechanism", "envelope", "--rounds", "6")).stderr)).toHaveLength(3);
});

test("an infeasible instance is counted, and leaves its means empty", async () => {
  const { status, stdout } = await workplace({ "set/c.json": instance(12, { deadline: 20 }) }).bench(
    "--mechanism",
    "envelope",
  );
  expect(status).toBe(1);
  expect(stdout).toContain("large           1             8.00   4.00");
  expect(stdout).toContain("2 of 3 runs");
});

test.each([
  [{ "set/c.json": instance(-1) }, "c.json: line 1"],
  [{ "out/results.csv": "my,own,table\n1,2" }, "results.csv: line 1: runs can be added only under the header"],
  [
    { "set-published.csv": "subset,rival\nsmall,about 3\n" },
    'set-published.csv: line 2: rival must be a number like 1234.5, not "about 3"',
  ],
  [{ "set-published.csv": "subset,rival\nsmall,3,5\n" }, "line 2: this row has 3 cells, and the header has 2"],
])("a bad file stops bench before its first run", async (files, words) => {
  const { status, stderr } = await workplace(files).bench();
  expect([status, runsIn(stderr)]).toEqual([2, []]);
  expect(stderr).toContain(words);
});

test("bench shows each result beside its bounds, under the objective that they measure", async () => {
  const { bench } = workplace({ "set-bounds.csv": "instance,lower,upper\nb,20,24\nc,20,25\n" });
  expect(
    (await bench("--only", "b,c", "--objective", "makespan")).stdout,
  ).toContain(`instance       envelope   lower  upper
b                    24      20     24
c                    32      20     25
mean                 28      20   24.5
% above upper        14  -18.33      0`);
  const { stdout, stderr } = await bench("--only", "b", "--mechanism", "envelope");
  expect(stdout).not.toContain("upper");
  expect(stderr).toContain("is shown only with --objective makespan");
});
