// Events in a standing market, through the commands and the sites' files.
import { readFileSync, writeFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { start } from "../support/command.ts";
import { startGate } from "../support/gate.ts";
import { operate } from "../support/operate.ts";
import { PATIENCE, StandingMarket } from "../support/standing-market.ts";

const SLOW = { timeout: 120_000 };
const lift = (id: string, duration: number, after: string[] = []) => ({ id, duration, needs: { crane: 1 }, after });
const SITES = {
  resources: [{ id: "crane", capacity: 1 }],
  projects: [
    { id: "a", activities: [lift("SECRET one", 4), lift("SECRET two", 2, ["SECRET one"])] },
    { id: "b", release: 20, activities: [lift("SECRET one", 3)] },
  ],
};

test("the operator moves the clock and admits, and each site reports its own events", SLOW, async () => {
  const market = (await StandingMarket.init(SITES)).startAll("project-b");
  const { event, timesOf, scheduleOf } = operate(market);
  await market.get("resource-crane").says("registered");
  await market.get("project-a").says("registered");
  await market.negotiate("--wait", "1");

  expect(await event("monitor", "clock", "2", "--wait", "0")).toMatch(/^0 Revision 2 is committed in slot 2/);
  expect(await event("monitor", "clock", "2")).toBe("0 It is slot 2 already. Nothing changes.");
  expect(await event("monitor", "clock", "1")).toMatch(/^2 .*slot 1 is past/);
  expect(await event("monitor", "arrive", "b")).toMatch(/^2 .*no agent of the project "b" is present/);
  await market.start("project-b").says("registered");
  expect(await event("monitor", "arrive", "b")).toMatch(/^0 Revision 3/);

  const overrun = ["overrun", "SECRET one", "--by", "3"];
  expect(await event("project-a", ...overrun)).toBe("0 Revision 4 is committed.");
  expect(await event("project-a", ...overrun)).toBe("0 This is so already. Nothing changes.");
  expect(await event("project-a", "finish", "SECRET two")).toMatch(
    /^2 .*"SECRET two" has not begun by slot 2; nothing changes/,
  );
  expect(await event("project-a", "capacity", "--capacity", "9")).toMatch(/^2 .*takes no capacity event/);
  expect(timesOf("project-a")).toEqual([0, 7, 7, 9]);

  // What the events have changed outlasts the agents.
  expect(await event("resource-crane", "capacity", "--change", "-1", "--to", "5")).toBe("0 Revision 5 is committed.");
  expect(scheduleOf("project-a")).toMatchObject({
    now: 2,
    projects: [{ conflicts: [{ activity: "SECRET one", began: 0 }] }],
  });
  expect(await event("project-b", "terms", "--due", "21")).toBe("0 Revision 6 is committed.");
  for (const name of ["director", "mediator", "resource-crane", "project-b"]) {
    await market.get(name).end("SIGKILL");
    market.start(name);
  }
  expect((await market.negotiate("--stability", "0")).stdout).toMatch(/^Revision 7 is committed in slot 2/);
  expect([timesOf("project-a"), scheduleOf("project-b").projects[0].delay]).toEqual([[5, 12, 12, 14], 2]);
  expect(await event("project-b", "withdraw")).toBe("0 Revision 8 is committed.");

  const traffic = readFileSync(market.pathOf("monitor/messages.jsonl"), "utf8");
  expect(traffic).not.toContain("SECRET");
  const toSites = traffic
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line))
    .filter(({ ontology, sender }) => ontology === "change" && sender === "director");
  expect(new Set(toSites.flatMap(({ content }) => Object.keys(content)))).toEqual(
    new Set(["status", "revision", "reason"]),
  );
});

test("a project agent reloads its changed file, and keeps its plan while the file is bad", SLOW, async () => {
  const market = (await StandingMarket.init(SITES)).startAll("monitor");
  const { timesOf } = operate(market);
  await market.negotiate();
  const path = market.pathOf("project-a/plan.yaml");
  const good = readFileSync(path, "utf8");
  const agent = market.get("project-a");
  for (const [text, words] of [
    [good.replace("duration: 4", "duration: -4"), "must not be negative"],
    [`${good}deadline: 3\n`, "no feasible schedule"],
  ] as const) {
    writeFileSync(path, text);
    await agent.says(words);
  }
  expect((await market.negotiate()).stdout).toContain("Revision 2 is committed");
  writeFileSync(path, good.replace("duration: 4", "duration: 6"));
  await agent.says("the changed files are in force");
  expect(timesOf("project-a")).toEqual([0, 6, 6, 8]);

  await agent.end("SIGTERM");
  writeFileSync(path, good);
  await market.start("project-a").says("the changed files are in force");
  await market.expectRevision(4);
});

test("an event is applied once, although its agent is killed in the middle of it", SLOW, async () => {
  const market = (await StandingMarket.init(SITES)).startAll("monitor", "project-b");
  const { argsFor, event, timesOf, serving } = operate(market);
  await market.get("director").says("connected to the broker");
  const gate = await startGate(market, "project-b");
  await market.negotiate();
  await event("monitor", "clock", "1");
  for (const [index, phase] of ["introduce", "prepare-project", "commit"].entries()) {
    const reached = gate.holdAt(phase);
    await serving("project-a");
    const { result } = start(argsFor("project-a", ["overrun", "SECRET one", "--by", String(index + 1)]));
    await reached;
    await market.get("project-a").end("SIGKILL");
    gate.release();
    market.start("project-a");
    expect(await result, phase).toMatchObject({ status: 0, stdout: expect.stringContaining("is committed") });
  }
  await vi.waitFor(() => expect(timesOf("project-a")).toEqual([0, 10, 10, 12]), PATIENCE);
});
