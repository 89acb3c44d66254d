// The calendars that a project has from its resources.
import { resourcesUsedBy } from "../plan/activity.ts";
import type { TimedPlan } from "./early-dates.ts";
import type { WorkCalendar } from "./own-time.ts";

/** The id that a resource's calendar has among those of a project. */
export const calendarIdOf = (resource: string) => `resource ${resource}`;

/** A planner's tasks also have the calendar that each table gives their resources, under this and the resource's name. */
export const TABLE_CALENDAR = "Working days of ";

/** A default due date leaves out what resources cost, and so also their time away. Their usual week still counts. */
export function withoutTimeAway<Plan extends TimedPlan>(plan: Plan): Plan {
  const { ownTime, activities } = plan;
  if (ownTime === undefined) return plan;
  const ofResources = new Set([...resourcesUsedBy(activities)].map(calendarIdOf));
  const hasTimeAway = ({ id, exceptions }: WorkCalendar) =>
    (ofResources.has(id) || id.startsWith(TABLE_CALENDAR)) && exceptions.some(({ hours }) => hours.length === 0);
  if (!ownTime.calendars.some(hasTimeAway)) return plan;
  const calendars = ownTime.calendars.map((each) =>
    hasTimeAway(each) ? { ...each, exceptions: each.exceptions.filter(({ hours }) => hours.length > 0) } : each,
  );
  return { ...plan, ownTime: { ...ownTime, calendars } };
}
