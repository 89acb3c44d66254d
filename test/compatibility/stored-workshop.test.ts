// A market that d2c361f left after some events goes on with today's agents.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { folderWith } from "../support/files.ts";
import { CURRENT, input, writtenBy } from "./build.ts";
import { readJson } from "./json.ts";
import { Market } from "./market.ts";
import { pastOf, timesOf } from "./schedules.ts";
import { restoreMarket } from "./stored-market.ts";

const STORED = writtenBy("d2c361f", "market");
const FILES = ["workshop.yaml", "gear.yaml"].map(input);
const { revision, now } = readJson(join(STORED, "record.json"));

async function restored(): Promise<Market> {
  const market = new Market(join(folderWith(), "market"));
  onTestFinished(() => market.stop());
  await restoreMarket(STORED, market);
  return market;
}

test("its state and record open, its events stay in force, and the live page has its routes", {
  timeout: 120_000,
}, async () => {
  const market = await restored();
  await market.startBroker();
  await market.startAgents();
  const status = async () => JSON.parse(await market.run("monitor", "status", "--json"));
  await market.waitUntil("the stored revision", async () => (await status()).revision === revision);
  expect(await status()).toMatchObject({ revision, now });
  expect(await market.run("project-valve", "event", "terms", "--weight", "5", "--due", "11")).toContain(
    "Nothing changes",
  );

  const page = await market.request("/");
  expect([page.status, page.headers.get("content-type")]).toEqual([200, expect.stringContaining("text/html")]);
  let updates = "";
  for await (const chunk of (await market.request("/events")).body!) {
    updates += Buffer.from(chunk).toString();
    if (updates.includes('"waiting":true') && updates.endsWith("\n\n")) break;
  }
  const sections = Object.assign({}, ...[...updates.matchAll(/^data: (.*)$/gm)].map(([, data]) => JSON.parse(data!)));
  expect(Object.keys(sections)).toEqual(
    expect.arrayContaining(["market", "agents", "outcomes", "resources", "search"]),
  );
  expect(sections.agents).toContainEqual(
    expect.objectContaining({ address: "project-gear", role: "project", id: "gear", present: true }),
  );

  const orders = [
    ["/admit", { project: "gear" }],
    ["/capacity", { resource: "bench", capacity: 2, from: 40, to: 41 }],
    ["/negotiate", { mechanism: "envelope", seconds: 0.1 }],
  ] as const;
  for (const [index, [route, order]] of orders.entries()) {
    const response = await market.request(route, order);
    expect([response.status, await response.text()]).toEqual([
      200,
      expect.stringContaining(`Revision ${revision + index + 1} `),
    ]);
  }

  const projects = ["pump", "valve", "gear"];
  await market.checkRevision(revision + orders.length, projects, FILES);
  for (const id of ["pump", "valve"])
    expect(pastOf(market.scheduleOf(id), now)).toEqual(pastOf(readJson(`${STORED}/project-${id}/schedule.json`), now));
  // The stored outage leaves one bay in slots 6 and 7, and each test needs two.
  const tests = projects.flatMap((id) => timesOf(market.scheduleOf(id))).filter(({ id }) => id.endsWith("test"));
  expect(tests.filter(({ start, finish }) => start < 8 && finish > 6)).toEqual([]);
  expect(market.output).not.toContain('"level":50');
});

test("its invitation and a site's public.json still admit a site", async () => {
  const market = await restored();
  const site = join(folderWith(), "gear");
  await CURRENT.run("site", "create", "project", FILES[1]!, "--invitation", market.pathOf("invitation"), "--out", site);
  for (const card of [join(site, "public.json"), join(STORED, "project-gear/public.json")]) {
    await CURRENT.run("site", "add", card, "--replace", "--dir", market.folder);
    expect(readFileSync(market.pathOf("broker/users.conf"), "utf8")).toContain(readJson(card).publicKey);
  }
});
