// Bookings as an iCalendar file.
import { createHash } from "node:crypto";
import ical from "ical-generator";
import { type Moment, toDate } from "../../../model/time/calendar/dates.ts";

export interface CalendarEntry {
  /** What it books. Entries with one key are numbered in their order, so that a later revision replaces each. */
  readonly key: readonly (string | undefined)[];
  readonly from: Moment;
  readonly to: Moment;
  readonly title: string;
}

/** A market has no time zone, so the times are floating ones: they are the same on every clock. */
export function formatICalendar(name: string, revision: number, entries: readonly CalendarEntry[]): string {
  const counts = new Map<string, number>();
  const events = entries.map(({ key, from, to, title }) => {
    const digest = createHash("sha256").update(JSON.stringify(key)).digest("hex").slice(0, 24);
    counts.set(digest, (counts.get(digest) ?? 0) + 1);
    return {
      id: `${digest}-${counts.get(digest)}@entente`,
      sequence: revision,
      start: toDate(from),
      end: toDate(to),
      floating: true,
      summary: title,
      description: `Revision ${revision}`,
    };
  });
  return `${ical({ name, prodId: { company: "Entente", product: "Entente" }, events })}\r\n`;
}
