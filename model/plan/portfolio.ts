import type { Calendar } from "../time/calendar/calendar.ts";
import type { Project } from "./project.ts";
import type { Resource } from "./resource.ts";

/** Projects and the resources that they share. Only `solve`, `check` and `bench` ever hold a whole one. */
export interface Portfolio {
  readonly name?: string;
  readonly calendar?: Calendar;
  /** What costs are counted in, such as EUR. */
  readonly currency?: string;
  readonly resources: readonly Resource[];
  readonly projects: readonly Project[];
  /** The ids of the projects for which nobody states a due date, so that it is the end of their critical path. */
  readonly defaultDue?: readonly string[];
  /** Of files that are read for a replan: the slot of their latest data date. That time has passed for every project. */
  readonly reportedUntil?: number;
}
