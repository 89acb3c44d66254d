// npm run test:mixed: markets in which agents of the first release work beside today's.
import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Build, buildRelease, CURRENT, INPUTS, RELEASE_MECHANISMS } from "./build.ts";
import { freePort, Market } from "./market.ts";
import { releaseAccepts } from "./release-protocol.ts";

const release = buildRelease();
const [WORKSHOP, GEAR] = [join(INPUTS, "workshop.yaml"), join(INPUTS, "gear.yaml")];
/** The agents that run the first release. The operator's commands come from the monitor's build. */
const MIXES = {
  "old sites, new operator": ["project-pump", "project-valve", "project-gear", "resource-bench"],
  "new sites, old operator": ["director", "mediator", "monitor"],
  "old and new on both sides": ["director", "project-pump", "resource-bench"],
};

async function runMix(market: Market, oldAgents: readonly string[]): Promise<string> {
  const buildOf = (agent: string): Build => (oldAgents.includes(agent) ? release : CURRENT);
  const operator = buildOf("monitor");
  await operator.run("init", WORKSHOP, "--out", market.folder, "--nats", `nats://127.0.0.1:${await freePort()}`);
  const joining = ["--invitation", market.pathOf("invitation"), "--out", market.pathOf("project-gear")];
  await buildOf("project-gear").run("site", "create", "project", GEAR, ...joining);
  await operator.run("site", "add", market.pathOf("project-gear/public.json"), "--dir", market.folder);
  await market.startBroker();
  const messages = await market.listen();
  await Promise.all(market.agents().map((agent) => market.startAgent(agent, buildOf(agent))));

  let revision = 0;
  const commit = async (agent: string, ...args: string[]) => {
    assert.match(await market.run(buildOf(agent), agent, ...args), new RegExp(`Revision ${++revision} is committed`));
    await market.checkRevision(revision, ["pump", "valve", "gear"], [WORKSHOP, GEAR]);
  };
  for (const mechanism of RELEASE_MECHANISMS)
    await commit("monitor", "negotiate", "--mechanism", mechanism, "--rounds", "5");
  await commit("monitor", "event", "clock", "1");
  await commit("project-valve", "event", "overrun", "assemble", "--by", "1");
  await commit("project-pump", "event", "terms", "--weight", "9");
  await commit("resource-bench", "event", "capacity", "--capacity", "1", "--from", "4", "--to", "6");
  assert.equal(JSON.parse(await market.run(operator, "monitor", "status", "--json")).revision, revision);

  // Each old agent is upgraded in its folder, while the others keep running.
  for (const agent of oldAgents) {
    await market.stop([agent], "SIGTERM");
    await market.startAgent(agent, CURRENT);
  }
  oldAgents = [];
  await commit("monitor", "negotiate", "--rounds", "5");

  const faults = messages.filter((message) => message.performative === "not-understood" || !releaseAccepts(message));
  assert.deepEqual(faults.slice(0, 3), []);
  return `${revision} feasible revisions, and the release accepts all ${messages.length} messages`;
}

for (const [name, oldAgents] of Object.entries(MIXES)) {
  const scratch = mkdtempSync(join(tmpdir(), "entente-mixed-"));
  const market = new Market(join(scratch, "market"));
  try {
    console.log(`${name}: ${await runMix(market, oldAgents)}`);
  } catch (error) {
    console.error(`${name}: failed\n${market.output}\n`, error);
    process.exitCode = 1;
  } finally {
    await market.stop();
    rmSync(scratch, { recursive: true, force: true });
  }
}
