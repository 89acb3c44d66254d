// what-if.json: the result in slots, and with dates beside them where there is a calendar.

import type { WhatIfResult } from "../../model/schedule/what-if.ts";
import type { Calendar } from "../../model/time/calendar/calendar.ts";
import { Timeline } from "../../model/time/slots/timeline.ts";

export const WHAT_IF_FILE = "what-if.json";

/** The schedule of the answer with this `adoption`. */
export const adoptionFileOf = (adoption: number) => `what-if-${adoption}.json`;

export function formatWhatIfFile({ resources, ...rest }: WhatIfResult, calendar: Calendar | undefined): string {
  const timeline = Timeline.of(calendar);
  const fields = {
    version: 1,
    ...rest,
    resources: resources.map((answer) => ({
      ...answer,
      periods: answer.periods.map(({ from, to }) => ({
        from,
        to,
        fromDate: timeline?.dateOf(from),
        toDate: timeline?.dateOf(to - 1),
      })),
    })),
  };
  return `${JSON.stringify(fields, null, 2)}\n`;
}
