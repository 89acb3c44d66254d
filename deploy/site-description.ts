// The description with which a site's agent starts, and how it reads its files again.
import type { StoredInput } from "../agents/runtime/event-stager.ts";
import type { Calendar } from "../model/calendar.ts";
import { InputError } from "../model/errors.ts";
import { quote } from "../model/text.ts";
import { writeCalendar } from "./calendar-file.ts";
import { readState } from "./state-file.ts";

/**
 * If the files cannot be read, or name another id, the agent starts with the description that is in force. So a bad
 * save never keeps it away. An id is the agent's name on the bus, and `read` refuses to change it.
 */
export function openSiteFiles<Description extends { readonly calendar?: Calendar }>(
  folder: string,
  files: readonly string[],
  idOf: (description: Description) => string,
  readFiles: () => Description,
): { initial: Description; read: () => Description } {
  const { committed, prepared } = readState<StoredInput<Description>>(folder)?.promises ?? {};
  const stored = (committed ?? prepared)?.part.description;
  let initial: Description;
  try {
    initial = readFiles();
  } catch (error) {
    if (!(error instanceof InputError) || stored === undefined) throw error;
    initial = stored;
  }
  if (stored !== undefined && idOf(stored) !== idOf(initial)) initial = stored;
  writeCalendar(folder, (stored ?? initial).calendar);
  const id = idOf(initial);
  const read = () => {
    const description = readFiles();
    if (idOf(description) === id) return description;
    throw new InputError(files.join(", "), undefined, `the id was ${quote(id)}, and cannot change`);
  };
  return { initial, read };
}
