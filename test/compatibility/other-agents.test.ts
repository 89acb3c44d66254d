// Today's market meets agents that are not today's: those of earlier releases, and an outside one.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { Packr } from "msgpackr";
import { expect, onTestFinished, test } from "vitest";
import type { Message } from "../../protocol/message.ts";
import { type Registration, releaseOf } from "../../protocol/messages/directory.ts";
import { RELEASE } from "../../protocol/release.ts";
import { entente } from "../support/command.ts";
import { folderWith, ROOT } from "../support/files.ts";
import { BRISK, Running } from "../support/standing-market.ts";
import { RELEASES, type Release, writtenBy } from "./build.ts";
import { readJson, readJsonLines } from "./json.ts";
import { Market } from "./market.ts";
import { restoreMarket } from "./stored-market.ts";

const SLOW = { timeout: 120_000 };
const REMEDY = "Upgrade all agents of the market together";
const packr = new Packr({ useRecords: false });
const fitsOldSchema = new Ajv({ strict: false }).compile(readJson(writtenBy("1fa5e7e", "protocol.schema.json")));

/** The stored workshop, with all its agents running but these. */
async function marketWithout(...absent: string[]) {
  const market = new Market(join(folderWith(), "market"));
  onTestFinished(() => market.stop());
  await restoreMarket(writtenBy("d2c361f", "market"), market);
  await market.startBroker();
  const messages = await market.listen();
  await market.startAgents(market.agents().filter((name) => !absent.includes(name)));
  const operator = (...args: string[]) => entente([...args, "--dir", market.folder], BRISK);
  return { market, messages, operator };
}

/** The registration that the release wrote into its fixtures, as this agent would send it. */
function registrationOf(release: Release, sender: string): Message & { content: Registration } {
  const stored = readJsonLines(writtenBy(release, "message-kinds.jsonl")).find(
    ({ ontology, performative }) => ontology === "register" && performative === "request",
  );
  const [role, id] = sender.split("-");
  const content = { ...stored.content, identity: id ? { role, id } : { role } };
  return { ...stored, sender, conversationId: `register-${sender}`, content };
}

async function keepRegistering(market: Market, message: Message & { content: Registration }): Promise<void> {
  const connection = await market.connectAs(message.sender);
  let count = 0;
  const timer = setInterval(() => {
    const beat = { ...message, replyWith: `${message.content.instance}.${++count}` };
    if (!connection.isClosed()) connection.publish(`entente.main.${message.sender}.director`, packr.pack(beat));
  }, 100);
  onTestFinished(() => clearInterval(timer));
  await market.waitUntil("the refusal", () => market.output.includes(`${message.sender} runs Entente`));
}

test("the release that agents name is that of the package", () => {
  expect(readJson(join(ROOT, "package.json")).version.split(".").slice(0, 2).join(".")).toBe(RELEASE);
});

test.each(RELEASES)(
  "a site of %s is refused, both sides are told, and it takes part once upgraded",
  SLOW,
  async (release) => {
    const { market, messages, operator } = await marketWithout("project-valve");
    await keepRegistering(market, registrationOf(release, "project-valve"));
    const text = `project-valve runs Entente 0.1, and the director ${RELEASE}. ${REMEDY}`;
    expect((await operator("status")).stdout).toMatch(new RegExp(`project-valve +refused .*${text}`));
    // It does not wait for the site.
    const negotiation = await operator("negotiate", "--rounds", "2", "--wait", "600");
    expect(negotiation).toMatchObject({ status: 0, stderr: expect.stringContaining(text) });
    expect(negotiation.stderr).toContain("it keeps what it held");
    expect(await operator("event", "arrive", "valve")).toMatchObject({
      status: 3,
      stderr: expect.stringContaining(text),
    });

    // The old agent logs the reason of a refusal that it can read.
    const answers = messages.filter(({ receiver }) => receiver === "project-valve");
    expect(answers[0]).toMatchObject({ performative: "refuse", content: { reason: expect.stringContaining(text) } });
    expect(answers.filter((answer) => answer.performative !== "refuse" || !fitsOldSchema(answer))).toEqual([]);

    // The old process has not even stopped yet.
    await market.startAgents(["project-valve"]);
    expect(await operator("negotiate", "--rounds", "2")).toMatchObject({ status: 0, stderr: "" });
  },
);

test("a mediator of another release is named as the cause of a failure", SLOW, async () => {
  const { market, operator } = await marketWithout("mediator", "monitor", "project-gear");
  const old = registrationOf("1fa5e7e", "mediator");
  await keepRegistering(market, { ...old, content: { ...old.content, release: "0.9" } });
  const failure = {
    status: 3,
    stderr: expect.stringContaining(`mediator runs Entente 0.9, and the director ${RELEASE}`),
  };
  expect(await operator("negotiate")).toMatchObject(failure);
  await keepRegistering(market, registrationOf("1fa5e7e", "monitor"));
  await keepRegistering(market, registrationOf("d2c361f", "project-gear"));
  expect((await operator("negotiate")).stderr).toContain("monitor, project-gear run Entente 0.1");
  expect(await operator("recover")).toMatchObject(failure);
});

test("today's agents and commands say so if the director is of 0.1", SLOW, async () => {
  const { market, operator } = await marketWithout(...readdirSync(writtenBy("d2c361f", "market")));
  const director = await market.connectAs("director");
  const callback = (_: unknown, { data }: { data: Uint8Array }) => {
    const request: Message = packr.unpack(data);
    if (fitsOldSchema({ ...request })) return;
    const { sender, receiver, replyWith, replyBy: _replyBy, ...rest } = request;
    const answer = { ...rest, sender: receiver, receiver: sender, inReplyTo: replyWith };
    const fields = { performative: "not-understood", content: { reason: "an unknown field" } };
    director.publish(`entente.main.director.${sender}`, packr.pack({ ...answer, ...fields }));
  };
  for (const suffix of ["", ".search"]) director.subscribe(`entente.main.*.director${suffix}`, { callback });
  await director.flush();
  const text = `director runs an earlier release than Entente ${RELEASE}. ${REMEDY}`;
  for (const command of ["status", "negotiate"])
    expect(await operator(command)).toMatchObject({ status: 3, stderr: expect.stringContaining(text) });
  const args = [join(ROOT, "dist/entente.js"), "agent", "project"];
  await new Running(process.execPath, args, market.pathOf("project-pump")).says(text);
});

test("an outside agent differs from one of 0.1 in any one of its choices", () => {
  const old = registrationOf("1fa5e7e", "project-a");
  const releaseWith = (fields: Partial<Message>, content: Partial<Registration> = {}) =>
    releaseOf({ ...old, ...fields }, { ...old.content, ...content });
  expect(releaseWith({})).toBe("0.1");
  for (const fields of [{ replyWith: "1" }, { replyBy: undefined }, { conversationId: "hello" }])
    expect(releaseWith(fields)).toBeUndefined();
  expect(releaseWith({ replyWith: "1700000000.1" }, { instance: "1700000000" })).toBeUndefined();
  expect(releaseWith({}, { condition: { revision: 1 } })).toBeUndefined();
});

test("the example agent of 1fa5e7e takes part in all that a market does, by its own schema", SLOW, async () => {
  const { market, messages, operator } = await marketWithout("project-gear");
  const script = writtenBy("1fa5e7e", "minimal-agent.ts");
  const args = [market.server, "main", "gear", market.pathOf("project-gear/agent.key"), "bench", "2"];
  const agent = new Running(process.execPath, ["--import", "tsx", script, ...args], ROOT);
  const commands = [
    "negotiate --rounds 3 --objective fair",
    "site agree gear --weight 2",
    "policy --freeze 2",
    "negotiate --rounds 3 --settle",
    "recover",
    "event clock 4",
  ];
  const warnings: string[] = [];
  for (const command of commands) {
    const { status, stderr } = await operator(...command.split(" "));
    expect(status, `${command}: ${stderr}`).toBe(0);
    warnings.push(stderr);
  }
  await agent.says(`revision ${JSON.parse((await operator("status", "--json")).stdout).revision}:`);
  expect(warnings.join("")).toMatch(/does not understand agreed terms.*does not understand statements/s);
  const toSites = messages.filter(({ receiver }) => /^(project|resource)-/.test(receiver));
  expect(toSites.filter(({ receiver }) => receiver === "project-gear").length).toBeGreaterThan(20);
  expect(toSites.filter((message) => !fitsOldSchema(message))).toEqual([]);
});
