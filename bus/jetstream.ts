// What a market keeps at the broker: the record of decisions, and a bounded record of its messages.
import { gunzipSync, gzipSync } from "node:zlib";
import { DiscardPolicy, JetStreamApiCodes, JetStreamApiError, jetstream, StorageType } from "@nats-io/jetstream";
import { type KV, Kvm } from "@nats-io/kv";
import type { NatsConnection } from "@nats-io/transport-node";
import { SystemError } from "../model/errors.ts";
import { messageOf } from "../model/text.ts";
import { subjectOf } from "../protocol/subjects.ts";
import { storesOf } from "./permissions.ts";
import type { RecordStore } from "./record-store.ts";

const KEY = "record";
const REQUEST_TIMEOUT_MS = 3000;
const MESSAGE_RECORD_BYTES = 256 * 2 ** 20;
/** Room for the headers of a write. */
const HEADER_BYTES = 200;
const CONFLICTS: readonly number[] = [
  JetStreamApiCodes.StreamWrongLastSequence,
  JetStreamApiCodes.StreamWrongLastSequenceUnknown,
];

/** The value is gzipped JSON. The bucket and the stream are made on first use. */
export function jetStreamRecordStore(connection: NatsConnection, market: string, replicas: number): RecordStore {
  const { bucket: name } = storesOf(market);
  let opened: KV | undefined;
  const bucket = async () => {
    opened ??= await openStores(connection, market, replicas);
    return opened;
  };
  return {
    read: async () => {
      const entry = await (await bucket()).get(KEY).catch((error: unknown) => {
        opened = undefined;
        throw error;
      });
      if (entry === null) return { value: undefined, sequence: 0 };
      try {
        return { value: JSON.parse(gunzipSync(entry.value).toString()), sequence: entry.revision };
      } catch (error) {
        throw new SystemError(
          `the record of decisions in the bucket ${name} is damaged, and is left as it is: ${messageOf(error)}`,
        );
      }
    },
    write: async (value, expected) => {
      const bytes = gzipSync(JSON.stringify(value));
      if (bytes.length + HEADER_BYTES > (connection.info?.max_payload ?? Infinity))
        throw new SystemError(`the record of decisions has ${bytes.length} bytes; raise the broker's max_payload`);
      try {
        return await (await bucket()).put(KEY, bytes, { previousSeq: expected, timeout: REQUEST_TIMEOUT_MS });
      } catch (error) {
        if (error instanceof JetStreamApiError && CONFLICTS.includes(error.code)) return undefined;
        throw error;
      }
    },
  };
}

async function openStores(connection: NatsConnection, market: string, replicas: number): Promise<KV> {
  const { bucket, stream } = storesOf(market);
  const client = jetstream(connection, { timeout: REQUEST_TIMEOUT_MS });
  const { streams } = await client.jetstreamManager();
  await streams.info(stream).catch((error: unknown) => {
    if (!(error instanceof JetStreamApiError && error.code === JetStreamApiCodes.StreamNotFound)) throw error;
    return streams.add({
      name: stream,
      subjects: [subjectOf(market, { from: "*", to: "*", tentative: false })],
      // The server does not check reply subjects, so an acknowledgement could be aimed at another agent.
      no_ack: true,
      storage: StorageType.File,
      max_bytes: MESSAGE_RECORD_BYTES,
      discard: DiscardPolicy.Old,
      num_replicas: replicas,
    });
  });
  // Direct reads may come from a replica that is behind.
  return new Kvm(client).create(bucket, { replicas, history: 1, allow_direct: false });
}
