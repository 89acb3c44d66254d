// The description with which a site's agent starts, and how it reads its files again.
import type { StoredInput } from "../../agents/runtime/event-stager.ts";
import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import type { Calendar } from "../../model/time/calendar/calendar.ts";
import { roleOf } from "../../protocol/address.ts";
import { writeCalendar } from "../folder/calendar-file.ts";
import { readState } from "../folder/state-file.ts";

/**
 * If the files cannot be read, the agent starts with the description that is in force, so a bad save does not keep it
 * away. An id is the agent's name on the bus, and `read` refuses to change it. At the start, files with another id than
 * the state's are refused by `diskStorage`, because the state may be the one that is wrong.
 */
export function openSiteFiles<Description extends { readonly calendar?: Calendar }>(
  role: "project" | "resource",
  folder: string,
  files: readonly string[],
  idOf: (description: Description) => string,
  readFiles: () => Description,
): { initial: Description; read: () => Description } {
  const state = readState<StoredInput<Description>>(folder);
  const { committed, prepared } = state !== undefined && roleOf(state.agent) === role ? state.promises : {};
  const stored = (committed ?? prepared)?.part.description;
  let initial: Description;
  try {
    initial = readFiles();
  } catch (error) {
    if (!(error instanceof InputError) || stored === undefined) throw error;
    initial = stored;
  }
  const id = idOf(initial);
  if (stored === undefined || idOf(stored) === id) writeCalendar(folder, (stored ?? initial).calendar);
  const read = () => {
    const description = readFiles();
    if (idOf(description) === id) return description;
    throw new InputError(files.join(", "), undefined, `the id was ${quote(id)}, and cannot change`);
  };
  return { initial, read };
}
