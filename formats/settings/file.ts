import { InputError } from "../../base/errors.ts";
import { DataDocument } from "../text/document.ts";
import { readTextFile, type TextFile } from "../text/text-file.ts";
import { type RunSettings, runSettingsSchema, SETTINGS_KIND, type SettingsFile } from "./schema.ts";

const KIND_FIELD = new RegExp(`(^|[{,])[ \\t]*["']?kind["']?[ \\t]*:[ \\t]*["']?${SETTINGS_KIND}\\b`, "m");

export function isSettingsFile(text: string): boolean {
  return KIND_FIELD.test(text);
}

/** It may be JSON or YAML. */
export function parseSettings(file: TextFile): RunSettings {
  if (!isSettingsFile(file.text))
    throw new InputError(file.path, "line 1", `this is not a settings file, which has "kind": "${SETTINGS_KIND}"`);
  return new DataDocument(file).parse(runSettingsSchema);
}

export function readSettingsFile(path: string): SettingsFile {
  return { path, settings: parseSettings(readTextFile(path)) };
}

export function formatSettings(settings: RunSettings): string {
  return `${JSON.stringify(settings, null, 2)}\n`;
}
