// The readers' terms and messages, in the words of the page.

import { readableDates } from "../../components/wording.ts";

/** The captions of the controls that do what these options do. */
export const CAPTIONS = {
  "--start": "Start of undated plans",
  "--slot": "Booking step",
  "--level": "Resources to level",
  "--relax": "Take fixed dates as earliest ones",
  "--hard-deadlines": "Never miss a plan's own deadline",
  "--date-order": "Order of dates",
  "--encoding": "Encoding",
  "--sheet": "Sheets with tasks",
  "--columns": "Spreadsheet columns",
} as const;

/** A reader's message names options of the command line. Here it names the page's controls instead. */
function withControls(message: string): string {
  const columns = `“${CAPTIONS["--columns"]}”`;
  return message
    .replace(/ or --columns "[^"]*"$/, "")
    .replace(/(, such as:| like| with|,? give) --columns (?:"[^"]*"|\w+=[^\s:;]+)/, (_, lead: string) =>
      lead.endsWith("give") ? `, say so under ${columns}` : ` under ${columns}`,
    )
    .replace(/--columns (?:"[^"]*"|\w+=[^\s:;]+)/, "--columns")
    .replace(/--[a-z-]+/g, (option) =>
      option in CAPTIONS ? `“${CAPTIONS[option as keyof typeof CAPTIONS]}”` : option,
    );
}

export const plainMessage = (message: string) =>
  readableDates(withControls(message)).replace(/\ba slot is (?=\d)/i, "shared resources are booked in steps of ");

const MEANINGS: Readonly<Record<string, string>> = {
  id: "ID",
  name: "Task name",
  remaining: "Remaining duration",
  resource: "Units of one resource",
  level: "Outline level",
  wbs: "WBS code",
  dates: "Start and finish",
  ignore: "Not read",
};

export function meaningText(meaning: string): string {
  const words = meaning.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  return MEANINGS[meaning] ?? words.charAt(0).toUpperCase() + words.slice(1);
}
