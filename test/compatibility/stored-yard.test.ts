// A market that 1fa5e7e left goes on with today's agents. It has projects in slots and in their own time, hand-overs,
// planners' files, agreed priorities, accounts, a collision and a policy.
import { copyFileSync, readFileSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { folderWith } from "../support/files.ts";
import { differencesBetween } from "../support/structure.ts";
import { CURRENT, writtenBy, YARD } from "./build.ts";
import { readJson } from "./json.ts";
import { Market } from "./market.ts";
import { pastOf, timesOf } from "./schedules.ts";
import { renewKeysAndPort, restoreMarket } from "./stored-market.ts";

const stored = (name = "") => writtenBy("1fa5e7e", `market/${name}`);
const storedSchedule = (id: string) => readJson(stored(`project-${id}/schedule.json`));
const RECORD = readJson(stored("record.json"));
const PROJECTS: string[] = RECORD.projects.map(({ id }: { id: string }) => id);
const RETURNED = ["project-bridge/out/original/bridge.xer", "project-clinic/out/original/clinic.xml"];
const SLOW = { timeout: 180_000 };

/** 1fa5e7e showed the lag of a hand-over as 0 if the plan gave it in days or hours, and no lag of under half a slot. */
const withoutHandOverLags = (schedule: unknown) =>
  JSON.parse(
    JSON.stringify(schedule, (_, value) => {
      if (value?.id === "link" && value.after?.[0] === "footings")
        return { ...value, after: value.after.with(0, { activity: "footings", lag: 0, lagDays: -0.2 }) };
      return value?.handOver ? { ...value, lag: undefined } : value;
    }),
  );

function emptyMarket(): Market {
  const market = new Market(join(folderWith(), "market"));
  onTestFinished(() => market.stop());
  return market;
}

const statusOf = async (market: Market, ...options: string[]) =>
  JSON.parse(await market.run("monitor", "status", "--json", ...options));

/** Nothing is stale, refused or renegotiated, and the record has all that it had. */
async function expectUnchanged(market: Market): Promise<void> {
  await market.waitUntil("the stored revision", async () => (await statusOf(market)).revision >= RECORD.revision);
  const { revision, now, settings, policy, agreed, collisions, accounts, projects } = RECORD;
  const { record } = readJson(market.pathOf("mediator/record.json"));
  expect(record).toMatchObject({ settings, policy, agreed, collisions, projects: expect.arrayContaining(projects) });
  expect((await statusOf(market, "--accounts")).accounts).toEqual(expect.arrayContaining(accounts));
  const status = await statusOf(market);
  expect(status).toMatchObject({ revision, now });
  expect(
    status.agents.filter(({ present, fault, stale }: Record<string, unknown>) => !present || fault || stale),
  ).toEqual([]);
  // Each site compares its files with the plan in its state.
  for (const id of PROJECTS) {
    const plan = readJson(stored(`project-${id}/agent.json`)).files.at(-1);
    const args = ["event", "plan", market.pathOf(`project-${id}`, plan), "--preview"];
    expect(await market.run(`project-${id}`, ...args), id).toContain("Nothing changes");
  }
}

/** Waits for the revision, and checks that it is feasible and keeps the past. */
async function expectRevision(market: Market, revision: number): Promise<void> {
  const library = market.pathOf("project-library/library.csv");
  const files = YARD.map((path) => (basename(path) === "library.csv" ? library : path));
  await market.checkRevision(revision, PROJECTS, files);
  for (const id of PROJECTS)
    expect(pastOf(market.scheduleOf(id), RECORD.now)).toEqual(pastOf(storedSchedule(id), RECORD.now));
}

test("its plans count as unchanged, its past and its events stay, and it takes new events", SLOW, async () => {
  const market = emptyMarket();
  await restoreMarket(stored(), market);
  // The agents write these again from their state.
  for (const name of [...RETURNED, ...PROJECTS.map((id) => `project-${id}/schedule.json`)]) rmSync(market.pathOf(name));
  await market.startBroker();
  await market.startAgents();
  await expectUnchanged(market);
  for (const id of PROJECTS) expect(market.scheduleOf(id), id).toMatchObject(withoutHandOverLags(storedSchedule(id)));
  const [inXer, inXml] = RETURNED.map((name) =>
    differencesBetween(name, readFileSync(stored(name)), readFileSync(market.pathOf(name))),
  );
  expect(inXml).toEqual([]);
  // 1fa5e7e did not tell Primavera that B40 rests on a Saturday that the market has off.
  expect(inXer!.filter(({ path }) => !path.startsWith("CALENDAR")).map(({ after }) => after)).toEqual([
    "3",
    expect.stringMatching(/^Entente 2: cstr_type .*; Pauses \[8h\]$/),
  ]);
  expect(await market.run(".", "site", "agree")).toMatch(/school +3/);
  expect(await market.run("project-clinic", "event", "overrun", "Paint", "--by", "1d")).toContain("Nothing changes");

  // A returned file, copied over the planner's own, is the same plan.
  copyFileSync(stored(RETURNED[0]!), market.pathOf("project-bridge/bridge.xer"));
  await market.run("monitor", "event", "clock", String(RECORD.now + 1));
  await expectRevision(market, RECORD.revision + 1);
  for (const id of PROJECTS) expect(timesOf(market.scheduleOf(id)), id).toEqual(timesOf(storedSchedule(id)));

  await market.run("resource-crane", "event", "capacity", "--change", "-2", "--from", "13", "--to", "16");
  await expectRevision(market, RECORD.revision + 2);
  expect(market.scheduleOf("bridge").projects[0].finish).toBeGreaterThan(storedSchedule("bridge").projects[0].finish);
  // The stored outage, the new one, and a charge on top of the stored account.
  expect(readJson(market.pathOf("resource-crane/bookings.json")).capacity).toEqual([8, 0, 5, 100, 3, 0, 200]);
  const paidByCrane = ({ accounts }: typeof RECORD) => accounts.find(({ id }: { id: string }) => id === "crane").paid;
  expect(paidByCrane(await statusOf(market, "--accounts"))).toBeGreaterThan(paidByCrane(RECORD));

  for (const [id, activity] of [
    ["school", "frame"],
    ["depot", "erect"],
  ] as const)
    expect(await market.run(`project-${id}`, "event", "overrun", activity, "--by", "1")).toContain("Revision");
  expect(market.output).not.toContain('"level":50');
});

test("its backup restores, and the market goes on after `recover`", SLOW, async () => {
  const market = emptyMarket();
  await CURRENT.run("restore", writtenBy("1fa5e7e", "backup.zip"), "--out", market.folder);
  await renewKeysAndPort(market);
  await market.startBroker();
  await market.startAgents();
  await market.run("monitor", "recover");
  await expectUnchanged(market);
  await market.run("monitor", "negotiate", "--rounds", "2");
  await expectRevision(market, RECORD.revision + 1);
});
