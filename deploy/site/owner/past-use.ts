// A ledger has only what is still to come. So each bookings.json carries on what the earlier ones had booked.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../../base/errors.ts";
import { add, clip, combine, fromSlot, NOTHING, type Profile } from "../../../model/capacity/profile.ts";
import type { Bookings } from "../../../monitor/revisions/bookings.ts";
import { warn } from "../../../run/standard-error.ts";
import { ARCHIVE_FOLDER, revisionsIn } from "../revision-archive.ts";
import { readRevision } from "../revision-file.ts";

export const BOOKINGS_FILE = "bookings.json";
export type Past = NonNullable<Bookings["past"]>;

/** `price` is that of one unit from `now` on. Files of earlier releases have no past, and are then read in turn. */
export function pastUseIn(folder: string, now: number, parts: number, price: number): Past {
  const paths = [...revisionsIn(join(folder, ARCHIVE_FOLDER)).values(), join(folder, BOOKINGS_FILE)];
  const use = new Map<string, Profile>();
  let [until, prices]: [number, Past["prices"]] = [now, []];
  for (const path of paths.filter(existsSync).reverse()) {
    const earlier = bookingsIn(path);
    if (earlier === undefined) continue;
    const { now: madeAt = 0, resource, bookings, past } = earlier;
    const ahead = bookings.map(({ project, profile }) => ({ project, profile: fromSlot(profile, madeAt) }));
    for (const { project, profile } of [...ahead, ...(past?.bookings ?? [])]) {
      const inParts = combine(clip(profile, 0, until), NOTHING, (used) => Math.round((used * parts) / resource.parts));
      use.set(project, add(use.get(project) ?? NOTHING, inParts));
    }
    until = Math.min(until, madeAt);
    prices = past?.prices.filter(({ from }) => from < now) ?? [];
    if (past !== undefined) break;
  }
  return {
    bookings: [...use].flatMap(([project, profile]) => (profile.length > 1 ? { project, profile } : [])),
    prices: prices.at(-1)?.price === price ? prices : [...prices, { from: prices.length === 0 ? 0 : now, price }],
  };
}

/** The revision before a damaged one takes its place. */
function bookingsIn(path: string): Bookings | undefined {
  try {
    const revision = readRevision(path);
    return "bookings" in revision ? revision : undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(error.message);
    return undefined;
  }
}
