// A revision as a site keeps it: a project's schedule or a resource's bookings.
import { gunzipSync } from "node:zlib";
import { InputError } from "../../base/errors.ts";
import { messageOf } from "../../base/text.ts";
import { parseLargeDocument } from "../../formats/text/document.ts";
import { decodeText, readBytes, type TextFile } from "../../formats/text/text-file.ts";
import { type ReportedSchedule, scheduleSchema } from "../../monitor/report/data.ts";
import { type BookingChange, type Bookings, bookingsSchema, diffBookings } from "../../monitor/revisions/bookings.ts";
import { diffSchedules, type ProjectChange } from "../../monitor/revisions/schedule-diff.ts";

export type Revision = (ReportedSchedule | Bookings) & { readonly path: string };
export type RevisionDiff = { readonly projects: ProjectChange[] } | { readonly bookings: BookingChange[] };

export function parseRevision(file: TextFile): Revision {
  const isBookings = /"bookings"\s*:\s*\[/.test(file.text) && !/"projects"\s*:\s*\[/.test(file.text);
  const revision = isBookings ? parseLargeDocument(file, bookingsSchema) : parseLargeDocument(file, scheduleSchema);
  return { ...revision, path: file.path };
}

/** The file may be gzipped. */
export function readRevision(path: string): Revision {
  const bytes = readBytes(path);
  return parseRevision(decodeText(path, path.endsWith(".gz") ? unpacked(path, bytes) : bytes));
}

function unpacked(path: string, bytes: Buffer): Buffer {
  try {
    return gunzipSync(bytes);
  } catch (error) {
    throw new InputError(path, undefined, `the file is damaged: ${messageOf(error)}`);
  }
}

export function diffRevisions(before: Revision, after: Revision): RevisionDiff {
  if ("projects" in before && "projects" in after) return { projects: diffSchedules(before, after) };
  if ("bookings" in before && "bookings" in after) return { bookings: diffBookings(before, after) };
  throw new InputError(`${before.path}, ${after.path}`, undefined, "one is a schedule, and the other is bookings");
}

/** The changed tasks or bookings. A project that has changed in no task counts as one. */
export function countChanges(diff: RevisionDiff): number {
  if ("bookings" in diff) return diff.bookings.length;
  return diff.projects.reduce((sum, { tasks }) => sum + Math.max(1, tasks.length), 0);
}
