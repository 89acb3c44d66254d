import { roleOf } from "../../protocol/address.ts";

const HOUR_MS = 3_600_000;
const BYTES_PER_HOUR = 16 * 2 ** 20;
/** A log line is at least about this long, however short its message is. */
const LINE_BYTES = 200;

/** How much of the message log each site may fill in an hour. The operator's own agents have no limit. */
export class SiteQuota {
  private readonly used = new Map<string, number>();
  private hour = 0;

  /** Counts the message, and tells whether it may be logged. */
  admits(sender: string, bytes: number, timeMs: number): boolean {
    const hour = Math.floor(timeMs / HOUR_MS);
    if (hour !== this.hour) this.used.clear();
    this.hour = hour;
    if (roleOf(sender) === sender) return true;
    const used = (this.used.get(sender) ?? 0) + LINE_BYTES + bytes;
    this.used.set(sender, used);
    return used <= BYTES_PER_HOUR;
  }

  /** The sites that have used up their quota in the hour of this time. */
  exceeded(timeMs: number): string[] {
    if (Math.floor(timeMs / HOUR_MS) !== this.hour) return [];
    return [...this.used].flatMap(([sender, used]) => (used > BYTES_PER_HOUR ? sender : []));
  }
}
