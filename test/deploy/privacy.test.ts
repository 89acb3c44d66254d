// What one site's key can and cannot do to a running market, with a client that has none of Entente's restraint.
import { readFileSync } from "node:fs";
import { jetstreamManager } from "@nats-io/jetstream";
import { connect, headers, nkeyAuthenticator } from "@nats-io/transport-node";
import { pack, unpack } from "msgpackr";
import { expect, onTestFinished, test, vi } from "vitest";
import { Random } from "../../base/random.ts";
import { PATIENCE, StandingMarket } from "../support/standing-market.ts";

const SLOW = { timeout: 120_000 };

async function clientWithKeyOf(market: StandingMarket, address: string) {
  const seed = readFileSync(market.pathOf(address, "agent.key"), "utf8").trim();
  const client = await connect({ servers: market.url, authenticator: nkeyAuthenticator(Buffer.from(seed)) });
  onTestFinished(() => client.close());
  const violations: string[] = [];
  void (async () => {
    for await (const status of client.status()) if (status.type === "error") violations.push(status.error.message);
  })();
  const hear = (subject: string) => {
    const heard: { subject: string; data: Uint8Array }[] = [];
    client.subscribe(subject, { callback: (error, message) => void (error || heard.push(message)) });
    return heard;
  };
  return { client, violations, hear };
}

test("with a project's key, nobody reads, forges or reaches another's traffic, or JetStream", SLOW, async () => {
  const market = (await StandingMarket.init()).startAll("monitor");
  await market.negotiate();
  const { client, violations, hear } = await clientWithKeyOf(market, "project-a");
  const observer = await clientWithKeyOf(market, "monitor");
  const everything = observer.hear("entente.main.*.*");
  const own = hear("entente.main.*.project-a");
  const unreadable = [
    ">",
    "entente.main.*.*",
    "entente.main.*.project-b",
    "entente.main.*.*.search",
    "entente.main.project-b.mediator",
    "_INBOX.>",
    "_INBOX.mediator.>",
    "$KV.>",
    "$JS.>",
    "$SYS.>",
  ];
  const overheard = unreadable.map(hear);
  const unwritable = [
    ...["project-a.project-b", "project-a.project-b.search", "project-b.mediator", "mediator.project-b"].map(
      (route) => `entente.main.${route}`,
    ),
    ...[
      "INFO",
      "STREAM.DELETE.KV_entente-main",
      "STREAM.MSG.GET.entente-main-messages",
      "CONSUMER.CREATE.entente-main-messages",
    ].map((call) => `$JS.API.${call}`),
    ...["$KV.entente-main.record", "_INBOX.mediator.x"],
  ];
  await observer.client.flush();
  for (const subject of unwritable) client.publish(subject);
  await expect(jetstreamManager(client, { timeout: 500 })).rejects.toThrow();
  // The server itself must not be made to send in the project's place.
  const forged = "entente.main.mediator.project-b";
  const tracing = headers();
  tracing.set("Nats-Trace-Dest", forged);
  client.publish("entente.main.project-a.mediator", "reply", { reply: forged });
  client.publish("entente.main.project-a.mediator", "trace", { headers: tracing });

  expect((await market.negotiate()).stdout).toContain("Revision 2 is committed");
  expect(own.length).toBeGreaterThan(0);
  expect(overheard.flat()).toEqual([]);
  for (const subject of unreadable) expect(violations.join("\n")).toContain(`Subscription to "${subject}"`);
  for (const subject of unwritable) expect(violations.join("\n")).toContain(`Publish to "${subject}"`);
  const toB = everything.filter(({ subject }) => subject.endsWith(".project-b"));
  expect(new Set(toB.map(({ data }) => unpack(data).receiver))).toEqual(new Set(["project-b"]));
  expect(Buffer.concat(everything.map(({ data }) => data)).includes("SECRET")).toBe(false);
});

test("malformed, oversized, repeated, late and wrong-version messages crash no agent", SLOW, async () => {
  const market = (await StandingMarket.init()).startAll();
  await market.negotiate();
  const random = new Random(1);
  const routes = [
    ...["director", "mediator", "resource-crane"].map((to) => ["project-a", to] as const),
    ["mediator", "project-b"] as const,
  ];
  for (const [sender, receiver] of routes) {
    const { client, hear } = await clientWithKeyOf(market, sender);
    const answers = hear(`entente.main.*.${sender}`);
    const subject = `entente.main.${sender}.${receiver}`;
    const message = {
      ...{ version: 1, performative: "request", sender, receiver, conversationId: "c", protocol: "fipa-request" },
      ...{ ontology: "nonsense", replyWith: "twice", content: {} },
    };
    const valid = pack(message);
    const emptyContent = valid.subarray(0, valid.lastIndexOf("content") + "content".length);
    const payloads = [
      ...[valid, valid, new Uint8Array(), valid.subarray(0, 30), Buffer.alloc(2 ** 20 - 100, 0x91)],
      ...[{ version: 2 }, { sender: "director" }, { performative: "inform", inReplyTo: "long ago" }].map((change) =>
        pack({ ...message, ...change }),
      ),
      // Lists that claim four billion items, and a content nested thousands deep.
      ...[
        Buffer.from("ddffffffff", "hex"),
        Buffer.from("dfffffffff", "hex"),
        Buffer.from("dd01ffffff".repeat(200), "hex"),
      ],
      Buffer.concat([emptyContent, Buffer.alloc(3000, 0x91), Buffer.of(0)]),
      ...Array.from({ length: 300 }, () => Uint8Array.from(valid).with(random.below(valid.length), random.below(256))),
    ];
    for (const payload of payloads) client.publish(subject, payload);
    expect(() => client.publish(subject, Buffer.alloc(2 ** 20 + 1))).toThrow(/max_payload/);

    const agent = market.get(receiver);
    for (const words of [
      "not MessagePack",
      "version",
      "differs from its subject",
      "repeated message",
      "late, repeated or stray reply",
    ])
      await agent.says(words);
    await vi.waitFor(() => {
      const toTwice = answers.map(({ data }) => unpack(data)).filter(({ inReplyTo }) => inReplyTo === "twice");
      expect(toTwice.slice(0, 2)).toMatchObject([
        { performative: "not-understood" },
        { performative: "not-understood" },
      ]);
    }, PATIENCE);
    await client.close();
  }
  expect(await market.negotiate()).toMatchObject({ status: 0, stderr: "" });
  await market.expectRevision(2);
  for (const [name, { child }] of market.running)
    expect([name, child.exitCode, child.signalCode]).toEqual([name, null, null]);
});

test("a replay of all that the mediator sent for an old revision changes nothing", SLOW, async () => {
  const market = (await StandingMarket.init()).startAll("monitor");
  await market.get("director").says("connected to the broker");
  const observer = await clientWithKeyOf(market, "monitor");
  const traffic = observer.hear("entente.main.*.*");
  await observer.client.flush();
  await market.negotiate();
  const old = traffic.filter(({ subject }) => /\.mediator\.(project|resource)/.test(subject));
  await market.negotiate("--objective", "makespan");
  await market.expectRevision(2);

  const { client } = await clientWithKeyOf(market, "mediator");
  const replays = old
    .map(({ subject, data }) => ({ subject, message: unpack(data) }))
    .filter(({ message }) => message.replyWith);
  for (const { subject, message } of replays)
    client.publish(subject, pack({ ...message, replyWith: `again ${message.replyWith}` }));
  await vi.waitFor(() => {
    const answers = traffic.map(({ data }) => unpack(data)).filter(({ inReplyTo }) => inReplyTo?.startsWith("again"));
    expect(answers).toHaveLength(replays.length);
    expect(answers.filter(({ performative }) => !["refuse", "failure"].includes(performative))).toEqual([]);
  }, PATIENCE);
  await market.expectRevision(2);
});
