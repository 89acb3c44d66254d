// The time away, changed capacities and hires that the settings give to a resource of any format.

import { isDeepStrictEqual } from "node:util";
import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import { add, combine, NOTHING, type Period, periodsAbove, profileOf } from "../../model/capacity/profile.ts";
import { MAX_SLOT } from "../../model/limits.ts";
import { type Calendar, OFFICE_WEEK } from "../../model/time/calendar/calendar.ts";
import { DAY_MINUTES } from "../../model/time/calendar/dates.ts";
import { ALL_DAY } from "../../model/time/calendar/work-clock.ts";
import type { WorkingTime } from "../../model/time/calendar/working-time.ts";
import { ALL_THE_TIME } from "../import/dated/calendars/combine.ts";
import { SlotConverter } from "../import/dated/slot-converter.ts";
import { type DraftResource, statedCapacityOf } from "../import/draft.ts";
import { spellingOf } from "../import/identity/spelling.ts";
import type { ReadOptions } from "../import/read-options.ts";
import { WEEKDAYS } from "../native/schema.ts";
import { momentOf } from "../native/time-reader.ts";
import { daysAwayIn } from "../sheets/resources/resource-time.ts";
import { correctionFor } from "./resources.ts";
import type { Hire, ResourceCorrection } from "./schema.ts";

type Written = Pick<Hire, "from" | "to">;

const isOf = (name: string) => (away: { unit?: string }) => spellingOf(away.unit ?? "") === spellingOf(name);

/** The capacity and the price in slots, once the market's calendar is known. */
export function withPeriods(
  draft: DraftResource,
  owners: readonly string[],
  calendar: Calendar | undefined,
  options: ReadOptions,
): DraftResource {
  const correction = correctionFor(draft, owners, options) ?? { id: draft.id };
  const whole = draft.unitOf && correctionFor({ id: draft.unitOf[0] ?? "", aliases: draft.unitOf }, owners, options);
  if (options.settings === undefined || (correction.away ?? whole) === undefined) return draft;
  const { path } = options.settings;
  if (whole?.hires?.length || whole?.exceptions?.length) {
    const cause = "tasks ask for its units by name, so give time away or a hire to one of those";
    throw new InputError(path, `resource ${quote(whole.id)}`, cause);
  }
  const { exceptions = [], hires = [], dayRate = whole?.dayRate } = correction;
  const slots = new SlotConverter(calendar ?? OFFICE_WEEK);
  const positionOf = (time: number | string, end: "start" | "finish") =>
    typeof time === "number" ? time : Math.min(MAX_SLOT, slots.position(momentOf(time, end)));
  /** A slot that lacks a unit for some of its time lacks it. */
  const inSlots = ({ from = 0, to = Infinity }: Written, value: number, isLoss: boolean): Period[] => {
    const [first, end] = [positionOf(from, "start"), positionOf(to, "finish")];
    const period = isLoss
      ? { from: Math.floor(first), to: Math.ceil(end) }
      : { from: Math.ceil(first), to: Math.floor(end) };
    return period.to > period.from ? [{ ...period, value }] : [];
  };

  const away = [...(correction.away ?? []), ...(whole?.away ?? [])];
  for (const each of correction.away ?? [])
    if (each.unit !== undefined && !draft.units?.some(({ name }) => isOf(name)(each)))
      throw new InputError(
        path,
        `resource ${quote(correction.id)}`,
        `${quote(each.unit)} has time away, and is none of its units`,
      );
  const own = profileOf(draft.capacity, [
    ...(draft.exceptions ?? []),
    ...exceptions.flatMap((each) => inSlots(each, each.capacity, each.capacity < draft.capacity)),
    ...away.flatMap((each) => (each.unit === undefined ? inSlots(each, 0, true) : [])),
  ]);
  const hired = hires
    .filter((hire) => !draft.hired?.some((each) => isDeepStrictEqual(each, hire)))
    .map((hire) => profileOf(0, inSlots(hire, hire.units, false)))
    .reduce(add, NOTHING);
  // Where a hire stands in for all the named units, it must not be taken for one of them.
  const isReplaced = combine(own, hired, (here, more) => Number(here === 0 && more > 0));
  const replaced = periodsAbove(isReplaced, NOTHING);
  const units = draft.units?.map((unit) => {
    const more = [...away.filter(isOf(unit.name)).flatMap((each) => inSlots(each, 0, true)), ...replaced];
    return { ...unit, away: [...(unit.away ?? []), ...more.map(({ from, to }) => ({ from, to }))] };
  });
  const named = combine(isReplaced, NOTHING, (is) => is * (units?.length ?? 0));
  return {
    ...draft,
    ...statedCapacityOf([own, hired, named].reduce(add)),
    units,
    price: dayRate === undefined ? draft.price : dayRate / slots.calendar.slotsPerDay,
  };
}

/** Work pauses outside a resource's working days, and on the days on which neither it nor a hire is there. */
export function workingTimeWith(
  { workingDays, away = [], exceptions = [], hires = [] }: ResourceCorrection,
  old: WorkingTime | undefined,
  { units = [], capacity }: Partial<Pick<DraftResource, "units" | "capacity">>,
): WorkingTime | undefined {
  const momentsOf = ({ from, to }: Written) =>
    typeof from === "number" || typeof to === "number"
      ? []
      : { from: from ? momentOf(from, "start") : -Infinity, to: to ? momentOf(to, "finish") : Infinity, capacity: 0 };
  const without = (periods: readonly Written[]) => {
    const moments = periods.flatMap(momentsOf);
    return (day: number) => !moments.some(({ from, to }) => from <= day * DAY_MINUTES && (day + 1) * DAY_MINUTES <= to);
  };
  const absences = [...away.filter(({ unit }) => !unit), ...exceptions.filter((each) => each.capacity === 0)];
  const [first = [], ...others] = units.map(({ name }) => daysAwayIn(away.filter(isOf(name)).flatMap(momentsOf)));
  const withoutUnits =
    units.length === capacity ? first.filter((day) => others.every((each) => each.includes(day))) : [];
  const present = without(exceptions.filter(({ capacity }) => capacity > 0));
  const days = [
    ...[...(old?.exceptions ?? [])].filter(([day, hours]) => hours.length > 0 || present(day)),
    ...[...daysAwayIn(absences.flatMap(momentsOf)), ...withoutUnits].map((day) => [day, []] as const),
  ].filter(([day, hours]) => hours.length > 0 || without(hires)(day));
  if (old === undefined && workingDays === undefined && days.length === 0) return undefined;
  const { week } = old ?? ALL_THE_TIME;
  const usual = week.find(({ length }) => length > 0) ?? ALL_DAY;
  const chosen = WEEKDAYS.map((day, index) =>
    workingDays?.includes(day) ? (week[index]?.length ? week[index] : usual) : [],
  );
  return { week: workingDays ? chosen : week, exceptions: new Map(days) };
}
