// bookings.json: what a resource's site knows of a revision, and what differs between two of them.
import * as z from "zod";
import { defined } from "../../base/defined.ts";
import { fromSlot, NOTHING, type Profile, periodsOf } from "../../model/capacity/profile.ts";
import { profileSchema } from "../../protocol/values.ts";
import { scheduleSchema } from "../report/data.ts";

const ledgerSchema = z.array(z.object({ project: z.string(), profile: profileSchema }));

/** The profiles count in parts of a unit, and hold from the slot `now` on. */
export const bookingsSchema = scheduleSchema.pick({ version: true, revision: true, now: true, calendar: true }).extend({
  resource: z.object({ id: z.string(), name: z.string().optional(), parts: z.number().positive() }),
  capacity: profileSchema,
  bookings: ledgerSchema,
  /** What each project had before `now`, and the price of one unit for one slot from each change of it on. */
  past: z
    .object({ bookings: ledgerSchema, prices: z.array(z.object({ from: z.int(), price: z.number() })) })
    .optional(),
});
export type Bookings = z.infer<typeof bookingsSchema>;

/** In whole units, for the slots `[from, to)`. Without `to` it has no end, and without `project` it is the capacity. */
export interface BookingChange {
  readonly project?: string;
  readonly from: number;
  readonly to?: number;
  readonly before: number;
  readonly after: number;
}

type Holdings = Pick<Bookings, "now" | "resource" | "capacity" | "bookings">;

/** Only the slots that both revisions cover are compared. */
export function diffBookings(before: Holdings, after: Holdings): BookingChange[] {
  const now = Math.max(before.now ?? 0, after.now ?? 0);
  const changesOf = (project: string | undefined): BookingChange[] => {
    const profileIn = ({ capacity, bookings }: Holdings): Profile =>
      project === undefined ? capacity : (bookings.find((each) => each.project === project)?.profile ?? NOTHING);
    const unitsIn = (side: Holdings) =>
      periodsOf(fromSlot(profileIn(side), now)).map((each) => ({ ...each, value: each.value / side.resource.parts }));
    const [olds, nexts] = [unitsIn(before), unitsIn(after)];
    const borders = [...new Set([...olds, ...nexts].map(({ from }) => from))].sort((a, b) => a - b);
    return borders.flatMap((from, index) => {
      const valueIn = (periods: typeof olds) =>
        defined(
          periods.find(({ to }) => to > from),
          "a period",
        ).value;
      const change = { project, from, to: borders[index + 1], before: valueIn(olds), after: valueIn(nexts) };
      return change.before === change.after ? [] : change;
    });
  };
  const projects = new Set([...after.bookings, ...before.bookings].map(({ project }) => project));
  return [undefined, ...projects].flatMap(changesOf);
}
