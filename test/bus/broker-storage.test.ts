// The record and the message stream, against a real broker with little room.
import { jetstreamManager } from "@nats-io/jetstream";
import { headers } from "@nats-io/transport-node";
import { expect, onTestFinished, test, vi } from "vitest";
import { Runtime } from "../../agents/runtime/runtime.ts";
import { jetStreamRecordStore } from "../../bus/jetstream.ts";
import { replayMessages } from "../../bus/message-record.ts";
import { MessageStream } from "../../bus/message-stream.ts";
import { connectNats, retryDelayMs } from "../../bus/nats.ts";
import { Recorder } from "../../mediator/commit/recorder.ts";
import { encode } from "../../protocol/codec.ts";
import { systemClock } from "../../run/system.ts";
import { folderWith } from "../support/files.ts";
import { QUIET } from "../support/gate.ts";
import { startConfiguredNats } from "../support/nats.ts";

const STREAM = "entente-m-messages";

async function mediatorOn(storeBytes: number) {
  const jetstream = { store_dir: folderWith(), max_file_store: storeBytes };
  const url = await startConfiguredNats((listen) => JSON.stringify({ listen, jetstream }, null, 2));
  const transport = await connectNats("mediator", { urls: [url], market: "m" }, QUIET);
  onTestFinished(() => transport.close());
  const { streams } = await jetstreamManager(transport.connection);
  const store = jetStreamRecordStore(transport.connection, "m", 1);
  return { transport, streams, store, stream: new MessageStream(transport, "m", 1) };
}

test("the stream takes the size that fits, and the record works without it", async () => {
  const small = await mediatorOn(20 * 2 ** 20);
  await small.stream.check(async () => {});
  expect((await small.streams.info(STREAM)).config.max_bytes).toBe(16 * 2 ** 20);

  const tiny = await mediatorOn(2 ** 19);
  await tiny.stream.check(async () => {});
  expect(tiny.stream.fault).toMatch(/cannot log messages: insufficient storage/);
  expect(await tiny.store.write({ some: "record" }, 0)).toBe(1);
});

test("a stream that stops storing is reported, until it stores again", async () => {
  const { transport, streams, stream } = await mediatorOn(2 ** 27);
  const faultAfterMessage = async () => {
    transport.send("director", new Uint8Array(100), false);
    await stream.check(() => new Promise((resolve) => setTimeout(resolve, 200)));
    return stream.fault;
  };
  await stream.check(async () => {});
  expect(await faultAfterMessage()).toBeUndefined();
  await streams.update(STREAM, { max_msg_size: 10 });
  expect(await faultAfterMessage()).toMatch(/stopped logging messages/);
  await streams.update(STREAM, { max_msg_size: -1 });
  expect(await faultAfterMessage()).toBeUndefined();
});

test("the log is read across the gap that one site's many messages leave, without a request for each", async () => {
  const { transport, streams, stream } = await mediatorOn(2 ** 27);
  const { connection } = transport;
  await stream.check(async () => {});
  await streams.update(STREAM, { max_msgs_per_subject: 1 });
  for (const sender of ["a", ...Array<string>(2000).fill("b"), "c"])
    connection.publish(`entente.m.project-${sender}.mediator`, "x");
  await vi.waitFor(async () => expect((await streams.info(STREAM)).state.last_seq).toBe(2002), { timeout: 20_000 });
  const before = connection.stats().outMsgs;
  const senders: string[] = [];
  for await (const { route } of replayMessages(connection, "m", { follow: false })) senders.push(route.from);
  expect(senders).toEqual(["project-a", "project-b", "project-c"]);
  expect(connection.stats().outMsgs - before).toBeLessThan(100);
});

// With `no_ack` the server is silent about the error, as it is with a full disk.
test.each([
  [false, "message size exceeds"],
  [true, "it answers reads but no writes"],
])("a lasting storage error is named as such (silent: %s)", { timeout: 60_000 }, async (no_ack, cause) => {
  const { transport, streams, store } = await mediatorOn(2 ** 27);
  await store.read();
  await streams.update("KV_entente-m", { max_msg_size: 10, no_ack });
  const quickClock = { ...systemClock, now: () => 2 * systemClock.now() };
  await expect(new Recorder(store, new Runtime(transport, quickClock, QUIET)).claim()).rejects.toThrow(
    `cannot store the record of decisions: ${cause}`,
  );
});

test("an agent drops a message with a header for the broker, and takes one with another header", async () => {
  const { transport } = await mediatorOn(2 ** 27);
  const warnings: object[] = [];
  await new Runtime(transport, systemClock, { ...QUIET, warn: (fields) => void warnings.push(fields) }).listen();
  const route = { sender: "project-a", receiver: "mediator", conversationId: "c", protocol: "fipa-query" } as const;
  const payload = encode({
    version: 1,
    ...route,
    performative: "query-ref",
    ontology: "unknown",
    replyWith: "1",
    content: {},
  });
  for (const name of ["Nats-Expected-Stream", "nats-msg-id", "traceparent"]) {
    const fields = headers();
    fields.set(name, "x");
    transport.connection.publish("entente.m.project-a.mediator", payload, { headers: fields });
  }
  await vi.waitFor(() =>
    expect(warnings).toMatchObject([
      { fault: "it has the header Nats-Expected-Stream" },
      { fault: "it has the header nats-msg-id" },
      { ontology: "unknown" },
    ]),
  );
});

test("an agent that the broker keeps refusing tries less and less often", () => {
  expect([0, 60_000, 86_400_000].map(retryDelayMs)).toEqual([500, 6000, 30_000]);
});
