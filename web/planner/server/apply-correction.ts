import { isDeepStrictEqual } from "node:util";
import { unlessEmpty } from "../../../base/collections.ts";
import { joinDecisions } from "../../../formats/import/question.ts";
import { mergeColumns } from "../../../formats/settings/reading.ts";
import { type RunSettings, runSettingsSchema } from "../../../formats/settings/schema.ts";
import type { Correction } from "../correction.ts";
import { fieldNameOf } from "../correction-text.ts";

/** Throws an error for the user if the settings cannot have such a value. */
export function applyCorrection(settings: RunSettings, correction: Correction): RunSettings {
  const result = runSettingsSchema.safeParse(withValues(settings, changedPartOf(settings, correction)));
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const field = String(issue?.path.findLast((step) => typeof step === "string"));
  throw new Error(`${fieldNameOf(field)}: ${issue?.message}`);
}

function changedPartOf(settings: RunSettings, correction: Correction): object {
  switch (correction.of) {
    case "portfolio":
      return correction.values;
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
      return { projects: withEntry(settings.projects, { id: correction.id }, () => correction.values) };
    case "resource": {
      const { id, project, values } = correction;
      // The names of the units give the capacity.
      const implied = Array.isArray(values.units) && { capacity: null };
      return { resources: withEntry(settings.resources, { id, project }, () => ({ ...implied, ...values })) };
    }
    case "away":
    case "exceptions":
    case "hires": {
      const { of, id, project, isUndone, ...fields } = correction;
      const period = withValues(fields, {});
      const changed = (old: readonly object[] = []) => {
        const index = old.findIndex((each) => isDeepStrictEqual(withValues(each, {}), period));
        return isUndone ? old.filter((_, each) => each !== index) : [...old, period];
      };
      return {
        resources: withEntry(settings.resources, { id, project }, (old) => ({ [of]: unlessEmpty(changed(old?.[of])) })),
      };
    }
    case "task": {
      const { of: _, values, ...key } = correction;
      return { tasks: unlessEmpty(withEntry(settings.tasks ?? [], key, () => values)) };
    }
  }
}

function withValues(fields: object, values: object): object {
  return Object.fromEntries(Object.entries({ ...fields, ...values }).filter(([, value]) => (value ?? null) !== null));
}

const KEY_FIELDS = ["id", "project", "name", "after", "afterName"] as const;
type Key = { readonly [Field in (typeof KEY_FIELDS)[number]]?: string };

/** An entry that is left with its key alone goes. */
function withEntry<Entry extends Key>(
  entries: readonly Entry[],
  key: Key,
  valuesOf: (old?: Entry) => object,
): object[] {
  const old = entries.find((each) => KEY_FIELDS.every((field) => each[field] === key[field]));
  const entry = withValues(old ?? key, valuesOf(old));
  const kept = Object.keys(entry).some((field) => !(field in key)) ? [entry] : [];
  return old === undefined ? [...entries, ...kept] : entries.flatMap((each) => (each === old ? kept : each));
}
