// A plan that is saved in a site's folder, and the files that the site writes back.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../support/files.ts";
import { operate } from "../support/operate.ts";
import { PATIENCE, StandingMarket } from "../support/standing-market.ts";

const PLAN = "ID,Task,Duration,Start,Predecessors,Resources\n1,Lift beams,3,2027-03-01,,crane\n";

async function open() {
  const inputs = folderWith({
    "resources.yaml": "calendar: { start: 2027-03-01 }\nresources: [{ id: crane, capacity: 1 }]\n",
    "a.csv": PLAN,
  });
  const market = await StandingMarket.init(["resources.yaml", "a.csv"].map((name) => join(inputs, name)));
  expect(await market.startAll("monitor").negotiate()).toMatchObject({ status: 0 });
  const { run } = operate(market);
  return {
    market,
    run,
    save: (rows: string) => writeFileSync(market.pathOf("project-a/a.csv"), PLAN + rows),
    status: expect.poll(() => run("project-a", "status"), PATIENCE),
  };
}

test("a declined save does not come back, and neither does a misspelt crane get in", { timeout: 120_000 }, async () => {
  const { market, run, save, status } = await open();
  await run("monitor", "policy", "--approve-over", "1d");
  save("2,Lift roof,9,,1,crane\n");
  await status.toContain(`waits for the operator's approval: the saved file "a.csv"`);
  await run("monitor", "approve", "project", "a", "--decline");
  await status.toMatch(/refused.*the operator has declined/);

  await market.get("project-a").end("SIGKILL");
  expect(await run("monitor", "policy", "--approve-over", "off")).toMatch(/^0 /);
  await market.start("project-a").says("the changed files are not in force");
  expect(await run("project-a", "status")).toMatch(/revision 1\..*the operator has declined/s);

  save("2,Lift roof,2,,1,crain\n");
  await status.toMatch(/the same resource as "crain".*answer there/s);
  save("2,Lift roof,2,,1,crane\n");
  await status.toMatch(/revision 2\.\nThe project finishes on 2027-03-05\.\s*$/);
});

test("a save waits for a resource after the director's restart, and a locked file is written once it is free", async () => {
  const { market, save, status } = await open();
  const returned = market.pathOf("project-a/out/original/a.csv");
  await expect.poll(() => readFileSync(returned, "utf8"), PATIENCE).toContain("Lift beams");
  // Nothing can be renamed over a folder, as on Windows over a file that is open.
  rmSync(returned);
  mkdirSync(returned);

  for (const name of ["resource-crane", "director"]) await market.get(name).end("SIGKILL");
  save("2,Lift roof,2,,1,crane\n");
  await market.start("director").says("project-a");
  // Starting a command takes longer than the director's two heartbeats of warm-up.
  await expect.poll(() => market.status(), PATIENCE).toHaveProperty("negotiation");
  for (let count = 0; count < 2; count++) await market.status();
  market.start("resource-crane");
  await status.toMatch(/revision 2\..*a\.csv: cannot be written/s);
  expect(market.get("project-a").output).not.toContain("not in force");

  rmSync(returned, { recursive: true });
  await status.not.toContain("cannot be written");
  expect(readFileSync(returned, "utf8")).toContain("Lift roof");
});
