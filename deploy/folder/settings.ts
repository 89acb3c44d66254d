// agent.json, and the other small JSON files of a deployment.

import { existsSync } from "node:fs";
import * as z from "zod";
import { fail } from "../../formats/import/draft.ts";
import type { PlanOptions } from "../../formats/import/read-options.ts";
import { COLUMN_MEANINGS } from "../../formats/sheets/headers/vocabulary.ts";
import { DataDocument } from "../../formats/text/document.ts";
import { lineAt, readTextFile } from "../../formats/text/text-file.ts";
import { PLAN_FORMATS } from "../../run/output/plan-files.ts";

export const SETTINGS_FILE = "agent.json";
export const KEY_FILE = "agent.key";
export const ROLES = ["project", "resource", "mediator", "director", "monitor"] as const;

/** A market's name becomes a subject token and a part of stream names. */
export const MARKET_NAME = /^[A-Za-z0-9-]{1,40}$/;

export function isNatsUrl(url: string): boolean {
  return URL.canParse(url) && ["nats:", "tls:"].includes(new URL(url).protocol) && new URL(url).hostname !== "";
}

export const versionOne = z.literal(1, "this release of Entente reads version 1");

/** How to reach a market. Paths count from the file's folder. */
export const marketAccessSchema = z.strictObject({
  version: versionOne,
  market: z.string().regex(MARKET_NAME, "expected letters, digits and hyphens"),
  servers: z.array(z.string().refine(isNatsUrl, "expected a URL such as nats://127.0.0.1:4222")).min(1),
  tls: z.strictObject({ ca: z.string(), cert: z.string(), key: z.string() }).partial().optional(),
});
export type MarketAccess = z.infer<typeof marketAccessSchema>;

export const settingsSchema = marketAccessSchema.extend({
  role: z.enum(ROLES),
  /** A project's plan with the shared resources, or a resource's own description. */
  files: z.array(z.string()).optional(),
  /** How to read them, if they are a planner's. */
  reading: z
    .strictObject({
      encoding: z.string(),
      columns: z.partialRecord(z.enum(COLUMN_MEANINGS), z.array(z.string()).readonly()),
      sheets: z.array(z.string()).readonly(),
      dateOrder: z.enum(["dmy", "mdy"]),
      slot: z.string(),
      start: z.iso.date(),
      relax: z.boolean(),
      hardDeadlines: z.boolean(),
      level: z.array(z.string()).readonly(),
      same: z.array(z.array(z.string()).readonly()).readonly(),
      notSame: z.array(z.array(z.string()).readonly()).readonly(),
      leaveOut: z.array(z.string()).readonly(),
    })
    .partial()
    .transform((options) => options as PlanOptions)
    .optional(),
  /** A project's agent also writes each revision in these formats. */
  formats: z.array(z.enum(PLAN_FORMATS)).optional(),
  /** A shell command that a project's or a resource's agent runs on each new revision. */
  onRevision: z.string().optional(),
  /** A resource takes changes of its capacity from the live page. */
  allowOperator: z.boolean().optional(),
  /** The copies that a mediator has JetStream keep. */
  replicas: z.int().min(1).max(5).optional(),
});
export type AgentSettings = z.infer<typeof settingsSchema>;

export function readJson<Output>(path: string, schema: z.ZodType<Output>): Output {
  const file = readTextFile(path);
  // Checked first, because a parse error would quote the secret.
  const secret = file.text.search(/\bSU[A-Z2-7]{40}/);
  if (secret >= 0)
    fail(
      { file: path, line: lineAt(file.text, secret) },
      "this is a secret key; it belongs in agent.key at its site alone",
    );
  return new DataDocument(file).parse(schema);
}

export function readJsonIfAny<Output>(path: string, schema: z.ZodType<Output>): Output | undefined {
  return existsSync(path) ? readJson(path, schema) : undefined;
}

export function jsonOf(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
