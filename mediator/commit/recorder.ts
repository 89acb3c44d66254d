import * as z from "zod";
import { SystemError } from "../../base/errors.ts";
import { messageOf } from "../../base/text.ts";
import { type RecordStore, StorageError } from "../../bus/record-store.ts";
import { describeMismatch } from "../../protocol/codec.ts";
import { type Channel, pause } from "../../protocol/roles/channel.ts";
import { EMPTY_RECORD, type MarketRecord, recordSchema } from "./record.ts";

const RETRY_MS = 250;
/** Storage errors that follow each other for this long are a lasting fault. */
const STORAGE_ERROR_MS = 4000;
/** A cluster needs some seconds to elect a leader. */
const TIMEOUT_MS = 30_000;

/** The record is damaged, lost or from a backup. */
export class RecordBehindError extends SystemError {
  constructor(evidence: string) {
    super(`${evidence}. Run entente recover to rebuild the record from what the sites hold`);
  }
}

/** Where the mediator keeps the last record that it knew, apart from the broker. Neither method throws. */
export interface RecordCopy {
  load(): MarketRecord | undefined;
  save(record: MarketRecord): void;
}

/** A version of the record, with the store's sequence number for it. */
interface Claim {
  readonly record: MarketRecord;
  readonly sequence: number;
}

/**
 * Reads and writes the record of decisions. Invariants:
 *
 * 1. Every write is a compare-and-set on the sequence number last read, and raises `open`. No attempt number is used
 *    twice.
 * 2. `decide` succeeds only if nothing was written since its claim. So each revision is decided once, and a mediator
 *    that has been replaced cannot commit.
 * 3. `known` holds only records that were really stored, so any decision derived from it is safe to send.
 * 4. The copy is saved before an attempt's number is given out, so a store that has gone back is noticed, also after a
 *    restart of the mediator.
 */
export class Recorder {
  /** The last record read or written. Another mediator may have replaced it since. */
  known: MarketRecord | undefined;
  /** This process has decided or rebuilt the record since it took over, so no site can have seen a later revision. */
  isCurrent = false;

  constructor(
    private readonly store: RecordStore,
    private readonly channel: Channel,
    private readonly copy?: RecordCopy,
  ) {
    this.known = copy?.load();
  }

  /** Opens a new attempt, numbered `record.open`. This closes all earlier attempts, of any mediator. */
  claim(changes: Partial<Pick<MarketRecord, "policy">> = {}): Promise<Claim> {
    return this.retry(async () => {
      const { known } = this;
      const last = await this.read();
      if (known !== undefined && last.record.revision < known.revision)
        throw new RecordBehindError(`the record has gone back from revision ${known.revision}`);
      const record = { ...last.record, ...changes, open: Math.max(last.record.open, known?.open ?? 0) + 1 };
      const sequence = await this.store.write(record, last.sequence);
      if (sequence === undefined) return undefined;
      this.remember(record);
      return { record, sequence };
    });
  }

  /** Writes the next revision. Returns false if another claim came first. */
  decide({ sequence }: Claim, next: MarketRecord): Promise<boolean> {
    return this.retry(async () => {
      if ((await this.store.write(next, sequence)) !== undefined) {
        this.remember(next);
        this.isCurrent = true;
        return true;
      }
      // The conflicting write may be our own, from an earlier try whose acknowledgement was lost.
      const last = await this.read();
      if (last.sequence === sequence) return undefined;
      this.remember(laterOf(last.record, this.known));
      return last.record.attempt === next.attempt;
    });
  }

  /**
   * Replaces the record with what `rebuild` makes of the latest one known. `found` is the revision of the stored one, of
   * which a damaged one counts as empty.
   */
  async replace(rebuild: (record: MarketRecord, found: number) => Promise<MarketRecord>): Promise<MarketRecord> {
    for (;;) {
      const { value, sequence } = await this.retry(() => this.store.read());
      if (z.object({ version: z.number().gt(EMPTY_RECORD.version) }).safeParse(value).success)
        throw new SystemError("the record of decisions is from a later release of Entente, and is left as it is");
      const stored = recordSchema.safeParse(value).data ?? EMPTY_RECORD;
      const record = await rebuild(laterOf(stored, this.known), stored.revision);
      const { isWritten } = await this.retry(async () => ({
        isWritten: (await this.store.write(record, sequence)) !== undefined,
      }));
      if (!isWritten) continue;
      this.isCurrent = true;
      this.remember(record);
      return record;
    }
  }

  private remember(record: MarketRecord): void {
    this.known = record;
    this.copy?.save(record);
  }

  private async read(): Promise<Claim> {
    const { value, sequence } = await this.store.read();
    if (sequence === 0) return { record: EMPTY_RECORD, sequence };
    const parsed = recordSchema.safeParse(value);
    if (parsed.success) return { record: parsed.data, sequence };
    throw new RecordBehindError(
      `the record of decisions is damaged, and is left as it is: ${describeMismatch(parsed.error)}`,
    );
  }

  /** Retries until the action returns a result or times out. A `SystemError` is permanent and is not retried. */
  private async retry<Result>(action: () => Promise<Result | undefined>): Promise<Result> {
    const { clock } = this.channel;
    let cause = "others keep changing it";
    let failingSince: number | undefined;
    for (let since = clock.now(); clock.now() - since < TIMEOUT_MS; await pause(clock, RETRY_MS)) {
      try {
        const result = await action();
        if (result !== undefined) return result;
      } catch (error) {
        if (error instanceof SystemError) throw error;
        cause = messageOf(error);
        failingSince = error instanceof StorageError ? (failingSince ?? clock.now()) : undefined;
        if (failingSince !== undefined && clock.now() - failingSince >= STORAGE_ERROR_MS)
          throw new SystemError(
            `the broker cannot store the record of decisions: ${cause}; check its disk and its log, and restart it`,
          );
      }
      if (!this.channel.isConnected()) since = clock.now();
    }
    throw new SystemError(
      `the record of decisions cannot be reached (${cause}); once it can, entente status shows which revision stands`,
    );
  }
}

/** A store that was restored can hold an earlier record than one that the mediator has seen. */
function laterOf(stored: MarketRecord, known = stored): MarketRecord {
  return (known.revision - stored.revision || known.open - stored.open) > 0 ? known : stored;
}
