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
import { effectSchema } from "../../web/site/state.ts";
import { jsonOf, readJson, readJsonIfAny, versionOne } from "../folder/settings.ts";
import { answersSchema } from "./plan-answers.ts";

const reportSchema = z.union([
  z.strictObject({ kind: z.enum(["start", "finish"]), activity: z.string(), slot: z.int().min(0) }),
  z.strictObject({ kind: z.literal("overrun"), activity: z.string(), by: z.int().positive() }),
]);

const eventFileSchema = z.strictObject({
  version: versionOne,
  event: z.discriminatedUnion("kind", [
    /** An `entry` makes a change of capacity a new one, even if an equal one was made in this slot. */
    ...siteEvents({}, { entry: z.string().optional() }),
    z.strictObject({ kind: z.literal("reports"), reports: z.array(reportSchema).min(1) }),
    /** `schedule` and `file` are paths. */
    z.strictObject({ kind: z.literal("confirm"), schedule: z.string().optional() }),
    /** Unless it is a preview, the file then replaces the saved plan. `name` is what its owner calls it. */
    z.strictObject({
      kind: z.literal("plan"),
      file: z.string(),
      name: z.string().optional(),
      answers: answersSchema.optional(),
    }),
  ]),
  preview: z.literal(true).optional(),
  /** The preview that is to be committed. */
  previewed: z.string().optional(),
});
export type InboxEntry = Omit<z.infer<typeof eventFileSchema>, "version">;
export type InboxEvent = InboxEntry["event"];

const previewSchema = effectSchema.extend({ status: z.literal("previewed"), preview: z.string().optional() });
export type SitePreview = z.infer<typeof previewSchema>;
export type InboxResult = EventResult | SitePreview;

const resultSchema = z.strictObject({ version: versionOne, result: z.union([amend.answer, previewSchema]) });

export class Inbox {
  private readonly folder: string;

  constructor(site: string) {
    this.folder = join(site, "events");
  }

  /** Gives the event's id. Ids sort by time. */
  add(entry: InboxEntry): string {
    const id = `${Date.now()}-${randomUUID()}`;
    makeFolder(this.folder, 0o700);
    replaceFile(this.pathOf(id, "event"), jsonOf({ version: 1, ...entry }), OWNER_ONLY);
    return id;
  }

  /** The ids of the events without a result, the oldest first. */
  waiting(): string[] {
    const names = existsSync(this.folder) ? readdirSync(this.folder).sort() : [];
    return names.flatMap((name) => /^([\w-]{1,64})\.event\.json$/.exec(name)?.[1] ?? []);
  }

  /** Whether an event waits that is to replace the saved plan. */
  hasNewPlan(): boolean {
    return this.waiting().some((id) => {
      try {
        const { event, preview } = this.read(id);
        return event.kind === "plan" && !preview;
      } catch {
        // The fault is reported when it is this event's turn.
        return false;
      }
    });
  }

  read(id: string): InboxEntry {
    const entry = readJson(this.pathOf(id, "event"), eventFileSchema);
    const fault = faultOfEvent(entry.event);
    if (fault !== undefined) throw new InputError(this.pathOf(id, "event"), undefined, fault);
    return entry;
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
