// The file of agreed priorities: each project's weight and due date.
import * as z from "zod";
import { quote } from "../../base/text.ts";
import { type AgreedPriority, DEFAULT_WEIGHT } from "../../model/plan/terms.ts";
import type { Calendar } from "../../model/time/calendar/calendar.ts";
import { timeFieldsIn } from "../scenario/event-schema.ts";
import { DataDocument } from "../text/document.ts";
import { readTextFile } from "../text/text-file.ts";
import { fields, id, list, listedOnce, money } from "./schema.ts";

/** A list of priorities as people write it, for the projects with these ids. */
export function prioritiesSchemaFor(ids: readonly string[], calendar: Calendar | undefined) {
  const entry = fields({
    id: id.refine((id) => ids.includes(id), `expected one of the projects ${listOf(ids)}`),
    weight: money.default(DEFAULT_WEIGHT),
    due: timeFieldsIn(calendar).finish.optional(),
  });
  return list(entry)
    .min(1, "expected at least one project")
    .superRefine(listedOnce(({ id }) => id, "it is listed twice"));
}

export function readAgreedFile(path: string, ids: readonly string[], calendar: Calendar | undefined): AgreedPriority[] {
  const version = z.literal(1, "this release of Entente reads version 1");
  const schema = fields({ version, projects: prioritiesSchemaFor(ids, calendar) });
  return new DataDocument(readTextFile(path)).parse(schema).projects;
}

const MOST_NAMED = 8;

function listOf(ids: readonly string[]): string {
  return `(${[...ids.slice(0, MOST_NAMED).map(quote), ...(ids.length > MOST_NAMED ? ["…"] : [])].join(", ")})`;
}
