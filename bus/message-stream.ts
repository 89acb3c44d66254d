// The JetStream stream that logs a market's messages. Negotiations do not depend on it.
import { DiscardPolicy, JetStreamApiCodes, JetStreamApiError, jetstreamManager, StorageType } from "@nats-io/jetstream";
import { subjectOf } from "../protocol/subjects.ts";
import type { NatsTransport } from "./nats.ts";
import { storesOf } from "./permissions.ts";

const REQUEST_TIMEOUT_MS = 3000;
/** The broker reserves a stream's size on its disk. The first size for which it has room is taken. */
const SIZES_MIB = [64, 16, 4, 1];
/** For each pair of sender and receiver, so that a site that sends many messages pushes out its own first. */
const MESSAGES_PER_SUBJECT = 10_000;
const INSUFFICIENT_STORAGE = 10047;

/** Creates the stream, and notices when it stops storing: it sends no acknowledgements, so nobody else would. */
export class MessageStream {
  /** What the operator must know, if anything. */
  fault: string | undefined;
  /** The stream's last sequence number, and how many messages this agent had sent by then. */
  private baseline: { stored: number; sent: number } | undefined;

  constructor(
    private readonly transport: NatsTransport,
    private readonly market: string,
    private readonly replicas: number,
  ) {}

  /** Creates the stream if there is none. `settle` waits until what has been sent can have been stored. */
  async check(settle: () => Promise<void>): Promise<void> {
    const { baseline, transport } = this;
    const sent = transport.sentCount();
    if (baseline?.sent === sent) return;
    try {
      if (baseline !== undefined) await settle();
      const stored = await this.lastSequence();
      this.baseline = { stored, sent: transport.sentCount() };
      const hasMissed =
        baseline !== undefined && stored >= baseline.stored && stored - baseline.stored < sent - baseline.sent;
      this.fault = hasMissed
        ? "the broker has stopped logging messages; if its disk was full, free some space and restart the broker"
        : undefined;
    } catch (error) {
      this.baseline = undefined;
      // Any other error means that the broker is away, which the agent reports by itself.
      if (error instanceof JetStreamApiError) this.fault = `the broker cannot log messages: ${error.message}`;
    }
  }

  private async lastSequence(): Promise<number> {
    const { market, replicas } = this;
    const name = storesOf(market).stream;
    const { streams } = await jetstreamManager(this.transport.connection, {
      timeout: REQUEST_TIMEOUT_MS,
      checkAPI: false,
    });
    const create = ([size, ...smaller]: readonly number[]): ReturnType<typeof streams.add> =>
      streams
        .add({
          name,
          subjects: [subjectOf(market, { from: "*", to: "*", tentative: false })],
          // The server does not check reply subjects, so an acknowledgement could be aimed at another agent.
          no_ack: true,
          storage: StorageType.File,
          max_bytes: Number(size) * 2 ** 20,
          max_msgs_per_subject: MESSAGES_PER_SUBJECT,
          discard: DiscardPolicy.Old,
          num_replicas: replicas,
        })
        .catch((error: unknown) =>
          hasCode(error, INSUFFICIENT_STORAGE) && smaller.length > 0 ? create(smaller) : Promise.reject(error),
        );
    const { state } = await streams
      .info(name)
      .catch((error: unknown) =>
        hasCode(error, JetStreamApiCodes.StreamNotFound) ? create(SIZES_MIB) : Promise.reject(error),
      );
    return state.last_seq;
  }
}

const hasCode = (error: unknown, code: number) => error instanceof JetStreamApiError && error.code === code;
