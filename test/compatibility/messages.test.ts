// What an outside agent sends by the protocol of an earlier release is still valid.
import { Ajv } from "ajv";
import { Packr } from "msgpackr";
import { expect, test } from "vitest";
import { decode } from "../../protocol/codec.ts";
import { protocolJsonSchema } from "../../protocol/json-schema.ts";
import { MECHANISM_MESSAGES } from "../../run/mechanisms.ts";
import { RELEASES, writtenBy } from "./build.ts";
import { readJsonLines } from "./json.ts";

test.each(RELEASES)("a site's message of each kind, as %s sent it, decodes and fits today's schema", (release) => {
  const fits = new Ajv({ strict: false }).compile(protocolJsonSchema(MECHANISM_MESSAGES) as object);
  const packr = new Packr({ useRecords: false });
  const stored = readJsonLines(writtenBy(release, "message-kinds.jsonl"));
  const ofSites = stored.filter(({ sender }) => /^(project|resource)-/.test(sender));
  expect(ofSites.length).toBeGreaterThan(30);
  for (const message of ofSites) {
    const route = { from: message.sender, to: message.receiver, tentative: false };
    expect(decode(route, packr.pack(message))).toMatchObject({ message });
    expect(fits(message), JSON.stringify(message)).toBe(true);
    expect(fits({ ...message, content: "something else" })).toBe(false);
  }
});
