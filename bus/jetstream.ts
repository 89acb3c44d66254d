// The record of decisions, in a JetStream key-value bucket.
import { gunzipSync, gzipSync } from "node:zlib";
import { JetStreamApiCodes, JetStreamApiError, jetstream } from "@nats-io/jetstream";
import { type KV, Kvm } from "@nats-io/kv";
import { type NatsConnection, TimeoutError } from "@nats-io/transport-node";
import { SystemError } from "../base/errors.ts";
import { storesOf } from "./permissions.ts";
import { type RecordStore, StorageError } from "./record-store.ts";

const KEY = "record";
const REQUEST_TIMEOUT_MS = 3000;
/** Room for the headers of a write. */
const HEADER_BYTES = 200;
const CONFLICTS: readonly number[] = [
  JetStreamApiCodes.StreamWrongLastSequence,
  JetStreamApiCodes.StreamWrongLastSequenceUnknown,
];
/** JetStream is there, but has no leader for the moment. */
const TEMPORARILY_UNAVAILABLE = 10008;

/** The value is gzipped JSON. The bucket is made on first use. */
export function jetStreamRecordStore(connection: NatsConnection, market: string, replicas: number): RecordStore {
  const buckets = new Kvm(jetstream(connection, { timeout: REQUEST_TIMEOUT_MS }));
  let opened: KV | undefined;
  const withBucket = async <Result>(action: (bucket: KV) => Promise<Result>) => {
    try {
      // Direct reads may come from a replica that is behind.
      opened ??= await buckets.create(storesOf(market).bucket, { replicas, history: 1, allow_direct: false });
      return await action(opened);
    } catch (error) {
      opened = undefined;
      const isAnswer = error instanceof JetStreamApiError && error.code !== TEMPORARILY_UNAVAILABLE;
      throw isAnswer ? new StorageError(error.message) : error;
    }
  };
  return {
    read: () =>
      withBucket(async (bucket) => {
        const entry = await bucket.get(KEY);
        return { value: entry === null ? undefined : decoded(entry.value), sequence: entry?.revision ?? 0 };
      }),
    write: async (value, expected) => {
      const bytes = gzipSync(JSON.stringify(value));
      if (bytes.length + HEADER_BYTES > (connection.info?.max_payload ?? Infinity))
        throw new SystemError(`the record of decisions has ${bytes.length} bytes; raise the broker's max_payload`);
      return withBucket((bucket) =>
        bucket.put(KEY, bytes, { previousSeq: expected, timeout: REQUEST_TIMEOUT_MS }).catch(async (error: unknown) => {
          if (error instanceof JetStreamApiError && CONFLICTS.includes(error.code)) return undefined;
          // A server whose disk is full logs the error, and does not answer the write at all.
          if (error instanceof TimeoutError && ((await bucket.get(KEY))?.revision ?? 0) === expected)
            throw new StorageError("it answers reads but no writes, as it does when its disk is full");
          throw error;
        }),
      );
    },
  };
}

function decoded(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(gunzipSync(bytes).toString());
  } catch {
    return undefined;
  }
}
