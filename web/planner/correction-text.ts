// Corrections in a planner's words.
import { dayOfText } from "../../model/time/calendar/dates.ts";
import { wholeDate } from "../components/time-axis.ts";
import type { Correction, PeriodCorrection } from "./correction.ts";

/** Fields that are not here go by their own names, with the words apart. */
const FIELD_NAMES: Readonly<Record<string, string>> = {
  weight: "priority",
  due: "due date",
  pinnedStart: "fixed start",
  maxLag: "maximum lag",
  dayRate: "price per day",
  away: "time away",
  exceptions: "capacity for a period",
  hires: "hire",
  start: "start of undated plans",
  slot: "booking step",
  level: "resources to level",
  relax: "fixed dates as earliest ones",
  objective: "aim",
};
/** What a field that is on or off means. */
const SWITCHES: Readonly<Record<string, readonly [string, string]>> = {
  shared: ["shared", "local"],
  interruptible: ["may be interrupted", "may not be interrupted"],
};

export const fieldNameOf = (field: string): string =>
  FIELD_NAMES[field] ?? field.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);

/** One line. `nameOf` gives a project's name for its id. */
export function describeCorrection(correction: Correction, nameOf = (project: string) => project): string {
  switch (correction.of) {
    case "portfolio":
    case "reading":
    case "negotiation":
      return valuesText(correction.values).replace(/^./, (first) => first.toUpperCase());
    case "file":
      return `${correction.id}: ${valuesText(correction.values)}`;
    case "project":
      return `${nameOf(correction.id)}: ${valuesText(correction.values)}`;
    case "column": {
      const { id, label, meaning } = correction;
      const reading =
        meaning === "ignore" ? "not read" : `read as ${meaning === null ? "at first" : fieldNameOf(meaning)}`;
      return `${id}: the column ${label} is ${reading}`;
    }
    case "task": {
      const { project, id, name = id, after, afterName = after, values } = correction;
      return `${name} in ${nameOf(project)}${afterName ? `, after ${afterName}` : ""}: ${valuesText(values)}`;
    }
    case "answer": {
      const {
        decisions: { same = [], notSame = [], leaveOut = [] },
        isUndone,
      } = correction;
      return [
        ...same.map((names) => `${names.join(" and ")} are ${isUndone ? "no longer " : ""}one resource`),
        ...notSame.map((names) => `${names.join(" and ")} ${isUndone ? "may be" : "are not"} the same`),
        ...leaveOut.map((id) => `${nameOf(id)} is ${isUndone ? "scheduled again" : "left out"}`),
      ].join("; ");
    }
    default: {
      const { id, project } = correction;
      const subject = project === undefined ? id : `${id} of ${nameOf(project)}`;
      if (correction.of === "resource") return `${subject}: ${valuesText(correction.values)}`;
      return `${subject}: ${correction.isUndone ? "no longer " : ""}${describePeriod(correction)}`;
    }
  }
}

export function describePeriod(period: PeriodCorrection): string {
  const when = periodText(period);
  if (period.of === "away") return `${period.unit === undefined ? "" : `${period.unit} `}away ${when}`;
  if (period.of === "exceptions") return `capacity ${period.capacity} ${when}`;
  return `${period.units} more hired ${when}${period.dayRate === undefined ? "" : `, at ${period.dayRate} a day`}`;
}

function periodText({ from, to }: Pick<PeriodCorrection, "from" | "to">): string {
  const last = typeof to === "number" ? to - 1 : to;
  if (from === undefined) return last === undefined ? "throughout" : `until ${timeText(last)}`;
  if (from === last) return `${typeof from === "number" ? "in" : "on"} ${timeText(from)}`;
  return `from ${timeText(from)}${last === undefined ? " on" : ` to ${timeText(last)}`}`;
}

const timeText = (time: string | number) => (typeof time === "number" ? `period ${time}` : valueText(time));

function valuesText(values: Readonly<Record<string, unknown>>): string {
  const given = Object.entries(values).filter(([, value]) => value !== null);
  if (given.length === 0) return `${Object.keys(values).map(fieldNameOf).join(" and ")} taken back`;
  return given
    .map(([field, value]) =>
      typeof value === "boolean"
        ? (SWITCHES[field]?.[Number(!value)] ?? `${fieldNameOf(field)} ${value ? "on" : "off"}`)
        : `${fieldNameOf(field)} ${valueText(field === "skills" ? Object.keys(value ?? {}) : value) || "none"}`,
    )
    .join(", ");
}

function valueText(value: unknown): string {
  if (Array.isArray(value)) return value.join(", ");
  if (typeof value === "object")
    return Object.entries(value ?? {})
      .map((each) => each.join(": "))
      .join("; ");
  return String(value).replace(/^\d{4}-\d\d-\d\d/, (date) => wholeDate(dayOfText(date)));
}
