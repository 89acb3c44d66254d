// A site's agent watches its folder: it submits the events in its inbox, and reloads its files when they change.
import { randomUUID } from "node:crypto";
import { statSync } from "node:fs";
import type { EventStager } from "../../agents/runtime/event-stager.ts";
import { retract, submit } from "../../agents/runtime/event-submission.ts";
import type { Runtime } from "../../agents/runtime/runtime.ts";
import { InputError } from "../../base/errors.ts";
import { prepareReading } from "../../formats/import/read-file.ts";
import type { Replacement } from "../../model/progress/event.ts";
import type { Calendar } from "../../model/time/calendar/calendar.ts";
import { poll } from "../../monitor/poll.ts";
import { writeCalendar } from "../folder/calendar-file.ts";
import { Inbox, type InboxEvent, type InboxResult, type SitePreview } from "./inbox.ts";
import { siteNotesWriter } from "./site-notes.ts";

/** After a negotiation has failed for reasons of its own, the changed files are tried again this much later. */
const RETRY_MS = 30_000;

interface Site<Event, Description, Part> {
  readonly folder: string;
  readonly files: readonly string[];
  /** These two throw `InputError`. */
  read(): Description;
  /** Undefined for an event that this kind of site does not take. */
  eventOf(event: InboxEvent): NoInfer<Event | Replacement<Description>> | undefined;
  previewOf(part: Part): Pick<SitePreview, "project" | "rebooked">;
  /** Hears what has come of a save of the files. */
  onReload?(result: InboxResult): void;
}

/** It changes when one of the files does. */
export function stampOf(files: readonly string[]): string {
  return files
    .map((file) => statSync(file, { throwIfNoEntry: false }))
    .map((stat) => `${stat?.mtimeMs} ${stat?.size} ${stat?.ino}`)
    .join();
}

function orInvalid(action: () => Promise<InboxResult>): Promise<InboxResult> {
  return action().catch((error: unknown) =>
    error instanceof InputError ? { status: "invalid", reason: error.message } : Promise.reject(error),
  );
}

export function watchSiteFolder<Event extends { kind: string }, Description extends { calendar?: Calendar }, Part>(
  runtime: Runtime,
  stager: EventStager<Event, Description, Part>,
  site: Site<Event, Description, Part>,
): void {
  const { log, clock } = runtime;
  const inbox = new Inbox(site.folder);
  const note = siteNotesWriter(site.folder);
  // The files may also have changed while the agent was not running.
  let [seen, handled, notBefore] = [stampOf(site.files), "", 0];
  /** A save that waits for approval. A later save takes its place. */
  let heldSave: { id: string; stamp: string } | undefined;

  const negotiate = async (
    id: string,
    event: Event | Replacement<Description>,
    preview?: boolean,
    onHeld = () => {},
  ): Promise<InboxResult> => {
    const kind = event.kind === "replace" ? "plan" : event.kind;
    let wasHeld = false;
    const hold = () => {
      wasHeld = true;
      onHeld();
      note({ held: { id, kind }, decided: undefined });
    };
    const result = await submit(runtime, stager, id, event, { preview, onHeld: hold });
    if (wasHeld)
      note({
        held: undefined,
        decided: `the ${kind} event ${"reason" in result ? `is not in force: ${result.reason}` : "is in force"}`,
      });
    if (result.status === "infeasible" && runtime.conflictNotes.length > 0)
      return { ...result, reason: `${result.reason}. At this site: ${runtime.conflictNotes.join("; ")}` };
    return result.status === "previewed" && stager.previewed
      ? { ...result, ...site.previewOf(stager.previewed) }
      : result;
  };

  const reload = async (stamp: string) => {
    const result = await orInvalid(async () => {
      // Converting a file takes seconds, in which the agent must keep up its heartbeat.
      await prepareReading(site.files);
      const description = site.read();
      if (stager.adopt(description)) return { status: "repeated" };
      const id = randomUUID();
      return negotiate(id, { kind: "replace", description }, false, () => {
        heldSave = { id, stamp };
      });
    });
    heldSave = undefined;
    if (result.status === "failed" && stampOf(site.files) === stamp) notBefore = clock.now() + RETRY_MS;
    else if (result.status !== "failed") handled = stamp;
    stager.hasRefusedFiles = "reason" in result;
    note({ refused: "reason" in result ? result.reason : undefined });
    site.onReload?.(result);
    if ("reason" in result) return log.error({ reason: result.reason }, "the changed files are not in force");
    writeCalendar(site.folder, stager.description.calendar);
    if (result.status === "applied") log.info(result, "the changed files are in force");
  };

  const work = async () => {
    if (!runtime.serving) return;
    const stamp = stampOf(site.files);
    // A file may still be being written, so it must stay unchanged for one heartbeat.
    const isAtRest = stamp === seen;
    seen = stamp;
    if (!isAtRest) {
      notBefore = 0;
      return;
    }
    if (stamp !== handled && clock.now() >= notBefore) await reload(stamp);
    const id = inbox.next();
    if (id === undefined) return;
    const result = await orInvalid(async () => {
      const { event, preview } = inbox.read(id);
      if (event.kind === "plan") await prepareReading([event.file]);
      const own = site.eventOf(event);
      if (own === undefined)
        return { status: "invalid", reason: `this folder's agent, ${runtime.address}, takes no ${event.kind} event` };
      if (event.kind === "confirm") handled = "";
      return negotiate(id, own, preview || event.kind === "plan");
    });
    inbox.answer(id, result);
    log.info({ event: id, status: result.status }, "handled an event");
  };

  runtime.everyHeartbeat(() => {
    if (!runtime.serving) return;
    note({ stale: stager.needsConfirmation || undefined });
    if (heldSave !== undefined && heldSave.stamp !== stampOf(site.files))
      retract(runtime, heldSave.id, "a later save replaced it");
  });
  poll(runtime, () => work().catch((error: unknown) => log.error({ err: error }, "cannot handle the site's events")));
}
