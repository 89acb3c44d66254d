// The example of an outside agent, and that of the last release, in a market that has a plan already.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createUser } from "@nats-io/nkeys";
import { expect, test } from "vitest";
import { writtenBy } from "../compatibility/build.ts";
import { entente } from "../support/command.ts";
import { folderWith, ROOT } from "../support/files.ts";
import { operate } from "../support/operate.ts";
import { PATIENCE, Running, StandingMarket } from "../support/standing-market.ts";

const SLOW = { timeout: 180_000 };
const HOST = { id: "a", weight: 9, activities: [{ id: "one", duration: 3, needs: { crane: 1 } }] };

/** The host has the crane in slots 0 to 3. The guest needs it for 4 slots, and arrives in revision 2. */
async function joinedBy(script: string) {
  const market = await StandingMarket.init({ resources: [{ id: "crane", capacity: 1 }], projects: [HOST] });
  const key = createUser();
  const site = folderWith({ key: key.getSeed() });
  const card = { version: 1, market: "main", role: "project", id: "guest", publicKey: key.getPublicKey() };
  market.startAll("monitor");
  expect(await market.negotiate()).toMatchObject({ status: 0 });
  writeFileSync(join(site, "card"), JSON.stringify(card));
  expect(await entente(["site", "add", join(site, "card"), "--dir", market.folder])).toMatchObject({ status: 0 });
  market.get("broker").child.kill("SIGHUP");
  await market.get("broker").says("Reloaded server configuration");

  const args = ["--import", "tsx", script, market.url, "main", "guest", join(site, "key"), "crane", "4"];
  const { run, event } = operate(market);
  const start = async () => {
    const agent = new Running(process.execPath, args, ROOT);
    await expect.poll(() => run("monitor", "status"), PATIENCE).toMatch(/project-guest +present/);
    return agent;
  };
  const agent = await start();
  expect(await event("monitor", "arrive", "guest")).toMatch(/^0 Revision 2/);
  await agent.says("revision 2: the job runs from 3 to 7");
  const outage = (from: number, to: number) =>
    event("resource-crane", "capacity", "--capacity", "0", "--from", `${from}`, "--to", `${to}`);
  return { agent, start, event, outage, run };
}

test("the minimal agent joins a plan, takes part in repairs, and keeps its place over a restart", SLOW, async () => {
  const { agent, start, event, outage, run } = await joinedBy(join(ROOT, "examples/minimal-agent.ts"));
  expect(await outage(4, 6)).toMatch(/^0 Revision 3/);
  await agent.says("revision 3: the job runs from 6 to 10");
  await agent.end("SIGKILL");
  await expect.poll(() => run("monitor", "status"), PATIENCE).not.toMatch(/project-guest +present/);
  const again = await start();
  expect(await event("monitor", "clock", "7")).toMatch(/^0 Revision 4/);
  await again.says("revision 4: the job runs from 6 to 10");
  expect(await outage(8, 9)).toMatch(/^0 Revision 5/);
  await again.says("revision 5: the job runs from 9 to 13");
});

test(
  "the example agent of 1fa5e7e, which makes no repairs, joins a plan and gives way to an outage",
  SLOW,
  async () => {
    const { agent, outage } = await joinedBy(writtenBy("1fa5e7e", "minimal-agent.ts"));
    expect(await outage(4, 6)).toMatch(/^0 Revision 3/);
    await agent.says("revision 3: the job runs from 6 to 10");
  },
);
