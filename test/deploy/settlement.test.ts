// Agreed priorities and accounts in a standing market, through the commands and the sites' files.
import { readFileSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { entente } from "../support/command.ts";
import { lifts, THREE_LIFTS } from "../support/crane.ts";
import { fileWith } from "../support/files.ts";
import { BRISK, StandingMarket } from "../support/standing-market.ts";

test("the roster's priorities bind, an event is charged, and the accounts outlast the record", {
  timeout: 120_000,
}, async () => {
  const agreed = fileWith({ version: 1, projects: [{ id: "a", weight: 4 }] });
  const lying = lifts({ ...THREE_LIFTS, c: { duration: 4, weight: 1000 } });
  const market = (await StandingMarket.init(lying, () => ["--agreed", agreed])).startAll();
  const run = async (folder: string, ...args: string[]) => {
    const { status, stdout, stderr } = await entente([...args, "--dir", market.pathOf(folder)], BRISK);
    expect(status, stderr).toBe(0);
    return stdout;
  };
  const scheduleOf = (id: string) =>
    JSON.parse(readFileSync(market.pathOf(`project-${id}`, "schedule.json"), "utf8")).projects;

  expect(await run(".", "site", "agree", "b", "--weight", "3")).toMatch(/b +3 +critical path\nc +1 .*by default/);
  expect((await market.negotiate("--settle", "--stability", "0")).stdout).toContain("11 is paid and 11 returned");
  // If b began now, a would wait 3 slots at weight 4.
  expect(await run("project-b", "event", "start", "SECRET lift", "--preview")).toContain("would pay 12 for it");
  await run("resource-crane", "event", "capacity", "--capacity", "0", "--from", "5", "--to", "7");
  await market.expectRevision(2);
  expect(scheduleOf("c")).toMatchObject([
    { finish: 11, agreed: { weight: 1, due: 4 }, settlement: { pays: 0, receives: 2, account: { received: 7 } } },
  ]);
  expect(await run("resource-crane", "status")).toContain(
    "It pays 2: the other projects' costs are 13, and would be 11",
  );

  const lost = ["broker", "mediator"];
  await Promise.all(lost.map((name) => market.get(name).end("SIGKILL")));
  for (const path of ["broker/data", "mediator/record.json"]) rmSync(market.pathOf(path), { recursive: true });
  for (const name of lost) market.start(name);
  await run(".", "recover");
  expect(await run(".", "status", "--accounts")).toContain("13 is paid and 13 returned");

  await run(".", "site", "agree", "--off");
  expect((await market.negotiate("--settle")).stdout).toContain("13 is paid and 13 returned");
  await market.expectRevision(3);
  expect(scheduleOf("c")[0]).toMatchObject({ finish: 4, settlement: { account: { received: 7 } } });
  expect(scheduleOf("c")[0].agreed).toBeUndefined();
});
