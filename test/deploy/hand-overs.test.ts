import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { StandingMarket } from "../support/standing-market.ts";

const lift = (id: string, duration: number, after: object[] = []) => ({ id, duration, needs: { crane: 1 }, after });

test("init gives each site its side of a link alone, and the market keeps it", { timeout: 120_000 }, async () => {
  const market = await StandingMarket.init({
    resources: [{ id: "crane", capacity: 2 }],
    projects: [
      {
        id: "a",
        activities: [lift("ALPHA one", 4), lift("ALPHA two", 2, [{ project: "b", activity: "BETA", lag: 1 }])],
      },
      { id: "b", activities: [lift("BETA", 3, [{ project: "a", activity: "ALPHA one" }])] },
    ],
  });
  const read = (...names: string[]) => readFileSync(market.pathOf(...names), "utf8");
  expect(read("project-a", "plan.yaml")).not.toContain("BETA");
  expect(read("project-b", "plan.yaml")).not.toContain("ALPHA");

  expect(await market.startAll().negotiate()).toMatchObject({ status: 0 });
  await market.expectRevision(1);
  expect(JSON.parse(read("project-a", "schedule.json")).projects[0].finish).toBe(10);
});
