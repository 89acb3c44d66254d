import { isDeepStrictEqual } from "node:util";
import { cached } from "../../../../base/collections.ts";
import { type Day, weekdayOf } from "../../../../model/time/calendar/dates.ts";
import type { WorkingTime } from "../../../../model/time/calendar/working-time.ts";
import type { WorkCalendar } from "../../../../model/time/own-time.ts";
import { isForeignId } from "../../../export/foreign-calendars.ts";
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
    return cached(this.ids, calendar, () => this.add(calendar));
  }

  /** For days off that the plan's tool does not know. Their id says so, also if the plan has an equal calendar. */
  foreignIdOf(calendar: PlanCalendar): string {
    return cached(this.ids, calendar, () => this.add(calendar, true));
  }

  /** Where all of them work. The same ids give the same object. */
  intersectionOf(ids: readonly string[]): WorkingTime {
    return cached(this.intersections, JSON.stringify(ids.toSorted()), () => intersectionOf(this.plansOf(ids)));
  }

  /** The id of a calendar that works where any of these does. */
  unionOf(ids: readonly string[], at: PlanCalendar["at"]): string {
    const make = () => this.add({ at, name: ids.join(" or "), ...unionOf(this.plansOf(ids)) });
    return cached(this.unions, JSON.stringify(ids.toSorted()), make);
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

  private add(plan: PlanCalendar, isForeign = false): string {
    const { week } = plan;
    const name = isForeignId(plan.name) && !isForeign ? `Calendar ${plan.name}` : plan.name;
    const exceptions = [...plan.exceptions]
      .filter(([day, hours]) => !isDeepStrictEqual(hours, week[weekdayOf(day) - 1]))
      .sort(([a], [b]) => a - b)
      .map(([day, hours]) => ({ day, hours }));
    return cached(this.idsByContent, JSON.stringify([week, exceptions, isForeign && name]), () => {
      let id = name;
      for (let count = 2; this.byId.has(id); count++) id = `${name} #${count}`;
      this.byId.set(id, { plan, model: { id, week, exceptions } });
      return id;
    });
  }
}
