import type { Calendar } from "../time/calendar/calendar.ts";
import type { Project } from "./project.ts";
import type { Resource } from "./resource.ts";

/** Projects and the resources that they share. Only `solve`, `check` and `bench` ever hold a whole one. */
export interface Portfolio {
  readonly name?: string;
  readonly calendar?: Calendar;
  readonly resources: readonly Resource[];
  readonly projects: readonly Project[];
}
