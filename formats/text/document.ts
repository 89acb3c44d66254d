// YAML or JSON, checked against a zod schema, with errors that name the line and the field.
import type { z } from "zod";
import { printable, quote } from "../../base/text.ts";
import { fail, type Place } from "../import/draft.ts";
import { requireDecodable, type TextFile } from "./text-file.ts";
import { linesIn, parseYaml } from "./yaml.ts";

type Path = readonly PropertyKey[];

/** Gives the place of a path within one part of a document. */
export type PlaceOf = (...path: Path) => Place;
type LineOf = (path: Path) => number;

/** Finding a line takes a second parse, so it is left until something reads it. */
class LazyPlace implements Place {
  readonly #lineOf: LineOf;
  readonly #path: Path;

  constructor(
    readonly file: string,
    lineOf: LineOf,
    path: Path,
  ) {
    this.#lineOf = lineOf;
    this.#path = path;
  }

  get line(): number {
    return this.#lineOf(this.#path);
  }
}

export class DataDocument {
  readonly data: unknown;
  private readonly lineOf: LineOf;

  constructor(private readonly file: TextFile) {
    requireDecodable(file);
    this.data = parseYaml(file);
    this.lineOf = linesIn(file.text);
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
    return new LazyPlace(this.file.path, this.lineOf, path);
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
    const result = schema.safeParse(JSON.parse(file.text));
    if (result.success) return result.data;
  } catch {
    // It is no JSON.
  }
  return new DataDocument(file).parse(schema);
}
