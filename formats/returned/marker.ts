// The marker that Entente leaves on a task whose input it has changed, so that the change can be undone:
//   Entente 1: cstr_type [CS_MSOA] was [], cstr_date [2027-03-08 08:00] was []
// Version 2 adds notes at the end, such as `Task [Lift]`. A marker without any is written as version 1.
import { quote } from "../../base/text.ts";
import { parseIsoMoment } from "../import/dated/spans/moments.ts";
import { fail, type Place } from "../import/draft.ts";

const VERSIONS = [1, 2];
const HEAD = /^Entente (\d+): /;
const ENTRY = /^(\w+) \[([^\]]*)\](?: was \[([^\]]*)\])?$/;
/** The name under which a planner sees the markers. */
export const MARKER_TITLE = "Entente marker";

/** One task's fields as text. An absent field is empty. */
export interface Fields {
  get(name: string): string;
  set(name: string, value: string): void;
}

/** New values that belong together, such as a constraint's type and date. */
export type FieldGroup = Readonly<Record<string, string>>;

export interface Change {
  readonly name: string;
  readonly value: string;
  readonly before: string;
}

export type MarkerNotes = Readonly<Record<string, string | undefined>>;

export const isMarker = (text: string): boolean => HEAD.test(text) && /\] was \[|: \w+ \[/.test(text);

/** Sets the values, and gives the groups that have changed something. */
export function applyMarked(fields: Fields, groups: readonly FieldGroup[]): Change[][] {
  return groups
    .filter((group) => Object.entries(group).some(([name, value]) => fields.get(name) !== value))
    .map((group) =>
      Object.entries(group).map(([name, value]) => {
        const before = fields.get(name);
        fields.set(name, value);
        return { name, value, before };
      }),
    );
}

/** Empty if there is nothing to record. */
export function formatMarker(groups: readonly (readonly Change[])[], notes: MarkerNotes = {}): string {
  const noted = Object.entries(notes).flatMap(([name, value]) => (value === undefined ? [] : `${name} [${value}]`));
  const changes = groups.map((group) => group.map(({ name, value, before }) => `${name} [${value}] was [${before}]`));
  const texts = [...changes, noted].filter(({ length }) => length > 0).map((entries) => entries.join(", "));
  return texts.length === 0 ? "" : `Entente ${noted.length > 0 ? 2 : 1}: ${texts.join("; ")}`;
}

/**
 * Puts back what was there before, group by group. A group that the planner has edited since is now the planner's own.
 * It stays, and so do the groups after it, which may hold what it has displaced. Tells whether it records any change.
 */
export function undoMarked(fields: Fields, marker: string, at: Place): boolean {
  const { groups } = parseMarker(marker, at);
  for (const group of groups) {
    if (!group.every(({ name, value }) => isSameValue(fields.get(name), value))) break;
    for (const { name, before } of group) fields.set(name, before);
  }
  return groups.flat().length > 0;
}

export function parseMarker(marker: string, at: Place): { groups: Change[][]; notes: MarkerNotes } {
  const [head = "", version] = HEAD.exec(marker) ?? [];
  if (!VERSIONS.includes(Number(version))) fail(at, `the marker ${quote(marker)} is from a later release of Entente`);
  const notes: Record<string, string> = {};
  const groups = marker
    .slice(head.length)
    .split(/(?<=\]); /)
    .map((group) =>
      group.split(/(?<=\]), /).flatMap((text): Change | [] => {
        const [, name, value = "", before] = ENTRY.exec(text) ?? [];
        if (name === undefined || (before === undefined && version === "1"))
          fail(at, `the marker ${quote(marker)} is damaged; delete it, and the task's constraint counts as your own`);
        if (before !== undefined) return { name, value, before };
        notes[name] = value;
        return [];
      }),
    );
  return { groups, notes };
}

/** A tool may save a date with or without its seconds. */
function isSameValue(first: string, second: string): boolean {
  const moment = parseIsoMoment(first);
  return first === second || (moment !== undefined && moment === parseIsoMoment(second));
}
