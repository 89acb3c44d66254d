// The typed fields of an element of MS Project XML. An empty one counts as absent.

import { quote } from "../../../base/text.ts";
import type { Moment } from "../../../model/time/calendar/dates.ts";
import type { Span } from "../../import/dated/plan.ts";
import { DATE_RANGE, parseIsoMoment } from "../../import/dated/spans/moments.ts";
import { parseSpan } from "../../import/dated/spans/span-text.ts";
import { fail } from "../../import/draft.ts";
import { parseClock } from "../../text/shift-text.ts";
import type { XmlNode } from "../../text/xml.ts";

/** The custom field Text30, which carries an id that is not a number. */
export const ID_FIELD = { id: "188744016", name: "Text30", alias: "Entente ID" };
/** A resource of this group is never shared. */
export const LOCAL_GROUP = "local";
/** By the number in a link's `Type`. */
export const LINK_TYPES = ["FF", "FS", "SF", "SS"] as const;

/** What the tools write for "no date". */
export const NO_DATES = /^(0001-|1970-01-01|1984-01-01|2000-01-01T00:00:00|2049-12-31|2149-12-31|9999-|NA$)/;

export function textIn(node: XmlNode, name: string): string | undefined {
  return node.optional(name)?.text.normalize("NFC") || undefined;
}

function fieldIn<Value>(node: XmlNode, name: string, expected: string, parse: (text: string) => Value | undefined) {
  const field = node.optional(name);
  if (field === undefined || field.text === "") return undefined;
  return parse(field.text) ?? fail(field.at, `<${name}> must be ${expected}, not ${quote(field.text.slice(0, 40))}`);
}

export function numberIn(node: XmlNode, name: string): number | undefined {
  return fieldIn(node, name, "a number", (text) => {
    const number = Number(text.replace(",", "."));
    return Number.isFinite(number) ? Number(number.toPrecision(14)) : undefined;
  });
}

export function amountIn(node: XmlNode, name: string): number | undefined {
  const number = numberIn(node, name);
  return number !== undefined && number < 0 ? fail(node.required(name).at, `<${name}> must not be negative`) : number;
}

export function flagIn(node: XmlNode, name: string): boolean | undefined {
  return fieldIn(node, name, "0 or 1", (text) =>
    /^(1|true)$/i.test(text) ? true : /^(0|false)$/i.test(text) ? false : undefined,
  );
}

export function momentIn(node: XmlNode, name: string): Moment | undefined {
  return NO_DATES.test(node.optional(name)?.text ?? "") ? undefined : exactMomentIn(node, name);
}

/** For a date that is never absent, so that none of the marks for "no date" is one. */
export function exactMomentIn(node: XmlNode, name: string): Moment | undefined {
  return fieldIn(node, name, `a date ${DATE_RANGE}, like 2027-03-01T08:00:00`, parseMoment);
}

/** Project writes some full hours as `17:-0:00`. */
export const parseMoment = (text: string) => parseIsoMoment(text.replace(":-0:", ":00:"));

export function clockIn(node: XmlNode, name: string): number | undefined {
  return fieldIn(node, name, "a time like 08:00:00", parseClock);
}

export function spanIn(node: XmlNode, name: string, format: number | undefined): Span | undefined {
  const span = fieldIn(node, name, "a duration like PT8H0M0S", (text) =>
    /^P/i.test(text) ? parseSpan(text) : undefined,
  );
  return span && { ...span, elapsed: isElapsed(format) };
}

/** Formats from 35 on are the estimated twins of those from 3 on. */
export const isElapsed = (format = 0) => [4, 6, 8, 10, 12, 20].includes(format % 32);
export const isPercentage = (format = 0) => [19, 20].includes(format % 32);

/** It is scheduled from its finish date. */
export const isPlannedBack = (project: XmlNode) => flagIn(project, "schedulefromstart") === false;

/** The row that stands for the project. */
export const isProjectRow = (task: XmlNode) => numberIn(task, "uid") === 0 && !numberIn(task, "outlinelevel");

/** Gives the id that a task has in a field, if the file is one of Entente's exports. */
export function ownIdsIn(project: XmlNode): (task: XmlNode) => string | undefined {
  const definitions = project.all("extendedattributes", "extendedattribute");
  if (!definitions.some((each) => textIn(each, "alias") === ID_FIELD.alias)) return () => undefined;
  return (task) => {
    const field = task.all("extendedattribute").find((each) => textIn(each, "fieldid") === ID_FIELD.id);
    return field && textIn(field, "value");
  };
}
