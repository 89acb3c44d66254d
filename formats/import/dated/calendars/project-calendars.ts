import { isDeepStrictEqual } from "node:util";
import { type Day, weekdayOf } from "../../../../model/time/calendar/dates.ts";
import type { WorkingTime } from "../../../../model/time/calendar/working-time.ts";
import type { WorkCalendar } from "../../../../model/time/own-time.ts";
import type { PlanCalendar } from "../plan.ts";
import { intersectionOf, unionOf } from "./combine.ts";

/** The calendars of one project, by the ids that the model will know them by. Equal calendars get one id. */
export class ProjectCalendars {
  private readonly ids = new Map<PlanCalendar, string>();
  private readonly idsByContent = new Map<string, string>();
  private readonly byId = new Map<string, { plan: PlanCalendar; model: WorkCalendar }>();
  private readonly intersections = new Map<string, WorkingTime>();
  private readonly unions = new Map<string, string>();

  idOf(calendar: PlanCalendar): string {
    const id = this.ids.get(calendar) ?? this.add(calendar);
    this.ids.set(calendar, id);
    return id;
  }

  /** Where all of them work. The same ids give the same object. */
  intersectionOf(ids: readonly string[]): WorkingTime {
    const key = JSON.stringify(ids.toSorted());
    const time = this.intersections.get(key) ?? intersectionOf(this.plansOf(ids));
    this.intersections.set(key, time);
    return time;
  }

  /** The id of a calendar that works where any of these does. */
  unionOf(ids: readonly string[], at: PlanCalendar["at"]): string {
    const key = JSON.stringify(ids.toSorted());
    const id = this.unions.get(key) ?? this.add({ at, name: ids.join(" or "), ...unionOf(this.plansOf(ids)) });
    this.unions.set(key, id);
    return id;
  }

  /** Without the exceptions before `firstDay`. */
  list(firstDay: Day = -Infinity): WorkCalendar[] {
    return [...this.byId.values()].map(({ model }) => ({
      ...model,
      exceptions: model.exceptions.filter(({ day }) => day >= firstDay),
    }));
  }

  private plansOf(ids: readonly string[]): PlanCalendar[] {
    return ids.flatMap((id) => this.byId.get(id)?.plan ?? []);
  }

  private add(plan: PlanCalendar): string {
    const { name, week } = plan;
    const exceptions = [...plan.exceptions]
      .filter(([day, hours]) => !isDeepStrictEqual(hours, week[weekdayOf(day) - 1]))
      .sort(([a], [b]) => a - b)
      .map(([day, hours]) => ({ day, hours }));
    const content = JSON.stringify([week, exceptions]);
    const known = this.idsByContent.get(content);
    if (known !== undefined) return known;
    let id = name;
    for (let count = 2; this.byId.has(id); count++) id = `${name} #${count}`;
    this.idsByContent.set(content, id);
    this.byId.set(id, { plan, model: { id, week, exceptions } });
    return id;
  }
}
