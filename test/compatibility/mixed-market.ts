// npm run test:mixed: markets in which agents of the first release work beside today's.
import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Build, buildRelease, CURRENT, INPUTS, RELEASE_MECHANISMS } from "./build.ts";
import { freePort, Market } from "./market.ts";
import { refusedByRelease } from "./release-protocol.ts";

const release = buildRelease();
const [WORKSHOP, GEAR] = [join(INPUTS, "workshop.yaml"), join(INPUTS, "gear.yaml")];
/** The agents that run the first release. The operator's commands come from the monitor's build. */
const MIXES = {
  "old sites, new operator": ["project-pump", "project-valve", "project-gear", "resource-bench"],
  "new sites, old operator": ["director", "mediator", "monitor"],
  "old and new on both sides": ["director", "project-pump", "resource-bench"],
};

const PROJECTS = ["pump", "valve", "gear"];

/** A market whose old agents run the release, and the others today's build. */
async function openMarket(market: Market, isOld: (agent: string) => boolean) {
  const upgraded = new Set<string>();
  const buildOf = (agent: string): Build => (isOld(agent) && !upgraded.has(agent) ? release : CURRENT);
  const operator = buildOf("monitor");
  await operator.run("init", WORKSHOP, "--out", market.folder, "--nats", `nats://127.0.0.1:${await freePort()}`);
  const joining = ["--invitation", market.pathOf("invitation"), "--out", market.pathOf("project-gear")];
  await buildOf("project-gear").run("site", "create", "project", GEAR, ...joining);
  await operator.run("site", "add", market.pathOf("project-gear/public.json"), "--dir", market.folder);
  await market.startBroker();
  const messages = await market.listen();
  await Promise.all(market.agents().map((agent) => market.startAgent(agent, buildOf(agent))));

  let revision = 0;
  const run = (agent: string, ...args: string[]) => market.run(buildOf(agent), agent, ...args);
  /** Gives the new revision. */
  const commit = async (agent: string, ...args: string[]) => {
    assert.match(await run(agent, ...args), new RegExp(`Revision ${++revision} is committed`));
    await market.checkRevision(revision, PROJECTS, [WORKSHOP, GEAR]);
    return revision;
  };
  /** Each agent is upgraded in its folder, while the others keep running. */
  const upgrade = async (agents: readonly string[]) => {
    for (const agent of agents) {
      await market.stop([agent], "SIGTERM");
      await market.startAgent(agent, CURRENT);
      upgraded.add(agent);
    }
  };
  return { messages, run, commit, upgrade };
}

async function runMix(market: Market, oldAgents: readonly string[]): Promise<string> {
  const { messages, run, commit, upgrade } = await openMarket(market, (agent) => oldAgents.includes(agent));
  for (const mechanism of RELEASE_MECHANISMS)
    await commit("monitor", "negotiate", "--mechanism", mechanism, "--rounds", "5");
  await commit("monitor", "event", "clock", "1");
  await commit("project-valve", "event", "overrun", "assemble", "--by", "1");
  await commit("project-pump", "event", "terms", "--weight", "9");
  const last = await commit("resource-bench", "event", "capacity", "--capacity", "1", "--from", "4", "--to", "6");
  assert.equal(JSON.parse(await run("monitor", "status", "--json")).revision, last);

  await upgrade(oldAgents);
  const revision = await commit("monitor", "negotiate", "--rounds", "5");

  assert.deepEqual(refusedByRelease(messages), []);
  return `${revision} feasible revisions, and none of ${messages.length} messages troubles the release`;
}

/** The release makes a market and its past. All agents but one are then upgraded. */
async function runUpgrade(market: Market, oldSite: string): Promise<string> {
  const { run, commit, upgrade } = await openMarket(market, () => true);
  type Activity = { id: string; start: number; finish: number };
  const activities = () =>
    PROJECTS.flatMap((project) =>
      (market.scheduleOf(project).projects[0].activities as Activity[]).map(({ id, start, finish }) => ({
        project,
        id,
        start,
        finish,
      })),
    );
  const begunBefore = (slot: number) => activities().filter(({ start }) => start < slot);
  await commit("monitor", "negotiate", "--rounds", "5");
  await commit("resource-bench", "event", "capacity", "--capacity", "1", "--from", "9", "--to", "11");
  await commit("monitor", "event", "clock", "1");
  await commit("project-valve", "event", "overrun", "assemble", "--by", "1");
  await commit("monitor", "event", "clock", "4");
  const past = begunBefore(4);
  assert.ok(past.length >= 3);
  const requirePastAndEvents = () => {
    assert.deepEqual(begunBefore(4), past);
    const overrun = activities().find(({ project, id }) => project === "valve" && id === "assemble")!;
    assert.equal(overrun.finish - overrun.start, 3);
    // The outage leaves one bay, and each test needs two.
    assert.deepEqual(
      activities().filter(({ id, start, finish }) => id.endsWith("test") && start < 11 && finish > 9),
      [],
    );
  };

  await upgrade(market.agents().filter((agent) => agent !== oldSite));
  await commit("monitor", "event", "clock", "5");
  await commit("project-pump", "event", "terms", "--weight", "9");
  await commit("project-valve", "event", "terms", "--weight", "2");
  const last = await commit("resource-bench", "event", "capacity", "--capacity", "1", "--from", "12", "--to", "13");
  requirePastAndEvents();

  const lost = ["broker", "director", "mediator"];
  await market.stop(lost);
  for (const path of ["broker/data", "mediator/record.json"]) rmSync(market.pathOf(path), { recursive: true });
  await market.startBroker();
  await Promise.all(lost.slice(1).map((agent) => market.startAgent(agent, CURRENT)));
  const { revision, now, stale, missing } = JSON.parse(await run("monitor", "recover", "--json"));
  assert.deepEqual({ revision, now, stale, missing }, { revision: last, now: 5, stale: [], missing: [] });
  await commit("monitor", "negotiate", "--rounds", "5");
  const final = await commit("project-pump", "event", "terms", "--weight", "1");
  requirePastAndEvents();
  return `${final} feasible revisions keep the past, also after a loss of the record`;
}

/** Sites of the release in a market with agreed priorities, the objective fair and a settlement. */
async function runRemedies(market: Market): Promise<string> {
  const { run, commit } = await openMarket(market, (agent) => ["project-pump", "resource-bench"].includes(agent));
  await commit("monitor", "negotiate", "--objective", "fair", "--rounds", "5");
  await commit("monitor", "negotiate", "--settle", "--rounds", "5");
  await commit("project-pump", "event", "terms", "--weight", "1000");
  await commit("resource-bench", "event", "capacity", "--capacity", "1", "--from", "2", "--to", "6");
  const { accounts } = JSON.parse(await run("monitor", "status", "--accounts", "--json"));
  assert.deepEqual(accounts.map(({ id }: { id: string }) => id).sort(), [...PROJECTS, "bench"].sort());

  await CURRENT.run("site", "agree", "pump", "--weight", "0.5", "--due", "0", "--dir", market.folder);
  const { revision, projects, notes } = JSON.parse(await run("monitor", "negotiate", "--rounds", "5", "--json"));
  await market.checkRevision(revision, PROJECTS, [WORKSHOP, GEAR]);
  const pump = projects.find(({ id }: { id: string }) => id === "pump");
  assert.equal(pump.delayCost, 0.5 * pump.finish);
  assert.match(notes.join(), /"pump" is of an older release/);
  return `${revision} feasible revisions, and the old sites are bound and have accounts`;
}

const RUNS = [
  ...Object.entries(MIXES).map(([name, oldAgents]) => ({ name, run: (market: Market) => runMix(market, oldAgents) })),
  ...["project-pump", "resource-bench"].map((site) => ({
    name: `an old market, upgraded except for ${site}`,
    run: (market: Market) => runUpgrade(market, site),
  })),
  { name: "old sites under the remedies against lying", run: runRemedies },
];

// An argument chooses the runs whose names contain it.
const chosen = RUNS.filter(({ name }) => name.includes(process.argv[2] ?? ""));
assert.ok(chosen.length > 0, "no run has such a name");
for (const { name, run } of chosen) {
  const scratch = mkdtempSync(join(tmpdir(), "entente-mixed-"));
  const market = new Market(join(scratch, "market"));
  try {
    console.log(`${name}: ${await run(market)}`);
  } catch (error) {
    console.error(`${name}: failed\n${market.output}\n`, error);
    process.exitCode = 1;
  } finally {
    await market.stop();
    rmSync(scratch, { recursive: true, force: true });
  }
}
