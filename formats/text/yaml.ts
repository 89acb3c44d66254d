// YAML and JSON as data, with errors that name a line.
import {
  defineMappingTag,
  defineScalarTag,
  EVENT_ID,
  type Event,
  FAILSAFE_SCHEMA,
  getScalarValue,
  loadAll,
  mapTag,
  mergeTag,
  NOT_RESOLVED,
  nullCoreTag,
  parseEvents,
  YAMLException,
} from "js-yaml";
import { printable } from "../../base/text.ts";
import { fail } from "../import/draft.ts";
import { MAX_ELEMENTS, MAX_NESTING } from "../limits.ts";
import { lineAt, type TextFile } from "./text-file.ts";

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
/** A schema's record would drop this key without a word. */
const checkedMap = defineMappingTag(mapTag.tagName, {
  ...mapTag,
  addPair: (map, key, value) => (key === "__proto__" ? "__proto__ cannot be a key" : mapTag.addPair(map, key, value)),
});
const SCHEMA = FAILSAFE_SCHEMA.withTags(nullCoreTag, exactScalar, mergeTag, checkedMap);

/** What pasted text brings along, and the parser's own words would not explain. */
const LIKELY_CAUSES = [
  [/^\s*```/m, "remove the Markdown fence ``` around the text"],
  [/^\s*\/[/*]/m, "a comment starts with #, not with a slash"],
  [/\u00a0/, "the line has a no-break space; type a plain one"],
] as const;

export function parseYaml({ path: file, text }: TextFile): unknown {
  const refuse = (offset: number, cause: string) =>
    fail({ file, line: lineAt(text, offset) }, `not valid YAML or JSON: ${cause}`);
  let documents: unknown[];
  try {
    documents = loadAll(text, { schema: SCHEMA, maxTotalMergeKeys: MAX_ELEMENTS });
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const [offset, end] = [error.mark?.position ?? 0, text.trimEnd().length];
    // The parser notices some of these only on the next line.
    const from = text.lastIndexOf("\n", text.lastIndexOf("\n", offset - 1) - 1) + 1;
    const near = text.slice(from, offset) + text.slice(offset).split("\n", 1)[0];
    for (const [sign, cause] of LIKELY_CAUSES) if (sign.test(near)) refuse(from + near.search(sign), cause);
    return refuse(Math.min(offset, end), printable(error.reason) + (offset >= end ? "; is the file cut short?" : ""));
  }
  if (documents.length > 1)
    refuse(
      text.search(/(?<=\n[^#%\s][\s\S]*|^[^#%\s][\s\S]*)(?<=\n)---/),
      "a file holds one document; put the next in its own",
    );
  if (text.includes("*") && sizeOf(documents, new Map(), 0) > MAX_ELEMENTS)
    refuse(0, `its aliases stand for more than ${MAX_ELEMENTS} values`);
  return documents[0] ?? null;
}

/** The number of values, with each alias spelled out. An alias inside its own anchor has no end. */
function sizeOf(value: unknown, known: Map<object, number>, depth: number): number {
  if (typeof value !== "object" || value === null) return 1;
  if (depth > MAX_NESTING) return Infinity;
  const size = known.get(value) ?? Object.values(value).reduce((sum, each) => sum + sizeOf(each, known, depth + 1), 1);
  known.set(value, size);
  return size;
}

/** Where a node begins, and its items by key or by number. */
interface Outline {
  offset: number;
  readonly items: Map<string, Outline>;
}

/** Gives the line of the node at a path, or of its nearest ancestor that exists. It parses the text when first asked. */
export function linesIn(text: string): (path: readonly PropertyKey[]) => number {
  let root: Outline | undefined;
  return (path) => {
    root ??= outlineOf(text, parseEvents(text, {}).slice(1).reverse());
    let node = root;
    for (const step of path) {
      const item = node.items.get(String(step));
      if (item === undefined) break;
      node = item;
    }
    return lineAt(text, Math.max(0, node.offset));
  };
}

/** Takes the events of one node off the end of `events`. A mapping's value begins where its key does. */
function outlineOf(text: string, events: Event[]): Outline {
  const [event, items] = [events.pop(), new Map<string, Outline>()];
  if (event?.type === EVENT_ID.SCALAR) return { offset: event.valueStart, items };
  if (event?.type === EVENT_ID.ALIAS) return { offset: event.anchorStart, items };
  if (event?.type !== EVENT_ID.MAPPING && event?.type !== EVENT_ID.SEQUENCE) return { offset: 0, items };
  for (let next = events.at(-1); next !== undefined && next.type !== EVENT_ID.POP; next = events.at(-1)) {
    const item = outlineOf(text, events);
    if (item.offset < 0) item.offset = event.start;
    if (event.type === EVENT_ID.SEQUENCE) items.set(String(items.size), item);
    else {
      const key = next.type === EVENT_ID.SCALAR ? getScalarValue(text, next) : "";
      items.set(key, { offset: item.offset, items: outlineOf(text, events).items });
    }
  }
  events.pop();
  return { offset: event.start, items };
}
