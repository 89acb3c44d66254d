// The quick way to read YAML. It gives no lines, so `DataDocument` parses a file again when it needs one.
import { defineScalarTag, FAILSAFE_SCHEMA, load, NOT_RESOLVED, nullCoreTag } from "js-yaml";

/** What may be an alias, a merge, a tag, a directive or a hidden `__proto__`. `DataDocument` has the rules for those. */
const SPECIAL = /[*!\\]|^%|<<|__proto__/m;

/** A number or a boolean only if it prints as it was typed, so that an id such as 1.10 or 007 stays text. */
const exactScalar = defineScalarTag("!exact", {
  implicit: true,
  resolve: (source) => {
    if (source === "true" || source === "false") return source === "true";
    const number = Number(source);
    return Number.isFinite(number) && String(number) === source ? number : NOT_RESOLVED;
  },
  identify: () => false,
});
const SCHEMA = FAILSAFE_SCHEMA.withTags(nullCoreTag, exactScalar);

/** Undefined for a text that is empty, faulty or special. */
export function parsePlainYaml(text: string): unknown {
  if (SPECIAL.test(text)) return undefined;
  try {
    return load(text, { schema: SCHEMA }) ?? undefined;
  } catch {
    return undefined;
  }
}
