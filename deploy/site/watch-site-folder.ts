// A site's agent watches its folder: it submits the events in its inbox, and reloads its files when they change.

import { randomUUID } from "node:crypto";
import { basename } from "node:path";
import { digestOf, type EventStager } from "../../agents/runtime/event-stager.ts";
import { retract, submit } from "../../agents/runtime/event-submission.ts";
import type { Runtime } from "../../agents/runtime/runtime.ts";
import { unlessEmpty } from "../../base/collections.ts";
import { itemAt } from "../../base/defined.ts";
import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import { prepareReading } from "../../formats/import/read-file.ts";
import { readBytes } from "../../formats/text/text-file.ts";
import type { Replacement } from "../../model/progress/event.ts";
import type { Calendar } from "../../model/time/calendar/calendar.ts";
import { poll } from "../../monitor/poll.ts";
import { writeCalendar } from "../folder/calendar-file.ts";
import { stampOf } from "../folder/stamp.ts";
import type { SiteFiles } from "./files/site-files.ts";
import { Inbox, type InboxEntry, type InboxEvent, type InboxResult, type SitePreview } from "./inbox.ts";
import { changeSiteNotes, readSiteNotes, type SiteNotes } from "./site-notes.ts";

/** After a negotiation has failed for reasons of its own, the changed files are tried again this much later. */
const RETRY_MS = 30_000;

interface Site<Event, Description, Part> {
  readonly folder: string;
  readonly files: readonly string[];
  readonly written: SiteFiles;
  /** These two throw `InputError`. */
  read(): Description;
  /** Undefined for an event that this kind of site does not take. */
  eventOf(entry: InboxEntry): NoInfer<Event | Replacement<Description>> | undefined;
  titleOf(event: InboxEvent): string;
  previewOf(part: Part): Partial<SitePreview>;
  /** Runs before the event leaves the inbox, so that a crash repeats it. */
  onApplied?(event: InboxEvent): Promise<void>;
  /** A new plan has left the inbox. */
  onPlanDone?(): void;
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
  const [{ log, clock }, { folder, files }] = [runtime, site];
  const inbox = new Inbox(folder);
  const note = (changes: SiteNotes) => changeSiteNotes(folder, changes);
  // The files may also have changed while the agent was not running.
  let [seen, handled, notBefore] = [stampOf(files), "", 0];
  /** A new plan that waits for approval. A later save takes its place. */
  let heldPlan: { id: string; stamp: string } | undefined;

  const negotiate = async (
    held: NonNullable<SiteNotes["held"]>,
    event: Event | Replacement<Description>,
    { preview, previewed }: Omit<InboxEntry, "event"> = {},
  ): Promise<InboxResult> => {
    const [{ id, title, digests }, stamp] = [held, seen];
    const onHeld = () => {
      if (event.kind === "replace") heldPlan = { id, stamp };
      note({ held, decided: undefined });
    };
    const result = await submit(runtime, stager, id, event, { preview, previewed, onHeld });
    heldPlan = undefined;
    if ("reason" in result && readSiteNotes(folder).held?.id === id) {
      if (digests === undefined) note({ decided: `This change is not in force, as ${result.reason}: ${title}.` });
      else if (result.status === "infeasible") note({ declined: { digests, reason: result.reason } });
    }
    note({ held: undefined, ...(result.status === "applied" && { decided: undefined }) });
    if (result.status === "infeasible" && runtime.conflictNotes.length > 0)
      return { ...result, reason: `${result.reason}. At this site: ${runtime.conflictNotes.join("; ")}` };
    return result.status === "previewed" && stager.previewed
      ? { ...result, ...site.previewOf(stager.previewed), preview: stager.previewToken }
      : result;
  };

  const submitFiles = async (): Promise<InboxResult> => {
    // Converting a file takes seconds, in which the agent must keep up its heartbeat.
    await prepareReading(files);
    const description = site.read();
    const [file, { held, declined }] = [itemAt(files, files.length - 1), readSiteNotes(folder)];
    // It is the same plan if it reads the same, and also if only the shared resources beside it have changed.
    const digests = [digestOf(description), digestOf(readBytes(file).toString("latin1"))];
    const isSame = (other?: { digests?: string[] }) => other?.digests?.some((each) => digests.includes(each));
    if (!isSame(declined)) note({ declined: undefined });
    if (stager.adopt(description)) return { status: "repeated" };
    if (declined && isSame(declined)) return { status: "infeasible", reason: declined.reason };
    // The operator may have decided while the agent was away, so the same plan keeps its id.
    const id = held && isSame(held) ? held.id : randomUUID();
    const title = `the saved file ${quote(basename(file))}`;
    return negotiate({ id, kind: "plan", title, digests }, { kind: "replace", description });
  };

  const reload = async (stamp: string) => {
    const result = await orInvalid(submitFiles);
    if (result.status !== "failed") handled = stamp;
    else if (stampOf(files) === stamp) notBefore = clock.now() + RETRY_MS;
    stager.hasRefusedFiles = "reason" in result;
    note({ refused: "reason" in result ? result.reason : undefined });
    if ("reason" in result) return log.error({ reason: result.reason }, "the changed files are not in force");
    writeCalendar(folder, stager.description.calendar);
    if (result.status === "applied") log.info(result, "the changed files are in force");
  };

  const submitEntry = async (id: string): Promise<InboxResult> => {
    const entry = inbox.read(id);
    const { event } = entry;
    if (event.kind === "plan") await prepareReading([event.file]);
    const own = site.eventOf(entry);
    if (own === undefined)
      return { status: "invalid", reason: `this folder's agent, ${runtime.address}, takes no ${event.kind} event` };
    if (event.kind === "confirm") handled = "";
    const result = await negotiate({ id, kind: event.kind, title: site.titleOf(event) }, own, entry);
    if (result.status === "applied") await site.onApplied?.(event);
    return result;
  };

  const work = async () => {
    if (!runtime.serving) return;
    const stamp = stampOf(files);
    // A file may still be being written, so it must stay unchanged for one heartbeat.
    const isAtRest = stamp === seen;
    seen = stamp;
    if (!isAtRest) {
      notBefore = 0;
      return;
    }
    // A new plan may be in force and not yet saved, and the old file must not undo it.
    if (stamp !== handled && clock.now() >= notBefore && !inbox.hasNewPlan()) await reload(stamp);
    const [id] = inbox.waiting();
    if (id === undefined) return note({ held: undefined });
    const hadNewPlan = inbox.hasNewPlan();
    const result = await orInvalid(() => submitEntry(id));
    inbox.answer(id, result);
    if (hadNewPlan) site.onPlanDone?.();
    log.info({ event: id, status: result.status }, "handled an event");
  };

  runtime.everyHeartbeat(() => {
    if (!runtime.serving) return;
    note({ stale: stager.needsConfirmation || undefined, unwritten: unlessEmpty(site.written.retry()) });
    if (heldPlan !== undefined && heldPlan.stamp !== stampOf(files))
      retract(runtime, heldPlan.id, "a later save replaced it");
  });
  poll(runtime, () => work().catch((error: unknown) => log.error({ err: error }, "cannot handle the site's events")));
}
