// The folder `events` of a site: `entente event` puts an event there, and the site's agent puts the result beside it.
import { randomUUID } from "node:crypto";
import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import type { EventResult } from "../../agents/runtime/event-submission.ts";
import { InputError } from "../../base/errors.ts";
import { faultOfEvent, siteEvents } from "../../formats/scenario/event-schema.ts";
import { amend } from "../../protocol/messages/amendment.ts";
import { makeFolder, OWNER_ONLY, replaceFile } from "../../run/output/durable-file.ts";
import { projectPreviewSchema } from "../../web/site/state.ts";
import { jsonOf, readJson, readJsonIfAny, versionOne } from "../folder/settings.ts";

const eventFileSchema = z.strictObject({
  version: versionOne,
  event: z.discriminatedUnion("kind", [
    ...siteEvents({}, {}),
    /** `schedule` and `file` are paths. */
    z.strictObject({ kind: z.literal("confirm"), schedule: z.string().optional() }),
    z.strictObject({ kind: z.literal("plan"), file: z.string() }),
  ]),
  preview: z.literal(true).optional(),
});
export type InboxEvent = z.infer<typeof eventFileSchema>["event"];

const previewSchema = z.strictObject({
  status: z.literal("previewed"),
  othersDelayed: z.boolean(),
  needsApproval: z.boolean(),
  project: projectPreviewSchema.optional(),
  /** Of a resource: the projects whose bookings would change. */
  rebooked: z.array(z.string()).optional(),
});
export type SitePreview = z.infer<typeof previewSchema>;
export type InboxResult = EventResult | SitePreview;

const resultSchema = z.strictObject({ version: versionOne, result: z.union([amend.answer, previewSchema]) });

export class Inbox {
  private readonly folder: string;

  constructor(site: string) {
    this.folder = join(site, "events");
  }

  /** Gives the event's id. Ids sort by time. */
  add(event: InboxEvent, isPreview = false): string {
    const id = `${Date.now()}-${randomUUID()}`;
    makeFolder(this.folder, 0o700);
    replaceFile(this.pathOf(id, "event"), jsonOf({ version: 1, event, preview: isPreview || undefined }), OWNER_ONLY);
    return id;
  }

  /** The id of the oldest event without a result. */
  next(): string | undefined {
    const names = existsSync(this.folder) ? readdirSync(this.folder).sort() : [];
    return names.flatMap((name) => /^([\w-]{1,64})\.event\.json$/.exec(name)?.[1] ?? [])[0];
  }

  read(id: string): { event: InboxEvent; preview?: true } {
    const { event, preview } = readJson(this.pathOf(id, "event"), eventFileSchema);
    const fault = faultOfEvent(event);
    if (fault !== undefined) throw new InputError(this.pathOf(id, "event"), undefined, fault);
    return { event, preview };
  }

  answer(id: string, result: InboxResult): void {
    replaceFile(this.pathOf(id, "result"), jsonOf({ version: 1, result }), OWNER_ONLY);
    rmSync(this.pathOf(id, "event"));
  }

  /** Takes back a preview that the agent has not begun. False for any other event, which stays. */
  dropPreview(id: string): boolean {
    const isPreview = existsSync(this.pathOf(id, "event")) && this.read(id).preview === true;
    if (isPreview) rmSync(this.pathOf(id, "event"), { force: true });
    return isPreview;
  }

  /** The result, if there is one by now. It is then removed. */
  collect(id: string): InboxResult | undefined {
    const path = this.pathOf(id, "result");
    const result = readJsonIfAny(path, resultSchema)?.result;
    if (result !== undefined) rmSync(path);
    return result;
  }

  private pathOf(id: string, kind: "event" | "result"): string {
    return join(this.folder, `${id}.${kind}.json`);
  }
}
