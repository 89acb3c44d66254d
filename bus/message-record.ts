// Reads the broker's record of a market's messages. It fetches them one by one, as a consumer could be aimed at any subject.
import { setTimeout as sleep } from "node:timers/promises";
import {
  JetStreamApiCodes,
  JetStreamApiError,
  jetstreamManager,
  type NextMsgRequest,
  type SeqMsgRequest,
} from "@nats-io/jetstream";
import type { NatsConnection } from "@nats-io/transport-node";
import { SystemError } from "../base/errors.ts";
import { messageOf } from "../base/text.ts";
import { type Route, routeOf } from "../protocol/subjects.ts";
import { storesOf } from "./permissions.ts";

const IN_FLIGHT = 32;
const POLL_MS = 200;

export async function* replayMessages(
  connection: NatsConnection,
  market: string,
  { follow, last = Infinity }: { follow: boolean; last?: number },
): AsyncGenerator<{ route: Route; payload: Uint8Array; time: number }> {
  const { stream } = storesOf(market);
  const { streams } = await jetstreamManager(connection, { checkAPI: false });
  let next: number | undefined;
  /** A follower outlasts a restart of the broker. */
  const orWait = (error: unknown) => {
    const isAbsent = error instanceof JetStreamApiError && error.code === JetStreamApiCodes.StreamNotFound;
    if (isAbsent || (follow && next !== undefined && !connection.isClosed())) return undefined;
    throw new SystemError(`cannot read the broker's record of messages: ${messageOf(error)}`);
  };
  do {
    const { first_seq: first = 1, last_seq: end = 0 } = (await streams.info(stream).catch(orWait))?.state ?? {};
    next = Math.max(first, next ?? end + 1 - last, 1);
    while (next <= end) {
      const from: number = next;
      const numbers = Array.from({ length: Math.min(IN_FLIGHT, end + 1 - from) }, (_, index) => from + index);
      const stored = await Promise.all(numbers.map((seq) => streams.getMessage(stream, { seq }))).catch(orWait);
      if (stored === undefined) break;
      for (const each of stored)
        if (each) yield { route: routeOf(each.subject), payload: each.data, time: each.time.getTime() };
      next += numbers.length;
      // The stream drops the old messages of a site that sends many, which can leave a gap of millions.
      if (stored.every((each) => each === null)) {
        const query: SeqMsgRequest & NextMsgRequest = { seq: next, next_by_subj: ">" };
        const following = await streams.getMessage(stream, query).catch(orWait);
        if (following !== undefined) next = following?.seq ?? Math.max(next, end + 1);
      }
    }
    if (follow) await sleep(POLL_MS);
  } while (follow);
}
