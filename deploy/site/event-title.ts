// An event in its owner's words, for previews and notices.
import { basename } from "node:path";
import { counted, quote } from "../../base/text.ts";
import { type CapacityEvent, type ProgressEvent, reportsIn } from "../../model/progress/event.ts";
import type { SlotFormat } from "../../model/time/slots/slot-format.ts";
import type { InboxEvent } from "./inbox.ts";

/** `nameOf` gives the name of a task by its id. */
export function titleOfEvent(event: InboxEvent, format: SlotFormat, nameOf = (id: string) => id): string {
  if (event.kind === "plan") return `the new plan ${quote(event.name ?? basename(event.file))}`;
  if (event.kind === "capacity") return titleOfCapacity(event, format);
  const reports = event.kind === "confirm" ? [] : reportsIn(event);
  return reports.map((report) => titleOfReport(report, format, nameOf)).join("; ") || `the ${event.kind} event`;
}

function titleOfReport(report: ProgressEvent, format: SlotFormat, nameOf: (id: string) => string): string {
  const task = quote(nameOf(report.activity));
  if (report.kind === "overrun") return `${task} takes ${format.length(report.by)} longer`;
  const { kind, slot } = report;
  if (slot === undefined) return `${task} has ${kind}ed`;
  return `${task} ${kind}ed ${format.timeline ? `on ${format[kind](slot)}` : `in slot ${slot}`}`;
}

function titleOfCapacity({ from, to, capacity = 0, change, unit }: CapacityEvent, format: SlotFormat): string {
  const what =
    unit !== undefined
      ? `${quote(unit)} is ${capacity === 0 ? "away" : "back"}`
      : change === undefined
        ? `the capacity is ${capacity}`
        : `${counted(Math.abs(change), "unit")} ${change < 0 ? "fewer" : "more"}`;
  if (to === undefined) return `${what} from ${from === undefined ? "now" : format.at(from)} on`;
  if (from !== undefined) return `${what}, ${format.period(from, to)}`;
  return `${what} until ${format.timeline ? format.finish(to) : format.at(to)}`;
}
