// Ordinary weeks in a planning office, through the commands and the sites' files.
import { copyFileSync, readFileSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { dayText } from "../../model/time/calendar/dates.ts";
import { localDay } from "../../model/time/slots/slot-parsing.ts";
import { entente } from "../support/command.ts";
import { fileWith } from "../support/files.ts";
import { operate } from "../support/operate.ts";
import { PATIENCE, StandingMarket } from "../support/standing-market.ts";

const SLOW = { timeout: 240_000 };
const lift = (id: string, duration: number, more = {}) => ({ id, duration, needs: { crane: 1 }, ...more });
const A = { id: "a", activities: [lift("one", 3, { name: "Lift beams" }), lift("two", 2, { after: "one" })] };
const B = { id: "b", release: 5, activities: [lift("one", 3), { id: "fit", duration: 40, after: "one" }] };
/** From a Monday: a.one 0-3, a.two 3-5, b.one 5-8, b.fit 8-48. */
const SITES = { calendar: { start: "2027-03-01" }, resources: [{ id: "crane", capacity: 1 }], projects: [A, B] };

async function open(portfolio: object = SITES, ...except: string[]) {
  const market = (await StandingMarket.init(portfolio)).startAll(...except);
  expect(await market.negotiate()).toMatchObject({ status: 0 });
  const restart = async (name: string, meanwhile = () => {}) => {
    await market.get(name).end("SIGTERM");
    meanwhile();
    await market.start(name).says("registered with the director");
  };
  return { market, restart, ...operate(market) };
}

test("commands take dates and names, a preview binds nobody, and a long delay waits for approval", SLOW, async () => {
  const { run, event, timesOf, scheduleOf } = await open(SITES, "monitor");
  expect(await run("monitor", "policy", "--approve-over", "2d")).toContain("by more than 2 days needs approval");
  expect(await run("monitor", "event", "clock", "2027-03-02")).toMatch(
    /^0 Revision 2 is committed on 2027-03-02.*\na +2027-03-05 /s,
  );

  const overrun = ["event", "overrun", "lift beams", "--by", "1w"];
  expect(await run("project-a", ...overrun, "--preview")).toMatch(
    /^0 This is a preview.*would finish on 2027-03-1\d.*need the operator's approval.*\ntwo +2027-03-04 +2027-03-1\d/s,
  );
  const draft = fileWith({ ...A, activities: [lift("one", 3), lift("two", 1, { after: "one" })] });
  expect(await run("project-a", "event", "plan", draft, "--preview")).toContain("on 2027-03-04, 1 day earlier");
  const outage = ["event", "capacity", "--capacity", "0", "--from", "2027-03-08", "--to", "2027-03-12"];
  expect(await run("resource-crane", ...outage, "--preview")).toContain("Bookings would change for b.");
  expect(await run("monitor", "negotiate", "--rounds", "4", "--preview")).toMatch(/^0 This is a preview.*\na .*none/s);
  expect([scheduleOf("project-a").revision, timesOf("project-a")]).toEqual([2, [0, 3, 3, 5]]);

  expect(await run("resource-crane", ...outage)).toMatch(/^4 .*waits for the operator's approval/);
  expect(await run("project-a", ...overrun)).toMatch(/^4 /);
  expect(await run("monitor", "status")).toMatch(
    /It is 2027-03-02.*resource-crane waits.*5 days later .*needs approval/s,
  );
  expect(await run("monitor", "approve", "resource", "crane", "--decline")).toBe("0 The event is declined.\n");
  expect(await run("monitor", "approve", "project", "a")).toMatch(/^0 Revision 3 is committed/);
  expect(timesOf("project-a").slice(0, 2)).toEqual([0, 8]);
  expect(await run("resource-crane", "status")).toContain("the operator has declined");

  expect(await event("monitor", "clock", "240")).toMatch(/^3 .*would count all work as finished; --force/);
  const before = timesOf("project-b");
  expect(await event("monitor", "clock", "240", "--force")).toMatch(/^0 Revision 4/);
  expect(await event("monitor", "clock", "4", "--back")).toMatch(/^0 Revision 5 is committed on 2027-03-05/);
  expect(timesOf("project-b")).toEqual(before);
  expect(await event("project-a", "finish", "Lift beams", "--at", "2027-03-03")).toMatch(/^0 Revision 6/);
  expect(timesOf("project-a").slice(0, 2)).toEqual([0, 3]);
});

test("a save overrides what was assumed, keeps the baseline, and stays out of force if refused", SLOW, async () => {
  const { market, restart, run, event, save, timesOf, scheduleOf } = await open(SITES, "monitor");
  const planOf = (first: object, more = {}) => JSON.stringify({ ...A, activities: [first, A.activities[1]], ...more });
  await event("monitor", "clock", "5");
  const late = lift("one", 6, { pinnedStart: 3 });
  expect(await save("project-a", "plan.yaml", planOf(late))).toContain("files are in force");
  expect(timesOf("project-a").slice(0, 2)).toEqual([3, 9]);
  await expect.poll(() => timesOf("project-b")[0], PATIENCE).toBeGreaterThanOrEqual(9);
  expect(scheduleOf("project-a").projects[0].due).toBe(5);
  expect(await event("project-a", "baseline")).toMatch(/^0 Revision/);
  expect(scheduleOf("project-a").projects[0].due).toBe(11);

  expect(await save("project-a", "plan.yaml", planOf(late, { deadline: 10 }))).toContain("are not in force");
  await restart("project-a");
  await market.get("project-a").says("are not in force");
  expect(await run("project-a", "status")).toMatch(/saved files are refused.*no feasible schedule/);
  await expect.poll(() => run("monitor", "status"), PATIENCE).toMatch(/project-a .*its saved files are refused/);
  expect(await event("project-a", "overrun", "one", "--by", "1")).toMatch(/^0 Revision/);
  expect(timesOf("project-a").slice(0, 2)).toEqual([3, 10]);
});

test("a stale site's commitment stands until it confirms, and a revoked resource stops nobody", SLOW, async () => {
  const { market, restart, run, event, timesOf } = await open(SITES, "monitor");
  const state = market.pathOf("resource-crane/state.json");
  copyFileSync(state, `${state}.old`);
  await event("resource-crane", "capacity", "--capacity", "0", "--from", "5", "--to", "10");
  await event("monitor", "clock", "4");
  await restart("resource-crane", () => copyFileSync(`${state}.old`, state));
  await restart("project-a", () => rmSync(market.pathOf("project-a/state.json")));

  expect(await event("project-b", "terms", "--weight", "9")).toMatch(/^0 Revision 4/);
  expect(timesOf("project-b").slice(0, 2)).toEqual([10, 13]);
  await expect.poll(() => run("monitor", "status"), PATIENCE).toMatch(/project-a .*stale.*resource-crane .*stale/s);
  expect(await run("project-a", "status")).toContain("Its state is stale");
  expect(await event("project-a", "finish", "two")).toMatch(/^2 .*entente event confirm comes first/);
  expect(await event("project-a", "confirm")).toMatch(/^0 Revision 5/);
  expect(await event("resource-crane", "confirm")).toMatch(/^0 Revision 6/);
  expect([timesOf("project-a"), timesOf("project-b")[0]]).toEqual([[0, 3, 3, 5], 10]);

  await entente(["site", "revoke", "resource", "crane", "--dir", market.folder]);
  market.get("broker").child.kill("SIGHUP");
  await market.get("resource-crane").says("lost the broker");
  expect(await event("monitor", "clock", "6")).toMatch(/^0 Revision 7/);
  expect(await event("project-b", "withdraw")).toMatch(/^0 Revision 8/);
  // A wait for the stopped agent would outlast the test.
  await market.get("project-b").end("SIGTERM");
  expect(await event("monitor", "clock", "7", "--wait", "600")).toMatch(/^0 Revision 9/);
  expect(market.get("resource-crane").output.split("lost the broker")).toHaveLength(2);
});

test("the clock follows the date once the policy says so", SLOW, async () => {
  const workingDays = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
  const calendar = { start: dayText(localDay(Date.now()) - 4), workingDays };
  const { market, run, scheduleOf } = await open({ ...SITES, calendar, projects: [A] });
  expect(await run("monitor", "policy", "--clock", "date", "--freeze", "1w")).toMatch(
    /within 7 days.*follows the date/s,
  );
  await market.get("monitor").says("moved the clock");
  // It may have turned midnight.
  expect([4, 5]).toContain(scheduleOf("project-a").now);
  expect(JSON.parse(readFileSync(market.pathOf("monitor/policy.json"), "utf8")).policy).toEqual({ freezeSlots: 7 });
});
