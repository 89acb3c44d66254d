// The booking list of one resource, for whoever dispatches it.
import { clockText, DAY_MINUTES, dayOfText } from "../../../model/time/calendar/dates.ts";
import type { Timeline } from "../../../model/time/slots/timeline.ts";
import { button, el, empty, field, fill, formatNumber, tableHead } from "../../components/dom.ts";
import { onPrint, printAlone } from "../../components/printing.ts";
import { dateWithWeekday, wholeDate } from "../../components/time-axis.ts";
import type { Context } from "../context.ts";
import { listHeading } from "../stamp.ts";
import { type BookedDay, bookedDays, bookingsOf, unitsOn } from "./booking-days.ts";
import { describeOutages, resourceOutages } from "./outages.ts";
import { type ChosenResource, ResourceChoice } from "./resource-choice.ts";

/** The screen shows whole days until it has so many lines, and more on request. Paper gets all. */
const LINES_AT_A_TIME = 200;

export function bookingLists(context: Context): HTMLElement {
  const choice = new ResourceChoice(context, "Resource");
  if (choice.isEmpty) return empty("The plans name no resource.");
  const timeline = context.axis.timeline;
  const limitOf = (label: string, otherwise: number) => {
    const input = el("input", timeline ? { type: "date" } : { type: "number", min: 0 });
    const day = () => (timeline ? dayOfText(input.value) : Math.round(input.valueAsNumber));
    return { element: field(label, input), read: () => (Number.isNaN(day()) ? otherwise : day()) };
  };
  const [first, last] = [limitOf(timeline ? "From" : "From slot", -Infinity), limitOf("To", Infinity)];
  const listOf = (lines: number) => {
    const { chosen } = choice;
    if (chosen === undefined) throw new Error("no resource is chosen");
    const bookings = bookingsOf(chosen, context.schedule.projects, timeline);
    const period = [first.read(), last.read()] as const;
    const days = bookedDays(chosen, bookings, timeline, period);
    const booked = [bookings[0]?.first, bookings.reduce((day, { last }) => Math.max(day, last), -Infinity)];
    return el(
      "div",
      { class: "booking-list" },
      ...headingOf(chosen, period, booked, context),
      drawList(chosen, days, lines, context),
    );
  };
  const list = el("div");
  const show = (lines = LINES_AT_A_TIME) => fill(list, [listOf(lines)]);
  const controls = el(
    "div",
    { class: "controls" },
    choice.element,
    first.element,
    last.element,
    button("Print this list", () => printAlone(listOf(Infinity))),
  );
  controls.addEventListener("input", () => show());
  onPrint(
    list,
    () => show(Infinity),
    () => show(),
  );
  show();
  return el("div", {}, el("div", { class: "toolbar" }, controls), list);
}

/** A period without a limit reaches as far as the `booked` days. Outages are listed up to the limits themselves. */
function headingOf(
  { name, resource, project }: ChosenResource,
  [first, last]: readonly [number, number],
  booked: readonly (number | undefined)[],
  context: Context,
): HTMLElement[] {
  const { axis, isSiteReport } = context;
  const { timeline } = axis;
  const days = [first, last].map((day, index) => (Number.isFinite(day) ? day : booked[index]));
  const [from, to] = days.map((day) => Number.isFinite(day) && (timeline ? wholeDate(Number(day)) : `slot ${day}`));
  const slotAt = (day: number) => (timeline && Number.isFinite(day) ? timeline.slotAt(day * DAY_MINUTES) : day);
  const outages = resourceOutages(resource, timeline).filter(
    (each) => each.to > slotAt(first) && each.from < slotAt(last + 1),
  );
  const period = [from && `from ${from}`, to && `to ${to}`].filter(Boolean).join(" ");
  return [
    listHeading(`Bookings of ${name}`, [period, isSiteReport && !project && "this project's bookings only"], context),
    el(
      "p",
      { class: "outages" },
      outages.length > 0 ? describeOutages(outages, resource, axis) : "It is not away in this period.",
    ),
  ];
}

function drawList(chosen: ChosenResource, days: Iterator<BookedDay>, lines: number, context: Context): HTMLElement {
  const { axis } = context;
  const { timeline } = axis;
  let next = days.next();
  if (next.done) return empty(`${chosen.name} has no booking in this period.`);
  const titles = [axis.hasDates ? "Date" : "Slot", "Project", "Task", ...(axis.hasDates ? ["Hours"] : [])];
  const table = el(
    "table",
    {},
    tableHead([...titles, ...(chosen.resource.units ? ["Unit"] : []), "Units#", "In use, of capacity#"]),
  );
  const more = button("Show more days", () => append());
  const append = () => {
    for (let count = 0; !next.done && count < lines; next = days.next()) {
      table.append(drawDay(next.value, chosen, timeline, context));
      count += next.value.bookings.length;
    }
    more.hidden = next.done === true;
  };
  append();
  return el("div", { class: "table", tabindex: 0 }, table, more);
}

function drawDay(
  { day, bookings, peak, capacity }: BookedDay,
  { resource }: ChosenResource,
  timeline: Timeline | undefined,
  { axis, nameOf, labelOf }: Context,
): HTMLElement {
  const rowspan = bookings.length;
  const rows = bookings.map((booking, index) => {
    const { project, activity, hours, units } = booking;
    return el(
      "tr",
      {},
      index === 0 && el("th", { scope: "rowgroup", rowspan }, axis.hasDates ? dateWithWeekday(day) : day),
      el("td", {}, labelOf(project.id)),
      el("td", {}, activity ? nameOf(activity) : el("em", {}, "travels there")),
      axis.hasDates && el("td", {}, hours.map(({ from, to }) => `${clockText(from)}–${clockText(to)}`).join(", ")),
      resource.units && el("td", {}, unitsOn(day, booking, resource.id, timeline).join(", ")),
      el("td", { class: "number" }, formatNumber(units)),
      index === 0 && el("td", { class: "number", rowspan }, `${formatNumber(peak)} of ${formatNumber(capacity)}`),
    );
  });
  return fill(el("tbody"), rows);
}
