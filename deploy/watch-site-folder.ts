// A site's agent watches its folder: it submits the events in its inbox, and reloads its files when they change.
import { randomUUID } from "node:crypto";
import { statSync } from "node:fs";
import type { EventStager } from "../agents/runtime/event-stager.ts";
import { type EventResult, submit } from "../agents/runtime/event-submission.ts";
import type { Runtime } from "../agents/runtime/runtime.ts";
import { prepareReading } from "../formats/read-file.ts";
import { InputError } from "../model/errors.ts";
import type { CapacityEvent, ProjectEvent } from "../model/event.ts";
import { Inbox } from "./inbox.ts";

/** After a negotiation has failed for reasons of its own, the changed files are tried again this much later. */
const RETRY_MS = 30_000;

interface Site<Event, Description> {
  readonly folder: string;
  readonly files: readonly string[];
  /** Throws `InputError`. */
  read(): Description;
  takes(event: ProjectEvent | CapacityEvent): event is Event & (ProjectEvent | CapacityEvent);
}

function stampOf(files: readonly string[]): string {
  return files
    .map((file) => statSync(file, { throwIfNoEntry: false }))
    .map((stat) => `${stat?.mtimeMs} ${stat?.size} ${stat?.ino}`)
    .join();
}

export function watchSiteFolder<Event extends { kind: string }, Description>(
  runtime: Runtime,
  stager: EventStager<Event, Description>,
  site: Site<Event, Description>,
): void {
  const { log, clock } = runtime;
  const inbox = new Inbox(site.folder);
  // The files may also have changed while the agent was not running.
  let [seen, handled, notBefore] = [stampOf(site.files), "", 0];
  let busy = false;

  const orInvalid = async (action: () => Promise<EventResult>): Promise<EventResult> =>
    action().catch((error: unknown) =>
      error instanceof InputError ? { status: "invalid", reason: error.message } : Promise.reject(error),
    );

  const reload = async (stamp: string) => {
    const result = await orInvalid(async () => {
      // Converting a file takes seconds, in which the agent must keep up its heartbeat.
      await prepareReading(site.files);
      const description = site.read();
      if (stager.isCurrent(description)) {
        stager.description = description;
        return { status: "repeated" };
      }
      return submit(runtime, stager, randomUUID(), { kind: "replace", description });
    });
    if (result.status === "failed") notBefore = clock.now() + RETRY_MS;
    else handled = stamp;
    if ("reason" in result) log.error({ reason: result.reason }, "the changed files are not in force");
    else if (result.status === "applied") log.info(result, "the changed files are in force");
  };

  const work = async () => {
    const stamp = stampOf(site.files);
    // A file may still be being written, so it must stay unchanged for one heartbeat.
    const isAtRest = stamp === seen;
    seen = stamp;
    if (!isAtRest) return;
    if (stamp !== handled && clock.now() >= notBefore) await reload(stamp);
    const id = inbox.next();
    if (id === undefined) return;
    const result = await orInvalid(async () => {
      const event = inbox.read(id);
      if (site.takes(event)) return submit(runtime, stager, id, event);
      return { status: "invalid", reason: `this folder's agent, ${runtime.address}, takes no ${event.kind} event` };
    });
    inbox.answer(id, result);
    log.info({ event: id, status: result.status }, "handled an event");
  };

  runtime.everyHeartbeat(() => {
    if (busy || !runtime.serving) return;
    busy = true;
    work()
      .catch((error: unknown) => log.error({ err: error }, "cannot handle the site's events"))
      .finally(() => {
        busy = false;
      });
  });
}
