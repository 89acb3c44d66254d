// A task also rests when the register or another plan says that its resource does. Its planner's tool knows nothing of that.
import type { Mode } from "../../model/plan/activity.ts";

/** The ids under which reading adds such calendars to a task, after its own. */
const FOREIGN = /^(?:Leave of|Working days of|resource) (.+)$/s;

/** Reading gives no calendar of a planner's own such an id. */
export const isForeignId = (id: string) => FOREIGN.test(id);

/** The mode with only the calendars that the planner's file gives it. */
export function modeInTool(mode: Mode): Mode {
  const calendars = mode.calendars?.filter((id, index) => index === 0 || !FOREIGN.test(id));
  return calendars?.length === mode.calendars?.length ? mode : { ...mode, calendars };
}

/** The resources whose days off the planner's file does not have. */
export function restingResourcesOf({ calendars = [] }: Mode): string[] {
  return [...new Set(calendars.slice(1).flatMap((id) => FOREIGN.exec(id)?.[1] ?? []))];
}
