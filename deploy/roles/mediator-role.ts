import type { Runtime } from "../../agents/runtime/runtime.ts";
import { runningBrokerWarning } from "../../bus/broker/version.ts";
import { jetStreamRecordStore } from "../../bus/jetstream.ts";
import { MessageStream } from "../../bus/message-stream.ts";
import type { NatsTransport } from "../../bus/nats.ts";
import { runMediator } from "../../mediator/mediator.ts";
import { poll } from "../../monitor/poll.ts";
import { pause } from "../../protocol/roles/channel.ts";
import { AUCTIONEERS } from "../../run/mechanisms.ts";
import type { ConnectionConfig } from "../folder/connection-config.ts";
import { recordCopyIn } from "./record-copy.ts";

/** The stream syncs each message to the disk, so it can lag behind a negotiation by this much. */
const STREAM_LAG_HEARTBEATS = 5;

/** Runs the mediator with its record in JetStream. It also looks after the broker's stream of messages. */
export async function startMediator(
  runtime: Runtime,
  transport: NatsTransport,
  { folder, access: { market } }: ConnectionConfig,
  replicas: number,
): Promise<void> {
  const { connection } = transport;
  const { log, clock, timing } = runtime;
  const oldBroker = runningBrokerWarning(connection.info?.version);
  if (oldBroker !== undefined) log.warn({}, oldBroker);

  const stream = new MessageStream(transport, market, replicas);
  const checkStream = async () => {
    const before = stream.fault;
    await stream.check(() => pause(clock, STREAM_LAG_HEARTBEATS * timing.heartbeatMs));
    if (stream.fault !== undefined && stream.fault !== before) log.warn({}, stream.fault);
  };
  await checkStream();
  poll(runtime, checkStream);
  await runMediator(runtime, AUCTIONEERS, jetStreamRecordStore(connection, market, replicas), {
    brokerFault: () => stream.fault,
    copy: recordCopyIn(folder, market, log),
  });
}
