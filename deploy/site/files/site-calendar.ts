// bookings.ics: when a project has each shared resource.
import { groupBy } from "../../../base/collections.ts";
import { DAY_MINUTES } from "../../../model/time/calendar/dates.ts";
import { Timeline } from "../../../model/time/slots/timeline.ts";
import { unitNamesOf } from "../../../model/units/unit-booking.ts";
import type { ReportedSchedule } from "../../../monitor/report/data.ts";
import { type Booking, bookingsOf } from "../../../web/report/resources/booking-days.ts";
import { formatICalendar } from "./icalendar.ts";

export const BOOKINGS_CALENDAR = "bookings.ics";

/** Undefined without dates. */
export function formatSiteCalendar({ calendar, resources, projects, revision = 0 }: ReportedSchedule) {
  const [timeline, [project]] = [Timeline.of(calendar), projects];
  if (timeline === undefined || project === undefined) return undefined;
  const entries = resources.flatMap((resource) => {
    const { id, name = id } = resource;
    const bookings = bookingsOf({ resource, name }, projects, timeline);
    return [...groupBy(bookings, ({ activity, unit }) => activity ?? unit).values()].flatMap((runs) =>
      periodsOf(runs, timeline).map(({ from, to, booking: { activity, unit, units } }) => {
        const which = (activity && unitNamesOf(activity, id).join(", ")) || (units === 1 ? name : `${units} × ${name}`);
        const title = activity ? `${which}: ${activity.name ?? activity.id}` : `${unit} travels to the site`;
        return { key: [project.id, id, activity?.id, unit], from, to, title };
      }),
    );
  });
  return formatICalendar(`Bookings of ${project.name ?? project.id}`, revision, entries);
}

/** Days are joined unless a working day lies between them. */
function periodsOf(runs: readonly Booking[], timeline: Timeline) {
  const periods: { from: number; to: number; booking: Booking }[] = [];
  for (const booking of runs) {
    const { first, last, hours } = booking;
    const [from, to] = [first * DAY_MINUTES + (hours[0]?.from ?? 0), last * DAY_MINUTES + (hours.at(-1)?.to ?? 0)];
    const before = periods.at(-1);
    if (before && timeline.slotAt(from) - timeline.slotAt(before.to) < 1) before.to = to;
    else periods.push({ from, to, booking });
  }
  return periods;
}
