// What a site's agent has to tell its owner, and may not put on the bus. `entente status` in its folder shows it.
import { existsSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { OWNER_ONLY, replaceFile } from "../../run/output/durable-file.ts";
import { jsonOf, readJsonIfAny, SETTINGS_FILE, settingsSchema, versionOne } from "../folder/settings.ts";

const NOTES_FILE = ".notes.json";

const notesSchema = z.object({
  version: versionOne,
  /** Why the saved files are not in force. */
  refused: z.string().optional(),
  stale: z.boolean().optional(),
  /** The event that waits for the operator's approval. A save of the files is of the kind `plan`. */
  held: z.object({ id: z.string(), kind: z.string() }).optional(),
  /** What became of the last event that was held. */
  decided: z.string().optional(),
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

/** Returns a function that changes some of the notes. The file is written only when they change. */
export function siteNotesWriter(folder: string): (changes: SiteNotes) => void {
  let notes: SiteNotes = {};
  let written: string | undefined;
  return (changes) => {
    notes = { ...notes, ...changes };
    const text = jsonOf({ version: 1, ...notes });
    if (text !== written) replaceFile(join(folder, NOTES_FILE), text, OWNER_ONLY);
    written = text;
  };
}
