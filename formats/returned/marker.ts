// The marker that Entente leaves on a task whose input it has changed, so that the change can be undone:
//   Entente 1: cstr_type [CS_MSOA] was [], cstr_date [2027-03-08 08:00] was []
import { quote } from "../../base/text.ts";
import { parseIsoMoment } from "../import/dated/spans/moments.ts";
import { fail, type Place } from "../import/draft.ts";

const VERSION = 1;
const HEAD = /^Entente (\d+): /;
const CHANGE = /^(\w+) \[([^\]]*)\] was \[([^\]]*)\]$/;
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

export const isMarker = (text: string): boolean => HEAD.test(text) && text.includes("] was [");

/** Sets the values, and gives the marker for them; empty if they change nothing. */
export function applyMarked(fields: Fields, groups: readonly FieldGroup[]): string {
  const texts = groups
    .filter((group) => Object.entries(group).some(([name, value]) => fields.get(name) !== value))
    .map((group) =>
      Object.entries(group).map(([name, value]) => {
        const before = fields.get(name);
        fields.set(name, value);
        return `${name} [${value}] was [${before}]`;
      }),
    );
  return texts.length === 0 ? "" : `Entente ${VERSION}: ${texts.map((group) => group.join(", ")).join("; ")}`;
}

/**
 * Puts back what was there before, group by group. A group that the planner has edited since is now the planner's own.
 * It stays, and so do the groups after it, which may hold what it has displaced.
 */
export function undoMarked(fields: Fields, marker: string, at: Place, isSame = isSameValue): void {
  for (const group of changesIn(marker, at)) {
    if (!group.every(({ name, value }) => isSame(fields.get(name), value))) return;
    for (const { name, before } of group) fields.set(name, before);
  }
}

export function changesIn(marker: string, at: Place): Change[][] {
  const [head = "", version] = HEAD.exec(marker) ?? [];
  if (Number(version) !== VERSION) fail(at, `the marker ${quote(marker)} is from a later release of Entente`);
  const groups = marker.slice(head.length).split(/(?<=\]); /);
  return groups.map((group) =>
    group.split(/(?<=\]), /).map((text) => {
      const [, name = "", value = "", before = ""] =
        CHANGE.exec(text) ??
        fail(at, `the marker ${quote(marker)} is damaged; delete it, and the task's constraint counts as your own`);
      return { name, value, before };
    }),
  );
}

/** A tool may save a date with or without its seconds. */
function isSameValue(first: string, second: string): boolean {
  const moment = parseIsoMoment(first);
  return first === second || (moment !== undefined && moment === parseIsoMoment(second));
}
