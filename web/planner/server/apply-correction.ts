import { isDeepStrictEqual } from "node:util";
import { unlessEmpty } from "../../../base/collections.ts";
import { joinDecisions } from "../../../formats/import/question.ts";
import { mergeColumns } from "../../../formats/settings/reading.ts";
import { type RunSettings, runSettingsSchema } from "../../../formats/settings/schema.ts";
import type { Correction } from "../correction.ts";

/** Throws an error for the user if the settings cannot have such a value. */
export function applyCorrection(settings: RunSettings, correction: Correction): RunSettings {
  const result = runSettingsSchema.safeParse({ ...settings, ...changedPartOf(settings, correction) });
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw new Error(`${String(issue?.path.findLast((step) => typeof step === "string"))}: ${issue?.message}`);
}

function changedPartOf(settings: RunSettings, correction: Correction): object {
  switch (correction.of) {
    case "reading":
    case "negotiation":
      return { [correction.of]: withValues(settings[correction.of], correction.values) };
    case "file":
      return {
        files: settings.files.map((file) => (file.name === correction.id ? withValues(file, correction.values) : file)),
      };
    case "column": {
      const { id, label, meaning } = correction;
      const files = settings.files.map((file) => {
        if (file.name !== id) return file;
        const others = Object.entries(file.columns ?? {}).map(([each, labels = []]) => [
          each,
          labels.filter((other) => other !== label),
        ]);
        return {
          ...file,
          columns: mergeColumns([Object.fromEntries(others), meaning === null ? {} : { [meaning]: [label] }]),
        };
      });
      return { files };
    }
    case "answer": {
      const { reading } = settings;
      const { decisions, isUndone } = correction;
      if (!isUndone) return { reading: withValues(reading, joinDecisions([reading, decisions])) };
      const left = (["same", "notSame", "leaveOut"] as const).map((field) => {
        const isGone = (each: unknown) => decisions[field]?.some((other) => isDeepStrictEqual(each, other));
        return [field, unlessEmpty([...(reading[field] ?? [])].filter((each) => !isGone(each)))];
      });
      return { reading: withValues(reading, Object.fromEntries(left)) };
    }
    case "project":
      return { projects: withEntry(settings.projects, { id: correction.id }, correction.values) };
    case "resource":
      return {
        resources: withEntry(settings.resources, { id: correction.id, project: correction.project }, correction.values),
      };
  }
}

function withValues(fields: object, values: object): object {
  return Object.fromEntries(Object.entries({ ...fields, ...values }).filter(([, value]) => (value ?? null) !== null));
}

type Key = { readonly id: string; readonly project?: string };

/** An entry that is left with its key alone goes. */
function withEntry(entries: readonly Key[], key: Key, values: object): object[] {
  const old = entries.find(({ id, project }) => id === key.id && project === key.project);
  const entry = withValues(old ?? key, values);
  const kept = Object.keys(entry).some((field) => !(field in key)) ? [entry] : [];
  return old === undefined ? [...entries, ...kept] : entries.flatMap((each) => (each === old ? kept : each));
}
