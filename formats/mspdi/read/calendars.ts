import { cached } from "../../../base/collections.ts";
import { quote } from "../../../base/text.ts";
import { OFFICE_WEEK, type Shift } from "../../../model/time/calendar/calendar.ts";
import { type Day, weekdayOf } from "../../../model/time/calendar/dates.ts";
import { tidyShifts, type WorkingTime, workingTimeOf } from "../../../model/time/calendar/working-time.ts";
import { dayOfLength } from "../../import/dated/calendars/combine.ts";
import type { Notes } from "../../import/dated/notes.ts";
import type { PlanCalendar } from "../../import/dated/plan.ts";
import { fail } from "../../import/draft.ts";
import { MAX_EXCEPTIONS, MAX_NESTING } from "../../limits.ts";
import type { XmlNode } from "../../text/xml.ts";
import { clockIn, flagIn, numberIn, textIn } from "./fields.ts";
import { daysIn, occurrencesOf } from "./recurrence.ts";

/** A file's calendars, each read when it is first needed. */
export class Calendars {
  /** The project's own. */
  readonly main: PlanCalendar;
  private readonly nodes: ReadonlyMap<number | undefined, XmlNode>;
  private readonly read = new Map<XmlNode, PlanCalendar>();
  /** For a working day that names no hours. */
  private readonly usualHours: readonly Shift[];
  private readonly plain: WorkingTime;
  private days = 0;

  constructor(
    project: XmlNode,
    private readonly notes: Notes,
  ) {
    this.nodes = new Map(project.all("calendars", "calendar").map((node) => [numberIn(node, "uid"), node]));
    const minutes = Math.round(numberIn(project, "minutesperday") ?? 0);
    this.usualHours = dayOfLength(minutes, clockIn(project, "defaultstarttime"));
    this.plain = workingTimeOf({ ...OFFICE_WEEK, hours: this.usualHours });
    this.main = this.get(numberIn(project, "calendaruid") ?? 1) ?? { at: project.at, name: "Standard", ...this.plain };
  }

  get(uid: number | undefined, depth = 0): PlanCalendar | undefined {
    const node = uid === undefined ? undefined : this.nodes.get(uid);
    if (node === undefined) return undefined;
    if (depth > MAX_NESTING) fail(node.at, "calendars are based on each other in a cycle");
    return cached(this.read, node, () => this.calendarOf(node, depth));
  }

  private calendarOf(node: XmlNode, depth: number): PlanCalendar {
    const baseUid = numberIn(node, "basecalendaruid");
    const base = baseUid === numberIn(node, "uid") ? undefined : this.get(baseUid, depth + 1);
    const own = new Map<Day, readonly Shift[]>();
    const name = textIn(node, "name") ?? "calendar";
    const except = (element: XmlNode, hoursOn: (day: Day) => readonly Shift[] | undefined) => {
      const days = daysIn(element);
      if (days.length === 0)
        this.notes.add(element.at, "a calendar has an exception without dates, which is left out", quote(name));
      this.days += days.length;
      if (this.days > MAX_EXCEPTIONS) fail(node.at, `the calendars' exceptions cover more than ${MAX_EXCEPTIONS} days`);
      for (const day of days) {
        const hours = hoursOn(day);
        if (hours !== undefined) own.set(day, hours);
      }
    };
    for (const workWeek of node.all("workweeks", "workweek")) {
      const week = this.weekOf([...workWeek.all("weekdays", "weekday"), ...workWeek.all("weekday")]);
      except(workWeek, (day) => week[weekdayOf(day) - 1]);
    }
    // Day type 0 is the form that exceptions had before 2007.
    const weekdays = node.all("weekdays", "weekday");
    const oldForm = weekdays.filter((day) => numberIn(day, "daytype") === 0);
    for (const each of [...oldForm, ...node.all("exceptions", "exception")]) {
      const hours = this.hoursOf(each);
      const falls = new Set(occurrencesOf(each));
      except(each, (day) => (falls.has(day) ? hours : undefined));
    }
    const { week, exceptions } = base ?? this.plain;
    const changed = this.weekOf(weekdays);
    if (base !== undefined && own.size === 0 && changed.length === 0) return base;
    return {
      at: node.at,
      name,
      week: week.map((hours, index) => changed[index] ?? hours),
      exceptions: new Map([...exceptions, ...own]),
      leave: base && [...own].flatMap(([day, hours]) => (hours.length === 0 ? day : [])),
    };
  }

  /** From Monday on, with a gap for each day that is not listed. The file counts from 1 for Sunday. */
  private weekOf(weekdays: readonly XmlNode[]): (readonly Shift[] | undefined)[] {
    const week: (readonly Shift[])[] = [];
    for (const node of weekdays) {
      const type = numberIn(node, "daytype") ?? 0;
      if (type >= 1 && type <= 7) week[(type + 5) % 7] = this.hoursOf(node);
    }
    return week;
  }

  private hoursOf(day: XmlNode): readonly Shift[] {
    const shifts = day.all("workingtimes", "workingtime").flatMap((time) => {
      const [from, to] = [clockIn(time, "fromtime"), clockIn(time, "totime")];
      return from === undefined || to === undefined ? [] : { from, to };
    });
    if (!(flagIn(day, "dayworking") ?? shifts.length > 0)) return [];
    return shifts.length > 0 ? tidyShifts(shifts) : this.usualHours;
  }
}
