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
  /** The activities whose start the settings fix. Such a start is a decision, and never a report. */
  readonly fixedStarts?: readonly { readonly project: string; readonly activity: string }[];
  /** By project, as `YYYY-MM-DD HH:MM`: the stated due dates that are not the end of a slot, such as a Saturday. */
  readonly dueTimes?: Readonly<Record<string, string | undefined>>;
  /** Of files that are read for a replan: the slot of their latest data date. That time has passed for every project. */
  readonly reportedUntil?: number;
}
