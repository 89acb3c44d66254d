// what-if.json: the result in slots, and with dates beside them where there is a calendar.

import type { Answer, WhatIfResult } from "../../model/schedule/what-if.ts";
import type { Calendar } from "../../model/time/calendar/calendar.ts";
import { Timeline } from "../../model/time/slots/timeline.ts";

export const WHAT_IF_FILE = "what-if.json";

export function formatWhatIfFile(
  { resources, change, ...costs }: WhatIfResult,
  calendar: Calendar | undefined,
): string {
  const timeline = Timeline.of(calendar);
  const lastDayOf = (finish: number | null | undefined) =>
    typeof finish === "number" ? timeline?.dateOf(Math.max(0, finish - 1)) : undefined;
  const projectsOf = ({ projects }: Answer) =>
    projects.map((each) => ({ ...each, beforeDate: lastDayOf(each.before), afterDate: lastDayOf(each.after) }));
  const fields = {
    version: 1,
    ...costs,
    resources: resources.map((answer) => ({
      ...answer,
      periods: answer.periods.map(({ from, to }) => ({
        from,
        to,
        fromDate: timeline?.dateOf(from),
        toDate: lastDayOf(to),
      })),
      projects: projectsOf(answer),
    })),
    change: change && { ...change, projects: projectsOf(change) },
  };
  return `${JSON.stringify(fields, null, 2)}\n`;
}
