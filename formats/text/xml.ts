import { SaxesParser } from "saxes";
import { InputError } from "../../base/errors.ts";
import { messageOf } from "../../base/text.ts";
import { fail, type Place } from "../import/draft.ts";
import { MAX_ELEMENTS, MAX_NESTING } from "../limits.ts";
import { requireDecodable, type TextFile } from "./text-file.ts";

const NONE: readonly XmlNode[] = [];

/** An XML element that knows its place. Names are in lower case. The parser reads no DTD and no external entity. */
export class XmlNode {
  private elements?: XmlNode[];
  private content = "";

  private constructor(
    private readonly file: string,
    private readonly line: number,
    readonly name: string,
  ) {}

  static parse(file: TextFile): XmlNode {
    requireDecodable(file);
    const parser = new SaxesParser();
    const document = new XmlNode(file.path, 1, "");
    const open = [document];
    const here = () => ({ file: file.path, line: parser.line });
    const names = new Map<string, string>();
    let count = 0;
    parser.on("opentag", ({ name }) => {
      if (open.length > MAX_NESTING) fail(here(), `the XML is nested more than ${MAX_NESTING} deep`);
      if (++count > MAX_ELEMENTS) fail(here(), `the XML has more than ${MAX_ELEMENTS} elements`);
      if (!names.has(name)) names.set(name, name.slice(name.indexOf(":") + 1).toLowerCase());
      const [parent = document, node] = [open.at(-1), new XmlNode(file.path, parser.line, names.get(name) ?? name)];
      parent.elements ??= [];
      parent.elements.push(node);
      open.push(node);
    });
    parser.on("closetag", () => void open.pop());
    const addText = (text: string) => {
      const node = open.at(-1);
      if (node !== undefined && node.elements === undefined) node.content += text;
    };
    parser.on("text", addText);
    parser.on("cdata", addText);
    try {
      // Editors and mail leave blank lines before the declaration. Moving them behind it keeps the line numbers.
      parser.write(file.text.replace(/^(\s+)(<\?xml[^>]*>)/, "$2$1")).close();
    } catch (error) {
      if (error instanceof InputError) throw error;
      const cause = messageOf(error).replace(/^\d+:\d+: |\.$/g, "");
      const hint = /^(unclosed|unexpected end)/.test(cause) ? "; is the file cut short?" : "";
      fail(here(), `the XML is not well formed: ${cause}${hint}`);
    }
    return document.elements?.[0] ?? fail(here(), "the XML has no root element");
  }

  get text(): string {
    return this.content.trim();
  }

  get at(): Place {
    return { file: this.file, line: this.line };
  }

  /** The child elements. One whose name is not among `known` is an error, as it would be lost. */
  children(...known: string[]): readonly XmlNode[] {
    const stranger = this.elements?.find(({ name }) => !known.includes(name));
    if (stranger !== undefined) fail(stranger.at, `<${stranger.name}> does not belong in <${this.name}>`);
    return this.elements ?? NONE;
  }

  /** The elements at the end of a path of names. */
  all(name: string, ...further: string[]): readonly XmlNode[] {
    const found = this.elements?.filter((child) => child.name === name) ?? NONE;
    const [next, ...rest] = further;
    return next === undefined ? found : found.flatMap((child) => child.all(next, ...rest));
  }

  optional(name: string): XmlNode | undefined {
    const [first, second] = this.all(name);
    if (second !== undefined) fail(second.at, `<${this.name}> has more than one <${name}>`);
    return first;
  }

  required(name: string): XmlNode {
    return this.optional(name) ?? fail(this.at, `<${this.name}> has no <${name}>`);
  }
}
