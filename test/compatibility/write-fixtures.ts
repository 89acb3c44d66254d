// npm run test:write-fixtures -- COMMIT: has that release write fixtures/COMMIT from fixtures/inputs.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildRelease, CRANE, ENVIRONMENT, input, PLANS, QUICK, RELEASES, writtenBy, YARD } from "./build.ts";
import { listCommandLine } from "./command-line.ts";
import { readJson } from "./json.ts";
import { Market } from "./market.ts";
import { playWorkshop, playYard } from "./play-markets.ts";
import { storeMarket } from "./stored-market.ts";

const commit = RELEASES.find((each) => each === process.argv[2]);
assert.ok(commit, `name one of the releases: ${RELEASES.join(", ")}`);
const isFirst = commit === RELEASES[0];
const release = buildRelease(commit);
const scratch = mkdtempSync(join(tmpdir(), "entente-fixtures-"));
const written = (name: string) => writtenBy(commit, name);
const LONGEST_MESSAGE = 2500;

async function writePortfoliosAndRuns(): Promise<void> {
  const planners = join(release.folder, "examples/planners");
  const portfolios = {
    sites: isFirst ? [input("sites.yaml")] : YARD,
    planners: readdirSync(planners).map((name) => join(planners, name)),
  };
  const { readPortfolio } = await import(join(release.folder, "dist/index.js"));
  for (const [name, files] of Object.entries(portfolios)) {
    const converted = written(`${name}.yaml`);
    await release.run("convert", ...files, "--out", converted);
    if (isFirst) writeFileSync(written(`${name}.read.json`), `${JSON.stringify(readPortfolio(converted))}\n`);
  }
  await release.run("solve", ...portfolios.sites, ...QUICK, "--out", written("solve"));
  await release.run("simulate", input("scenario.yaml"), ...QUICK, "--out", written("simulate"));
  // To stay small, the log of the simulation keeps only its last negotiation.
  const lines = readFileSync(written("simulate/messages.jsonl"), "utf8").split("\n");
  const last = lines.findLastIndex((line) =>
    /"performative":"request".*"receiver":"mediator".*"ontology":"negotiate"/.test(line),
  );
  assert.ok(last > 0);
  writeFileSync(written("simulate/messages.jsonl"), lines.slice(last).join("\n"));
  const schedule = await release.run("solve", written("planners.yaml"), ...QUICK, "--json");
  writeFileSync(written("planners.schedule.json"), schedule);
}

async function writeWhatIfAndReturnedFiles(): Promise<void> {
  await release.run("what-if", CRANE, ...PLANS, ...QUICK, "--out", written("what-if"));
  await release.run("solve", CRANE, ...PLANS, ...QUICK, "--format", "original", "--out", written("returned"));
  for (const run of ["what-if", "returned"]) rmSync(written(`${run}/messages.jsonl`), { force: true });
  await release.run("convert", CRANE, ...PLANS, "--out", written("returned/plans.yaml"));
}

/** The settings as the planner's page saves them, and the portfolio that they give. */
async function writeSettings(): Promise<void> {
  const args = ["open", CRANE, ...PLANS, "--settings", input("settings.yaml"), "--no-browser", "--bus", "memory"];
  const page = spawn(process.execPath, [release.command, ...args], { env: ENVIRONMENT });
  const settings = written("entente-settings.json");
  try {
    const url = new URL(/http\S+/.exec(String(await once(page.stdout, "data")))![0]);
    url.pathname = "/settings";
    writeFileSync(settings, await (await fetch(url)).text());
  } finally {
    page.kill();
  }
  await release.run("convert", CRANE, ...PLANS, "--settings", settings, "--out", written("with-settings.yaml"));
}

/** Gives the market's messages, one a line. */
async function writeMarket(): Promise<string> {
  const market = new Market(join(scratch, "market"), release);
  try {
    const messages = await (isFirst ? playWorkshop : playYard)(release, market);
    await market.stop();
    await storeMarket(market, written("market"));
    return messages.map((message) => JSON.stringify(message)).join("\n");
  } finally {
    await market.stop();
  }
}

/** Of the stored market, so it has no key either. */
async function writeBackup(): Promise<void> {
  const folder = join(scratch, "backup");
  cpSync(written("market"), folder, { recursive: true });
  rmSync(join(folder, "record.json"));
  await release.run("backup", written("backup.zip"), "--dir", folder);
}

/** For each kind that these runs send, the message with the most fields. */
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
  if (!isFirst) {
    writeFileSync(written("protocol.schema.json"), `${JSON.stringify(schema)}\n`);
    cpSync(example("minimal-agent.ts"), written("minimal-agent.ts"));
  }
  const kinds: string[] = schema.anyOf.map(({ title }: { title: string }) => title);
  const lines = kinds.flatMap((kind) => chosen.get(kind) ?? []);
  writeFileSync(written("message-kinds.jsonl"), `${lines.join("\n")}\n`);
}

try {
  rmSync(written(""), { recursive: true, force: true });
  mkdirSync(written(""));
  await writePortfoliosAndRuns();
  await writeMessages([await writeMarket()]);
  if (!isFirst) await Promise.all([writeWhatIfAndReturnedFiles(), writeSettings(), writeBackup()]);
  for (const run of ["solve", "simulate", "what-if", "returned"])
    rmSync(written(`${run}/report.html`), { force: true });
  const commandLine = await listCommandLine((path) => release.run(...path, "--help"));
  writeFileSync(written("command-line.txt"), `${commandLine.join("\n")}\n`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
