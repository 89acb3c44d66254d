// Agents of the first release and today's understand each other, unless a market uses a newer feature.
import { join } from "node:path";
import { Ajv } from "ajv";
import { Packr } from "msgpackr";
import { expect, test } from "vitest";
import { readPortfolio } from "../../index.ts";
import { decode } from "../../protocol/codec.ts";
import { protocolJsonSchema } from "../../protocol/json-schema.ts";
import { MECHANISM_MESSAGES } from "../../run/mechanisms.ts";
import { folderWith } from "../support/files.ts";
import { solveAndListen } from "../support/solve.ts";
import { CURRENT, INPUTS, RELEASE_MECHANISMS, WRITTEN } from "./build.ts";
import { readJson, readJsonLines } from "./json.ts";
import { refusedByRelease, releaseAccepts } from "./release-protocol.ts";

const STORED = readJsonLines(join(WRITTEN, "message-kinds.jsonl"));

/** The first few, to keep a failure readable. */

test("the release's message of each kind still decodes, and fits today's schema", () => {
  const fits = new Ajv({ strict: false }).compile(protocolJsonSchema(MECHANISM_MESSAGES) as object);
  const packr = new Packr({ useRecords: false });
  expect(STORED).toHaveLength(readJson(join(WRITTEN, "protocol.schema.json")).anyOf.length);
  for (const message of STORED) {
    const route = { from: message.sender, to: message.receiver, tentative: false };
    expect(decode(route, packr.pack(message))).toMatchObject({ message });
    expect(fits(message), JSON.stringify(message)).toBe(true);
    expect(fits({ ...message, content: "something else" })).toBe(false);
  }
});

test("the release accepts its own messages, and none with a new field", () => {
  expect(refusedByRelease(STORED)).toEqual([]);
  expect(STORED.filter((message) => releaseAccepts({ ...message, added: 1 }))).toEqual([]);
  expect(STORED.filter((each) => releaseAccepts({ ...each, content: { ...each.content, added: 1 } }))).toEqual([]);
});

test.each(RELEASE_MECHANISMS)("the release accepts all that today's agents send under %s", async (mechanism) => {
  const { messages } = await solveAndListen(readPortfolio(join(INPUTS, "workshop.yaml")), { mechanism, rounds: 5 });
  expect(messages.length).toBeGreaterThan(20);
  expect(refusedByRelease(messages)).toEqual([]);
});

test("a scenario of the release plays to its end, in messages that the release accepts", async () => {
  const out = folderWith();
  const options = ["--bus", "memory", "--rounds", "2", "--log-messages", "all", "--out", out];
  await CURRENT.run("simulate", join(INPUTS, "scenario.yaml"), ...options);
  const { revision, now } = readJson(join(WRITTEN, "simulate/schedule.json"));
  expect(readJson(join(out, "schedule.json"))).toMatchObject({ revision, now });
  const messages = readJsonLines(join(out, "messages.jsonl")).map(({ level: _level, time: _time, ...rest }) => rest);
  expect(messages.length).toBeGreaterThan(100);
  expect(refusedByRelease(messages)).toEqual([]);
});
