// A one-line summary of a message.

import { printable } from "../../base/text.ts";
import { peakOf } from "../../model/capacity/profile.ts";
import { MAX_SLOT } from "../../model/limits.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import type { Entry } from "./message-log.ts";

const LONGEST_SUMMARY = 160;
const MOST_LISTED = 3;
/** Bookkeeping fields, which the summary leaves out. */
const OMITTED_FIELDS = new Set([
  "base",
  "seed",
  "instance",
  "edition",
  "heartbeatMs",
  "options",
  "condition",
  "toll",
  "effort",
]);

/** The fields that count in slots, and what each means. */
const TIME_FIELDS = new Map<string, "start" | "finish" | "length">([
  ...["now", "slot", "next", "start", "from", "release", "notBefore"].map((key) => [key, "start"] as const),
  ...["finish", "due", "to", "until", "firmUntil"].map((key) => [key, "finish"] as const),
  ...["duration", "slip", "availabilityDelay"].map((key) => [key, "length"] as const),
]);

/** Its texts are escaped for a terminal. */
export interface Line {
  readonly time: number;
  readonly sender: string;
  readonly receiver: string;
  readonly performative: string;
  readonly ontology: string;
  readonly conversationId: string;
  readonly gist: string;
}

export function lineOf(entry: Entry, format = new SlotFormat()): Line {
  const { time, sender, receiver } = entry;
  const { performative = "dropped", ontology = "", conversationId = "" } = "fault" in entry ? {} : entry;
  const whole = printable("fault" in entry ? entry.fault : summaryOf(entry.content, format, 0));
  const gist = whole.length > LONGEST_SUMMARY ? `${whole.slice(0, LONGEST_SUMMARY - 1)}…` : whole;
  return {
    time,
    sender: printable(sender),
    receiver: printable(receiver),
    performative,
    ontology: printable(ontology),
    conversationId: printable(conversationId),
    gist,
  };
}

export function formatLine({ time, sender, receiver, performative, ontology, conversationId, gist }: Line): string {
  const parts = [
    new Date(time).toISOString().replace("T", " ").slice(0, -1),
    `${sender} → ${receiver}`.padEnd(38),
    performative.padEnd(15),
  ];
  return `${parts.join("  ")}  [${conversationId}] ${ontology}${gist && `: ${gist}`}`;
}

/** Single values come first, since lists are what gets cut. */
function summaryOf(value: unknown, format: SlotFormat, depth: number, key = ""): string {
  const meaning = format.timeline && TIME_FIELDS.get(key);
  // The content is unchecked, so the field may hold anything.
  if (meaning && typeof value === "number" && Number.isInteger(value) && value >= 0 && value < MAX_SLOT)
    return format[meaning](value);
  if (key === "reason" && typeof value === "string") return format.withDates(value.slice(0, LONGEST_SUMMARY + 20));
  if (typeof value === "number") return String(Number(value.toPrecision(Math.abs(value) < 1000 ? 4 : 15)));
  if (typeof value !== "object" || value === null)
    return value === undefined ? "" : String(value).slice(0, LONGEST_SUMMARY);
  if (Array.isArray(value)) {
    if (key === "capacity" && typeof value[0] === "number") return `up to ${peakOf(value)}`;
    const names = value
      .slice(0, MOST_LISTED)
      .map((item) => (typeof item === "object" ? (item?.resource ?? item?.project ?? item?.id ?? item?.move) : item));
    if (names.some((name) => typeof name !== "string" && typeof name !== "number")) return `(${value.length})`;
    return `(${names.join(", ")}${value.length > MOST_LISTED ? ", …" : ""})`;
  }
  const fields = Object.entries(value).filter(
    ([key, field]) => !OMITTED_FIELDS.has(key) && field !== undefined && !(Array.isArray(field) && field.length === 0),
  );
  const rankOf = ([, field]: [string, unknown]) => Number(typeof field === "object" && field !== null);
  return fields
    .sort((a, b) => rankOf(a) - rankOf(b))
    .slice(0, depth > 1 ? 0 : 20)
    .map(([key, field]) =>
      rankOf([key, field]) && !Array.isArray(field)
        ? summaryOf(field, format, depth + 1)
        : `${key} ${summaryOf(field, format, depth + 1, key)}`,
    )
    .filter(Boolean)
    .join(", ");
}
