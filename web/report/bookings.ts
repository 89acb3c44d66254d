// The booking list of one resource, for whoever dispatches it.
import { clockText, dayOfText } from "../../model/time/calendar/dates.ts";
import { Timeline } from "../../model/time/slots/timeline.ts";
import { button, el, empty, field, fill, formatNumber, tableHead } from "../components/dom.ts";
import { onPrint, printAlone } from "../components/printing.ts";
import { dateWithWeekday } from "../components/time-axis.ts";
import { type BookedDay, bookedDays, bookingsOf, unitsOn } from "./booking-days.ts";
import type { Context } from "./context.ts";
import { type ChosenResource, ResourceChoice } from "./resource-choice.ts";

/** The screen shows whole days until it has so many lines, and more on request. Paper gets all. */
const LINES_AT_A_TIME = 200;

export function bookingLists(context: Context): HTMLElement {
  const choice = new ResourceChoice(context, "Resource");
  if (choice.isEmpty) return empty("The plans name no resource.");
  const timeline = Timeline.of(context.schedule.calendar);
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
    return drawList(chosen, bookedDays(chosen, bookings, timeline, [first.read(), last.read()]), lines, context);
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

function drawList(chosen: ChosenResource, days: Iterator<BookedDay>, lines: number, context: Context): HTMLElement {
  const { axis, schedule, isSiteReport } = context;
  const timeline = Timeline.of(schedule.calendar);
  let next = days.next();
  if (next.done) return empty(`${chosen.name} has no booking in this period.`);
  const titles = [axis.hasDates ? "Date" : "Slot", "Project", "Activity", ...(axis.hasDates ? ["Hours"] : [])];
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
  const notes = [
    schedule.name,
    schedule.revision && `revision ${schedule.revision}`,
    isSiteReport && !chosen.project && "this project's bookings only",
  ];
  return el(
    "div",
    { class: "booking-list" },
    el("h3", {}, `Bookings of ${chosen.name} `, el("small", {}, notes.filter(Boolean).join(" · "))),
    el("div", { class: "table", tabindex: 0 }, table, more),
  );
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
