import type { ScheduledActivity } from "../../model/schedule/schedule.ts";
import { minuteText } from "../../model/time/calendar/dates.ts";
import { unhinderedSchedule } from "../../model/time/early-dates.ts";
import { portfolioOf } from "./files.ts";

/** The office week from Monday, 1 March 2027, in slots of a day. */
export const MONDAY = { start: "2027-03-01" };

/** Such as `{ lift: ["03-01 08:00", "03-02 17:00"] }`. */
export function datesOf(activities: Iterable<ScheduledActivity>): Record<string, string[]> {
  const entries = [...activities].map(({ id, times }) => [
    id,
    [times!.start, times!.finish].map((each) => minuteText(each).slice(5)),
  ]);
  return Object.fromEntries(entries);
}

/** Of a native file's first project, with unlimited resources. */
export function earlyDates(contents: object): Record<string, string[]> {
  return datesOf(unhinderedSchedule(portfolioOf(contents).projects[0]!).values());
}
