// Who and what does a task's work, as one line of text.
import type { ScheduledActivity } from "../../model/schedule/schedule.ts";
import { inQuotes, splitList, unquote } from "../sheets/cells/list-text.ts";

import type { OutlineRow } from "./outline.ts";

const MOST_PLACES = 1000;

/** Empty without names. */
export function namesText(names: readonly string[] = []): string {
  return names.map((name) => (/^'|["+()[\]]/.test(name) ? inQuotes(name) : name).replace(/\s+/g, " ")).join(" + ");
}

export function namesIn(text: string): string[] {
  return splitList(text, "+").map((name) => unquote(name)?.name ?? name);
}

export function unitsOf({ units }: ScheduledActivity): string[] {
  return [...new Set(units?.map(({ unit }) => unit))];
}

/** One for each place of its pools. Where these allow few teams, each is a mode that is named after its people. */
export function peopleOf({ work, needs }: OutlineRow): readonly string[] {
  const { team, name = "" } = work?.mode ?? {};
  const named = needs.filter(({ resource }) => ` + ${name} + `.includes(` + ${resource.id} + `));
  return (
    team?.people ??
    named.flatMap(({ resource, units }) => Array<string>(Math.min(MOST_PLACES, Math.ceil(units))).fill(resource.id))
  );
}

/** For a marker, which cannot hold brackets. */
export function namesNoteOf(names: readonly string[]): string | undefined {
  return names.join(" + ").replace(/[[\]\s]+/g, " ") || undefined;
}
