import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { formatLine, lineOf } from "../../monitor/log/line.ts";
import { formatMermaid } from "../../monitor/log/mermaid.ts";
import { entente } from "../support/command.ts";
import { fileWith, folderWith, ROOT } from "../support/files.ts";
import { Running, SMALL, StandingMarket } from "../support/standing-market.ts";

const follow = (...args: string[]) =>
  new Running(process.execPath, [join(ROOT, "dist/entente.js"), "log", ...args], ROOT);
const linesIn = (text: string) => text.trimEnd().split("\n");

test("a file's messages: one line each, filtered, as JSON, as a diagram, and as they come", async () => {
  const out = folderWith();
  await entente(["solve", fileWith(SMALL), "--bus", "memory", "--mechanism", "combinatorial", "--out", out]);
  const path = join(out, "messages.jsonl");
  const written = linesIn(readFileSync(path, "utf8"));
  const log = async (...args: string[]) => linesIn((await entente(["log", out, ...args])).stdout);
  expect(await log()).toHaveLength(written.length);

  const proposals = written
    .map((line) => JSON.parse(line))
    .filter(({ sender, performative }) => sender === "project-a" && performative === "propose");
  expect(proposals).toMatchObject(
    (await log("--agent", "a", "--performative", "propose", "--json")).map((line) => JSON.parse(line)),
  );
  expect((await log("--agent", "project-a", "--performative", "propose"))[0]).toMatch(
    /project-a → mediator +propose +\[negotiation-1\.1\] combinatorial\S*: .*finish \d+/,
  );
  expect((await log("--conversation", "negotiation-1", "--agent", "resource", "--mermaid")).slice(0, 5)).toEqual([
    "sequenceDiagram",
    "    participant a1 as mediator",
    "    participant a2 as resource-crane",
    "    a1->>a2: query-ref quote: now 0",
    "    a2-->>a1: inform quote: price 0, capacity up to 2",
  ]);

  const follower = follow(path, "--follow");
  await follower.says("committed");
  appendFileSync(path, `${written[0]!.replace(/"conversationId":"[^"]*"/, '"conversationId":"later"')}\n{"cut`);
  await follower.says("[later]");
  expect(await entente(["log", path])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining(`line ${written.length + 2}: this is no whole message`),
  });
  expect(await entente(["log", fileWith("a: 1")])).toMatchObject({ status: 2 });
});

test("a message's content is escaped in log lines and diagram labels", () => {
  const line = lineOf({ time: 0, sender: "a;b", receiver: "c", fault: "x\n\u001b[2J<b>%%" });
  expect(formatLine(line)).toContain("x\\u000a\\u001b[2J");
  expect(linesIn(formatMermaid([line])).slice(1)).toEqual([
    "    participant a1 as a#59;b",
    "    participant a2 as c",
    "    a1->>a2: dropped : x#92;u000a#92;u001b#91;2J#60;b#62;#37;#37;",
  ]);
});

test("in a standing market it replays the broker's record, with no monitor running, and then follows", {
  timeout: 120_000,
}, async () => {
  const market = (await StandingMarket.init()).startAll("monitor");
  await market.negotiate();
  const { stdout } = await entente(["log", "--dir", market.folder, "--performative", "agree"]);
  // An agent that is asked again before its answer has arrived repeats that.
  const senders = new Set(linesIn(stdout).map((line) => /(\S+) →/.exec(line)![1]));
  expect(senders).toEqual(new Set(["project-a", "project-b", "resource-crane"]));
  const follower = follow(market.folder, "--follow", "--last", "1");
  // The broker may store the last messages of different senders in any order.
  await follower.says("[negotiation-");
  expect(linesIn(follower.output).length).toBeLessThan(4);
  await market.negotiate();
  await follower.says("status committed, revision 2");
});
