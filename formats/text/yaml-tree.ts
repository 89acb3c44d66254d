// YAML or JSON with the line of every node, and errors that name a line.
import { type Document, isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from "yaml";
import { messageOf, printable } from "../../base/text.ts";
import { fail, type Place } from "../import/draft.ts";
import type { TextFile } from "./text-file.ts";

/** What pasted text brings along, and the parser's own words would not explain. */
const LIKELY_CAUSES = [
  [/^\s*```/, "remove the Markdown fence ``` around the text"],
  [/^\s*\/[/*]/, "a comment starts with #, not with a slash"],
  [/\u00a0/, "the line has a no-break space; type a plain one"],
] as const;

export class YamlTree {
  readonly data: unknown;
  private readonly document: Document;
  private readonly lines = new LineCounter();

  constructor(private readonly file: TextFile) {
    this.document = parseDocument(file.text, {
      lineCounter: this.lines,
      merge: true,
      prettyErrors: false,
      logLevel: "error",
    });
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

  /** The place of the node at `path`, or of its nearest ancestor that exists. */
  placeOf(path: readonly PropertyKey[]): Place {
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
}
