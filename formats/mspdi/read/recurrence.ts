// The days on which a calendar exception falls.
import { DAY_MINUTES, type Day, dayOf, toDate, weekdayOf } from "../../../model/time/calendar/dates.ts";
import type { XmlNode } from "../../text/xml.ts";
import { exactMomentIn, numberIn } from "./fields.ts";

const LAST_POSITION = 4;

/** All the days of the element's period. None if it has no dates. */
export function daysIn(node: XmlNode): Day[] {
  const period = node.optional("timeperiod");
  const from = period && exactMomentIn(period, "fromdate");
  if (period === undefined || from === undefined) return [];
  const last = dayOf(exactMomentIn(period, "todate") ?? from);
  return Array.from({ length: Math.max(0, last - dayOf(from) + 1) }, (_, index) => dayOf(from) + index);
}

export function occurrencesOf(exception: XmlNode): Day[] {
  const days = daysIn(exception);
  const [first = 0] = days;
  const field = (name: string) => numberIn(exception, name);
  const [type = 1, month, monthDay] = ["type", "month", "monthday"].map(field);
  const [item = 0, position = 0, weekdays = 0] = ["monthitem", "monthposition", "daysofweek"].map(field);
  const every = field("period") || 1;
  const dateOf = (day: Day) => toDate(day * DAY_MINUTES);
  const monthOf = (day: Day) => dateOf(day).getUTCFullYear() * 12 + dateOf(day).getUTCMonth();
  const inMonth = (day: Day) =>
    type <= 3 ? monthOf(day) % 12 === month : (monthOf(day) - monthOf(first)) % every === 0;
  const isMonthDay = (day: Day) =>
    dateOf(day).getUTCDate() === monthDay ||
    (monthOf(day + 1) > monthOf(day) && dateOf(day).getUTCDate() < (monthDay ?? 0));
  // An item is any day, a working day, a day of the weekend, or from 3 on Sunday to Saturday.
  const isItem = (day: Day) => [true, weekdayOf(day) <= 5, weekdayOf(day) > 5][item] ?? weekdayOf(day) % 7 === item - 3;
  const isAtPosition = (day: Day) => {
    const opening = day - dateOf(day).getUTCDate() + 1;
    const items = Array.from({ length: 31 }, (_, index) => opening + index).filter(
      (each) => monthOf(each) === monthOf(day) && isItem(each),
    );
    return items.at(position === LAST_POSITION ? -1 : position) === day;
  };
  const weekOf = (day: Day) => (day - (weekdayOf(day) % 7) - first + (weekdayOf(first) % 7)) / 7;
  switch (type) {
    case 2:
    case 4:
      return days.filter((day) => inMonth(day) && isMonthDay(day));
    case 3:
    case 5:
      return days.filter((day) => inMonth(day) && isItem(day) && isAtPosition(day));
    case 6:
      return days.filter((day) => weekOf(day) % every === 0 && (weekdays >> (weekdayOf(day) % 7)) & 1);
    case 1:
    case 7:
      if (type === 1 && field("occurrences") === days.length) return days;
      return days.filter((day) => (day - first) % every === 0);
    case 8:
      return days.filter((day) => weekdayOf(day) <= 5).filter((_, index) => index % every === 0);
    default:
      return days;
  }
}
