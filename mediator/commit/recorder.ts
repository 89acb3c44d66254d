import type { RecordStore } from "../../bus/record-store.ts";
import { SystemError } from "../../model/errors.ts";
import { messageOf } from "../../model/text.ts";
import { type Channel, pause } from "../../protocol/channel.ts";
import { describeMismatch } from "../../protocol/codec.ts";
import { EMPTY_RECORD, type MarketRecord, recordSchema } from "./record.ts";

const RETRY_MS = 250;
/** A cluster needs some seconds to elect a leader. */
const TIMEOUT_MS = 30_000;

/** The record as one write left it. */
interface Claim {
  readonly record: MarketRecord;
  readonly sequence: number;
}

/** Reads and writes the record. Since each write names the one before it, no two mediators decide on the same base. */
export class Recorder {
  /** It may be out of date, but it was true once. */
  known: MarketRecord | undefined;

  constructor(
    private readonly store: RecordStore,
    private readonly channel: Channel,
  ) {}

  /** Opens a new attempt, `record.open`. That ends all earlier ones, whoever made them. */
  claim(): Promise<Claim> {
    return this.persist(async () => {
      const last = await this.read();
      const record = { ...last.record, open: last.record.open + 1 };
      const sequence = await this.store.write(record, last.sequence);
      if (sequence === undefined) return undefined;
      this.known = record;
      return { record, sequence };
    });
  }

  /** False if another claim has come in between. */
  decide({ sequence }: Claim, next: MarketRecord): Promise<boolean> {
    return this.persist(async () => {
      if ((await this.store.write(next, sequence)) !== undefined) {
        this.known = next;
        return true;
      }
      // The write that is in the way may be this one's own, from a try whose answer was lost.
      const last = await this.read();
      if (last.sequence === sequence) return undefined;
      this.known = last.record;
      return last.record.attempt === next.attempt;
    });
  }

  private async read(): Promise<Claim> {
    const { value, sequence } = await this.store.read();
    if (sequence === 0) return { record: EMPTY_RECORD, sequence };
    const parsed = recordSchema.safeParse(value);
    if (parsed.success) return { record: parsed.data, sequence };
    throw new SystemError(
      `the record of decisions is damaged, and is left as it is: ${describeMismatch(parsed.error)}`,
    );
  }

  /** Tries until the action gives a result. A `SystemError` is a fault that no further try would mend. */
  private async persist<Result>(action: () => Promise<Result | undefined>): Promise<Result> {
    const { clock } = this.channel;
    let cause = "others keep changing it";
    for (let since = clock.now(); clock.now() - since < TIMEOUT_MS; await pause(clock, RETRY_MS)) {
      try {
        const result = await action();
        if (result !== undefined) return result;
      } catch (error) {
        if (error instanceof SystemError) throw error;
        cause = messageOf(error);
      }
      if (!this.channel.isConnected()) since = clock.now();
    }
    throw new SystemError(
      `the record of decisions cannot be reached (${cause}); once it can, entente status shows which revision stands`,
    );
  }
}
