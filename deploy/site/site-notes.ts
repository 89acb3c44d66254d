// What a site's agent has to tell its owner, and may not put on the bus. Its page and `entente status` show it.
import { existsSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { OWNER_ONLY, replaceFile } from "../../run/output/durable-file.ts";
import type { Notice } from "../../web/site/state.ts";
import { jsonOf, readJsonIfAny, SETTINGS_FILE, settingsSchema, versionOne } from "../folder/settings.ts";

const NOTES_FILE = ".notes.json";

const digests = z.array(z.string());
const notesSchema = z.object({
  version: versionOne,
  /** Why the saved files are not in force. */
  refused: z.string().optional(),
  stale: z.boolean().optional(),
  /** The event that waits for the operator's approval. A save of the files is of the kind `plan`, and has their digests. */
  held: z
    .object({ id: z.string(), kind: z.string(), title: z.string().optional(), digests: digests.optional() })
    .optional(),
  /** Why the last event that was held is not in force. It goes with the site's next change. */
  decided: z.string().optional(),
  /** Saved files that were declined or withdrawn. They are not submitted again. */
  declined: z.object({ digests, reason: z.string() }).optional(),
  /** Why files cannot be written. */
  unwritten: z.array(z.string()).readonly().optional(),
});
export type SiteNotes = Omit<z.infer<typeof notesSchema>, "version">;

/** An agent that is set up by flags alone has no agent.json, and is known by its notes. */
export function isSiteFolder(folder: string): boolean {
  const role = readJsonIfAny(join(folder, SETTINGS_FILE), settingsSchema)?.role;
  return role === undefined ? existsSync(join(folder, NOTES_FILE)) : role === "project" || role === "resource";
}

export function readSiteNotes(folder: string): SiteNotes {
  const { version: _, ...notes } = readJsonIfAny(join(folder, NOTES_FILE), notesSchema) ?? {};
  return notes;
}

/** The file is written only if the notes change. */
export function changeSiteNotes(folder: string, changes: SiteNotes): void {
  const [path, notes] = [join(folder, NOTES_FILE), readSiteNotes(folder)];
  const changed = { ...notes, ...changes };
  if (!existsSync(path) || jsonOf(changed) !== jsonOf(notes))
    replaceFile(path, jsonOf({ version: 1, ...changed }), OWNER_ONLY);
}

export function noticesOf({ stale, refused, held, decided, unwritten = [] }: SiteNotes): Notice[] {
  const notices: (Notice | false | undefined | "")[] = [
    stale && {
      text: "Its state is stale: this site lacks the last commitment, which stands. Check its files, and run entente event confirm in its folder.",
    },
    refused && { text: `The site's saved files are refused, and the earlier ones stay in force: ${refused}` },
    held && {
      text: `This change waits for the operator's approval: ${held.title ?? `the ${held.kind} event`}.`,
      action: "withdraw",
    },
    decided && { text: decided, action: "dismiss" },
    ...unwritten.map((cause) => ({ text: `${cause}. Close it if it is open; it is written once it is free.` })),
  ];
  return notices.flatMap((notice) => notice || []);
}
