// What a sheet of paper must say of itself: which revision it shows, and when it was printed.

import { localDay } from "../../model/time/slots/slot-parsing.ts";
import type { ReportedSchedule } from "../../monitor/report/data.ts";
import { el } from "../components/dom.ts";
import { onPrint } from "../components/printing.ts";
import { TimeAxis, wholeDate } from "../components/time-axis.ts";
import type { Context } from "./context.ts";

const printedText = () => `printed ${wholeDate(localDay(Date.now()))}`;

export function revisionFacts({ revision, now, calendar }: ReportedSchedule): string[] {
  return [revision && `revision ${revision}`, now && `as of ${new TimeAxis(calendar).opening(now)}`].flatMap(
    (fact) => fact || [],
  );
}

/** Only paper shows it. */
export function printStamp({ schedule }: Context): HTMLElement {
  const stamp = el("p", { class: "stamp" });
  onPrint(stamp, () => stamp.replaceChildren([printedText(), ...revisionFacts(schedule)].join(" · ")));
  return stamp;
}

/** For a list that can be printed alone, and is drawn anew for that. */
export function listHeading(title: string, facts: readonly (string | false | undefined)[], { schedule }: Context) {
  const notes = [schedule.name, ...revisionFacts(schedule), ...facts].filter(Boolean).join(" · ");
  return el("h3", {}, `${title} `, el("small", {}, notes, el("span", { class: "stamp" }, ` · ${printedText()}`)));
}
