import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { entente } from "../support/command.ts";
import { BRISK, PATIENCE, StandingMarket } from "../support/standing-market.ts";

const welders = Array.from({ length: 7 }, (_, index) => ({ id: `w${index}`, capacity: 1, skills: { weld: 1 } }));

test("a market keeps a team, its pauses and a maximum lag through a restart", { timeout: 120_000 }, async () => {
  const market = await StandingMarket.init({
    resources: [{ id: "rig", capacity: 1 }],
    projects: [
      {
        id: "a",
        localResources: welders,
        activities: [
          { id: "weld", work: 18, skills: { weld: 2 }, needs: { rig: 1 }, interruptible: true },
          { id: "heat", duration: 1 },
          { id: "test", duration: 1, after: ["weld", { activity: "heat", maxLag: 0 }] },
        ],
      },
      { id: "b", activities: [{ id: "rota", duration: 1, needs: { rig: 1 }, pinnedStart: 2 }] },
    ],
  });
  const entries = () =>
    JSON.parse(readFileSync(market.pathOf("project-a", "schedule.json"), "utf8")).projects[0].activities;
  expect(await market.startAll().negotiate()).toMatchObject({ status: 0 });
  await market.expectRevision(1);
  const [{ people }] = entries();
  expect(entries()).toMatchObject([
    { finish: 7, people: [expect.any(String), expect.any(String)] },
    { start: 6 },
    { start: 7 },
  ]);

  await market.get("project-a").end("SIGKILL");
  market.start("project-a");
  await vi.waitFor(
    async () => expect((await market.status()).agents.every(({ present }) => present)).toBe(true),
    PATIENCE,
  );
  expect(await entente(["event", "clock", "4", "--dir", market.pathOf("monitor")], BRISK)).toMatchObject({ status: 0 });
  const outage = [
    "event",
    "capacity",
    "--capacity",
    "0",
    "--from",
    "5",
    "--to",
    "8",
    "--dir",
    market.pathOf("resource-rig"),
  ];
  expect(await entente(outage, BRISK)).toMatchObject({ status: 0 });
  await market.expectRevision(3);
  const pauses = [
    { from: 2, to: 3 },
    { from: 5, to: 8 },
  ];
  expect(entries()).toMatchObject([{ start: 0, finish: 10, people, pauses }, { start: 9 }, { start: 10 }]);
});
