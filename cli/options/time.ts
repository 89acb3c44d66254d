// Options that take a slot or a date. They are kept as text until the calendar is known.

import { InputError } from "../../base/errors.ts";
import type { Calendar } from "../../model/time/calendar/calendar.ts";
import { parseLength, parseSlot, parseToday, TimeTextError } from "../../model/time/slots/slot-parsing.ts";

/** Each function takes the option's name, for errors, and its text. An option that is not given stays undefined. */
export function timeOptionsIn(calendar: Calendar | undefined) {
  const parser =
    (parse: (text: string) => number) =>
    <Text extends string | undefined>(name: string, text: Text) => {
      try {
        return (text === undefined ? undefined : parse(text.trim())) as Text extends string ? number : undefined;
      } catch (error) {
        throw error instanceof TimeTextError ? new InputError(name, undefined, error.message) : error;
      }
    };
  return {
    start: parser((text) => parseSlot(text, "start", calendar)),
    today: parser((text) => parseToday(text, calendar)),
    finish: parser((text) => parseSlot(text, "finish", calendar)),
    length: parser((text) => parseLength(text, calendar)),
  };
}
