// What happens in the standing markets that are stored as fixtures.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import type { Message } from "../../protocol/message.ts";
import { type Build, ENVIRONMENT, input, YARD } from "./build.ts";
import { freePort, type Market } from "./market.ts";

async function init(release: Build, market: Market, ...args: string[]): Promise<void> {
  await release.run("init", ...args, "--out", market.folder, "--nats", `nats://127.0.0.1:${await freePort()}`);
}

/** Two projects in slots, and a third that has joined but not yet arrived. Gives the market's messages. */
export async function playWorkshop(release: Build, market: Market): Promise<Message[]> {
  await init(release, market, input("workshop.yaml"));
  const joining = ["--invitation", market.pathOf("invitation"), "--out", market.pathOf("project-gear")];
  await release.run("site", "create", "project", input("gear.yaml"), ...joining);
  await release.run("site", "add", market.pathOf("project-gear/public.json"), "--dir", market.folder);
  await market.startBroker();
  const messages = await market.listen();
  await market.startAgents(market.agents().filter((name) => name !== "project-gear"));
  const event = (agent: string, ...args: string[]) => market.run(agent, "event", ...args);

  // A search that is interrupted, for the message that cancels it.
  const args = ["negotiate", "--dir", market.folder, "--wait", "0", "--time-limit", "60", "--mechanism", "learning"];
  const operator = spawn(process.execPath, [release.command, ...args], { env: ENVIRONMENT, stdio: "ignore" });
  await market.waitUntil("the search", () => messages.some(({ ontology }) => ontology === "quote"));
  assert.ok(operator.kill("SIGINT"), "the search has ended too soon");
  await once(operator, "close");
  await market.run("monitor", "negotiate", "--time-limit", "0.3", "--wait", "0");
  await market.run("monitor", "negotiate", "--rounds", "5", "--wait", "0");
  await event("monitor", "clock", "1", "--wait", "0");
  await event("project-pump", "overrun", "assemble", "--by", "2");
  await event("project-valve", "terms", "--weight", "5", "--due", "11");
  await event("monitor", "clock", "3", "--wait", "0");
  await event("project-valve", "overrun", "test", "--by", "1");
  await event("project-pump", "finish", "assemble");
  const outage = { resource: "bench", capacity: 1, from: 6, to: 8 };
  assert.ok((await market.request("/capacity", outage)).ok);
  // The same again changes nothing, for a message that refuses.
  await market.request("/capacity", outage);
  await market.stop(["project-pump"], "SIGTERM");
  await market.startAgents(["project-pump"]);
  await market.run("monitor", "status");
  return messages;
}

/** Projects of both kinds of time, with agreed priorities, accounts and a policy. Gives the market's messages. */
export async function playYard(release: Build, market: Market): Promise<Message[]> {
  await init(release, market, ...YARD, "--agreed", input("yard-agreed.yaml"));
  await market.startBroker();
  const messages = await market.listen();
  await market.startAgents();
  const event = (agent: string, ...args: string[]) => market.run(agent, "event", ...args);

  await market.run("monitor", "negotiate", "--rounds", "5", "--settle");
  await market.run("monitor", "policy", "--freeze", "1d", "--approve-over", "30d");
  await event("monitor", "clock", "2027-03-04");
  await event("project-depot", "overrun", "clear", "--by", "2");
  await event("project-school", "overrun", "pour", "--by", "4h");
  await event("resource-crane", "capacity", "--change", "-1", "--from", "2027-03-11", "--to", "2027-03-17");
  await event("monitor", "clock", "2027-03-10");
  await event("project-bridge", "finish", "B20", "--at", "2027-03-09 12:00");
  await event("project-annex", "start", "footings", "--at", "2027-03-02 13:00");
  const saved = market.scheduleOf("library").revision + 1;
  const plan = market.pathOf("project-library/library.csv");
  writeFileSync(plan, readFileSync(plan, "utf8").replace("3 days", "4 days"));
  await market.waitUntil("the saved plan", () => market.scheduleOf("library").revision >= saved);
  await event("project-clinic", "overrun", "Paint", "--by", "1d");
  await market.run("monitor", "status", "--accounts");
  return messages;
}
