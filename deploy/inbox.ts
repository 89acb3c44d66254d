// The folder `events` of a site: `entente event` puts an event there, and the site's agent puts the result beside it.
import { randomUUID } from "node:crypto";
import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import type { EventResult } from "../agents/runtime/event-submission.ts";
import { faultOfEvent, siteEvents } from "../formats/scenario/event-schema.ts";
import { InputError } from "../model/errors.ts";
import type { CapacityEvent, ProjectEvent } from "../model/event.ts";
import { amend } from "../protocol/amendment.ts";
import { makeFolder, OWNER_ONLY, replaceFile } from "../run/output/durable-file.ts";
import { jsonOf, readJson, versionOne } from "./settings.ts";

const eventFileSchema = z.strictObject({
  version: versionOne,
  event: z.discriminatedUnion("kind", siteEvents({}, {})),
});

const resultSchema = z.strictObject({ version: versionOne, result: amend.answer });

export class Inbox {
  private readonly folder: string;

  constructor(site: string) {
    this.folder = join(site, "events");
  }

  /** Gives the event's id. Ids sort by time. */
  add(event: ProjectEvent | CapacityEvent): string {
    const id = `${Date.now()}-${randomUUID()}`;
    makeFolder(this.folder, 0o700);
    replaceFile(this.pathOf(id, "event"), jsonOf({ version: 1, event }), OWNER_ONLY);
    return id;
  }

  /** The id of the oldest event without a result. */
  next(): string | undefined {
    const names = existsSync(this.folder) ? readdirSync(this.folder).sort() : [];
    return names.flatMap((name) => /^([\w-]{1,64})\.event\.json$/.exec(name)?.[1] ?? [])[0];
  }

  read(id: string): ProjectEvent | CapacityEvent {
    const { event } = readJson(this.pathOf(id, "event"), eventFileSchema);
    const fault = faultOfEvent(event);
    if (fault !== undefined) throw new InputError(this.pathOf(id, "event"), undefined, fault);
    return event;
  }

  answer(id: string, result: EventResult): void {
    replaceFile(this.pathOf(id, "result"), jsonOf({ version: 1, result }), OWNER_ONLY);
    rmSync(this.pathOf(id, "event"));
  }

  /** The result, if there is one by now. It is then removed. */
  collect(id: string): EventResult | undefined {
    const path = this.pathOf(id, "result");
    if (!existsSync(path)) return undefined;
    const { result } = readJson(path, resultSchema);
    rmSync(path);
    return result;
  }

  private pathOf(id: string, kind: "event" | "result"): string {
    return join(this.folder, `${id}.${kind}.json`);
  }
}
