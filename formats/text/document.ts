// YAML or JSON, checked against a zod schema, with errors that name the line and the field.
import { type Document, isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from "yaml";
import type { z } from "zod";
import { messageOf, printable, quote } from "../../model/text.ts";
import { fail, type Place } from "../draft.ts";
import { requireDecodable, type TextFile } from "./text-file.ts";

export type Path = readonly PropertyKey[];

/** What pasted text brings along, and the parser's own words would not explain. */
const LIKELY_CAUSES = [
  [/^\s*```/, "remove the Markdown fence ``` around the text"],
  [/^\s*\/[/*]/, "a comment starts with #, not with a slash"],
  [/\u00a0/, "the line has a no-break space; type a plain one"],
] as const;

export class DataDocument {
  readonly data: unknown;
  private readonly document: Document;
  private readonly lines = new LineCounter();

  constructor(private readonly file: TextFile) {
    requireDecodable(file);
    this.document = parseDocument(file.text, { lineCounter: this.lines, merge: true, prettyErrors: false });
    const [fault] = [...this.document.errors, ...this.document.warnings];
    if (fault !== undefined) {
      const end = file.text.trimEnd().length;
      const place = this.placeAt(Math.min(fault.pos[0], end));
      const line = file.text.split("\n")[place.line - 1] ?? "";
      const cause =
        fault.code === "MULTIPLE_DOCS" ? "a file holds one document; put the next in its own" : fault.message;
      const likely = LIKELY_CAUSES.find(([sign]) => sign.test(line))?.[1];
      fail(
        place,
        `not valid YAML or JSON: ${likely ?? printable(cause)}${fault.pos[0] >= end ? "; is the file cut short?" : ""}`,
      );
    }
    visit(this.document, {
      Scalar: (role, node) => {
        if (role === "key" && node.value === "__proto__")
          fail(this.placeAt(node.range?.[0]), "__proto__ cannot be a key");
        // An id such as 1.10, 007 or true must stay as it was typed. Fields that want a number convert it again.
        const converted = typeof node.value === "number" || typeof node.value === "boolean";
        if (converted && node.source !== undefined && String(node.value) !== node.source) node.value = node.source;
      },
    });
    try {
      this.data = this.document.toJS({ maxAliasCount: 100_000 });
    } catch (error) {
      fail(this.placeOf([]), `not valid YAML or JSON: ${printable(messageOf(error))}`);
    }
  }

  parse<Output>(schema: z.ZodType<Output>): Output {
    const result = schema.safeParse(this.data, { reportInput: true });
    if (result.success) return result.data;
    const faults = result.error.issues.flatMap((issue) => innermost(issue, []));
    // A mistyped key explains the missing one, so it goes first.
    const { issue, path } = faults.find((fault) => fault.issue.code === "unrecognized_keys") ?? faults[0] ?? {};
    if (issue === undefined || path === undefined) throw result.error;
    const at = this.placeOf(issue.code === "unrecognized_keys" ? [...path, ...issue.keys.slice(0, 1)] : path);
    return fail(at, [this.describePath(path), describeIssue(issue)].filter(Boolean).join(": "));
  }

  /** The place of the node at `path`, or of its nearest ancestor that exists. */
  placeOf(path: Path): Place {
    let node: unknown = this.document.contents;
    let offset = isNode(node) ? node.range?.[0] : 0;
    for (const step of path) {
      if (isAlias(node)) break;
      let marker: unknown;
      if (isMap(node)) {
        const pair = node.items.find(({ key }) => isScalar(key) && String(key.value) === String(step));
        [marker, node] = [pair?.key, pair?.value];
      } else marker = node = isSeq(node) ? node.items[Number(step)] : undefined;
      if (!isNode(marker)) break;
      offset = marker.range?.[0];
    }
    return this.placeAt(offset);
  }

  private placeAt(offset = 0): Place {
    return { file: this.file.path, line: this.lines.linePos(offset).line };
  }

  /** Such as `projects["school"].activities["roof"].duration`: items of a list go by their id where they have one. */
  private describePath(path: Path): string {
    let value = this.data;
    return path
      .map((step, depth) => {
        value = fieldOf(value, step);
        if (typeof step !== "number") return `${depth === 0 ? "" : "."}${printable(String(step))}`;
        const id = fieldOf(value, "id");
        return typeof id === "string" || typeof id === "number" ? `[${quote(String(id))}]` : `[${step + 1}]`;
      })
      .join("");
  }
}

export function fieldOf(value: unknown, key: PropertyKey): unknown {
  return typeof value === "object" && value !== null ? Reflect.get(value, key) : undefined;
}

/** Of a union's branches, the one whose type matched tells what is wrong. */
function innermost(issue: z.core.$ZodIssue, prefix: Path): { issue: z.core.$ZodIssue; path: Path }[] {
  const path = [...prefix, ...issue.path];
  if (issue.code !== "invalid_union") return [{ issue, path }];
  const mismatch = (each: z.core.$ZodIssue): boolean =>
    each.path.length === 0 &&
    (each.code === "invalid_type" ||
      (each.code === "invalid_union" && each.errors.every((list) => list.some(mismatch))));
  const branch = issue.errors.find((list) => !list.some(mismatch));
  return branch === undefined ? [{ issue, path }] : branch.flatMap((each) => innermost(each, path));
}

function describeIssue(issue: z.core.$ZodIssue): string {
  if (issue.code === "unrecognized_keys") return `unknown field ${issue.keys.map(quote).join(", ")}; ${issue.message}`;
  if (issue.input === undefined) return "this field is missing";
  if (issue.input === null) return "this field has no value";
  const found = typeof issue.input === "object" ? "" : `, found ${printable(JSON.stringify(issue.input))}`;
  return `${issue.message.replace(/^Invalid (input|option): /, "")}${found}`;
}

/** For JSON that a program has written, which may be large. Only a file with a fault takes the slow way, which finds its line. */
export function parseLargeDocument<Output>(file: TextFile, schema: z.ZodType<Output>): Output {
  try {
    return schema.parse(JSON.parse(file.text));
  } catch {
    return new DataDocument(file).parse(schema);
  }
}
