// npm run test:write-fixtures: has the first release write fixtures/written from fixtures/inputs.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildRelease, ENVIRONMENT, INPUTS, WRITTEN } from "./build.ts";
import { listCommandLine } from "./command-line.ts";
import { readJson } from "./json.ts";
import { freePort, Market } from "./market.ts";
import { storeMarket } from "./stored-market.ts";

const release = buildRelease();
const scratch = mkdtempSync(join(tmpdir(), "entente-fixtures-"));
const input = (name: string) => join(INPUTS, name);
const written = (name: string) => join(WRITTEN, name);
const QUICK = ["--bus", "memory", "--rounds", "5"];
const LONGEST_MESSAGE = 2500;

async function writePortfolios(): Promise<void> {
  const planners = join(release.folder, "examples/planners");
  await release.run("convert", input("sites.yaml"), "--out", written("sites.yaml"));
  await release.run(
    "convert",
    ...readdirSync(planners).map((name) => join(planners, name)),
    "--out",
    written("planners.yaml"),
  );
  const { readPortfolio } = await import(join(release.folder, "dist/index.js"));
  for (const name of ["sites", "planners"])
    writeFileSync(written(`${name}.read.json`), `${JSON.stringify(readPortfolio(written(`${name}.yaml`)))}\n`);
}

async function writeRuns(): Promise<void> {
  await release.run("solve", input("sites.yaml"), ...QUICK, "--out", written("solve"));
  await release.run("simulate", input("scenario.yaml"), ...QUICK, "--out", written("simulate"));
  for (const run of ["solve", "simulate"]) rmSync(written(`${run}/report.html`));
  // To stay small, the log of the simulation keeps only its last negotiation.
  const lines = readFileSync(written("simulate/messages.jsonl"), "utf8").split("\n");
  const last = lines.findLastIndex((line) =>
    /"performative":"request".*"receiver":"mediator".*"ontology":"negotiate"/.test(line),
  );
  assert.ok(last > 0);
  writeFileSync(written("simulate/messages.jsonl"), lines.slice(last).join("\n"));
  writeFileSync(
    written("planners.schedule.json"),
    await release.run("solve", written("planners.yaml"), ...QUICK, "--json"),
  );
}

/** Gives the market's messages, one a line. */
async function writeMarket(market: Market): Promise<string> {
  const start = (names: string[]) => Promise.all(names.map((name) => market.startAgent(name, release)));
  await release.run(
    "init",
    input("workshop.yaml"),
    "--out",
    market.folder,
    "--nats",
    `nats://127.0.0.1:${await freePort()}`,
  );
  const joining = ["--invitation", market.pathOf("invitation"), "--out", market.pathOf("project-gear")];
  await release.run("site", "create", "project", input("gear.yaml"), ...joining);
  await release.run("site", "add", market.pathOf("project-gear/public.json"), "--dir", market.folder);
  await market.startBroker();
  const messages = await market.listen();
  await start(market.agents().filter((name) => name !== "project-gear"));
  const event = (agent: string, ...args: string[]) => market.run(release, agent, "event", ...args);

  // A search that is interrupted, for the message that cancels it.
  const args = [
    release.command,
    "negotiate",
    "--dir",
    market.folder,
    "--wait",
    "0",
    "--time-limit",
    "60",
    "--mechanism",
    "learning",
  ];
  const operator = spawn(process.execPath, args, { env: ENVIRONMENT, stdio: "ignore" });
  await market.waitUntil("the search", () => messages.some(({ ontology }) => ontology === "quote"));
  assert.ok(operator.kill("SIGINT"), "the search has ended too soon");
  await once(operator, "close");
  await market.run(release, "monitor", "negotiate", "--time-limit", "0.3", "--wait", "0");
  await market.run(release, "monitor", "negotiate", "--rounds", "5", "--wait", "0");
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
  await start(["project-pump"]);
  await market.run(release, "monitor", "status");
  await market.stop();
  await storeMarket(market, written("market"));
  return messages.map((message) => JSON.stringify(message)).join("\n");
}

/** For each kind in the release's schema, the message with the most fields. */
async function writeMessages(logs: string[]): Promise<void> {
  const example = (name: string) => join(release.folder, "examples", name);
  const runs = [
    ["simulate", input("scenario.yaml")],
    ["simulate", example("arauzo/table-1.yaml"), "--mechanism", "market"],
    ...["combinatorial", "activity-auction", "contract-net", "market", "learning"].map((name) => [
      "solve",
      example("test-bench.yaml"),
      "--mechanism",
      name,
    ]),
  ];
  for (const args of runs) {
    await release.run(...args, ...QUICK, "--log-messages", "all", "--out", join(scratch, "run"));
    logs.push(readFileSync(join(scratch, "run/messages.jsonl"), "utf8"));
  }
  const fieldsIn = (line: string) => new Set(line.match(/"\w+":/g)).size;
  const chosen = new Map<string, string>();
  for (const line of logs.flatMap((log) => log.trim().split("\n")).filter(({ length }) => length < LONGEST_MESSAGE)) {
    const { level: _level, time: _time, ...message } = JSON.parse(line);
    const { ontology, performative } = message;
    const kind = ["refuse", "failure", "not-understood"].includes(performative)
      ? "any exit"
      : `${ontology} ${performative}`;
    const text = JSON.stringify(message);
    if (fieldsIn(text) > fieldsIn(chosen.get(kind) ?? "")) chosen.set(kind, text);
  }
  const schema = readJson(join(release.folder, "docs/protocol.schema.json"));
  writeFileSync(written("protocol.schema.json"), `${JSON.stringify(schema)}\n`);
  const kinds: string[] = schema.anyOf.map(({ title }: { title: string }) => title);
  assert.deepEqual(
    kinds.filter((kind) => !chosen.has(kind)),
    [],
    "no run has sent these",
  );
  writeFileSync(written("message-kinds.jsonl"), kinds.map((kind) => `${chosen.get(kind)}\n`).join(""));
}

const market = new Market(join(scratch, "market"));
try {
  rmSync(WRITTEN, { recursive: true, force: true });
  mkdirSync(WRITTEN);
  await writePortfolios();
  await writeRuns();
  await writeMessages([await writeMarket(market)]);
  const commandLine = await listCommandLine((path) => release.run(...path, "--help"));
  writeFileSync(written("command-line.txt"), `${commandLine.join("\n")}\n`);
} finally {
  await market.stop();
  rmSync(scratch, { recursive: true, force: true });
}
