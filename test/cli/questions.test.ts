import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { entente, environmentWith } from "../support/command.ts";
import { fileWith, folderWith, ROOT } from "../support/files.ts";

const QUICK = ["--bus", "memory", "--rounds", "2"];
const FIXTURES = join(ROOT, "test/formats/fixtures/questions");
const NEAR = ["a.csv", "b.csv"].map((name) => join(FIXTURES, "near-names", name));
const BOTH = "Mobile crane,50t mobile crane";
// The `script` of other systems takes other arguments.
const hasScript = spawnSync("script", ["--version"], { encoding: "utf8" }).stdout?.includes("util-linux") ?? false;

test("a script gets status 2, and options that a shell passes on as they are meant", async () => {
  const register = fileWith({ resources: [{ id: `Bob's 5" mobile crane, $big`, capacity: 1 }] });
  const asked = await entente(["solve", register, NEAR[0]!, ...QUICK]);
  expect(asked.status).toBe(2);
  const options = [...asked.stderr.matchAll(/same: (--.*)/g)].map(([, option]) => option);
  expect(options).toHaveLength(2);
  const env = environmentWith({
    NODE: process.execPath,
    ENTENTE: join(ROOT, "dist/entente.js"),
    A: register,
    B: NEAR[0],
  });
  for (const option of options)
    expect(spawnSync("sh", ["-c", `"$NODE" "$ENTENTE" inspect "$A" "$B" ${option}`], { env }).status, option).toBe(0);
});

test.runIf(hasScript)("a terminal asks one question after another, and Enter is no answer", () => {
  const [FEB, MAR] = ["feb", "mar"].map((month) => join(FIXTURES, `two-versions/flats-${month}.csv`));
  const { status, stdout } = spawnSync(
    "script",
    ["-qec", '"$NODE" "$ENTENTE" inspect "$FEB" "$MAR" "$A"', "/dev/null"],
    {
      input: "\n1\n1\n",
      encoding: "utf8",
      timeout: 60_000,
      env: environmentWith({
        SHELL: "/bin/sh",
        NODE: process.execPath,
        ENTENTE: join(ROOT, "dist/entente.js"),
        FEB,
        MAR,
        A: NEAR[0],
      }),
    },
  );
  expect(status, stdout).toBe(0);
  expect(stdout.match(/saves of one job/g)).toHaveLength(2);
  expect(stdout).toContain('give --leave-out "flats-feb"');
  expect(stdout).toContain('give --leave-out "flats-feb" --same "Crane,Mobile crane"');
});

test("a result begins with the projects that share nothing, and the dates that are missed", async () => {
  const fixed = (task: string) =>
    fileWith(`ID,Task,Duration,Must start on,Resources\n1,${task},5d,2027-03-01,Pump\n`, `${task}.csv`);
  const { stdout } = await entente(["solve", fixed("Pour"), fixed("Drain"), NEAR[0]!, ...QUICK]);
  expect(stdout.split("\n").slice(0, 2)).toEqual([
    "a shares no resource with any other project.",
    expect.stringMatching(/^(Pour|Drain) misses the fixed date or deadline of \1 \(by 5 /),
  ]);
});

test("a market keeps the answers, and a site that would share nothing is told", async () => {
  const folder = folderWith();
  const market = join(folder, "market");
  expect((await entente(["init", ...NEAR, "--out", market, "--same", BOTH])).status).toBe(0);
  expect(existsSync(join(market, "project-b/b.csv"))).toBe(true);
  const create = (name: string, resource: string) => {
    const plan = fileWith(`ID,Task,Duration,Resources\n1,Work,5d,${resource}\n`, `${name}.csv`);
    return entente([
      "site",
      "create",
      "project",
      plan,
      "--invitation",
      join(market, "invitation"),
      "--out",
      join(folder, name),
    ]);
  };
  expect((await create("c", "50T mobile-crane")).stdout).toMatch(
    /^c uses these shared resources: Mobile crane.\nHand /,
  );
  expect((await create("d", "Pump")).stdout).toMatch(/^d uses none of the market's shared resources/);
  expect((await create("e", "Crane")).status).toBe(2);
});
