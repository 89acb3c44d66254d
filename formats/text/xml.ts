import { SaxesParser } from "saxes";
import { InputError } from "../../base/errors.ts";
import { messageOf } from "../../base/text.ts";
import { fail, type Place } from "../import/draft.ts";
import { MAX_ELEMENTS, MAX_NESTING } from "../limits.ts";
import { requireDecodable, type TextFile } from "./text-file.ts";

const NONE: readonly XmlNode[] = [];
const NO_ATTRIBUTES = {};

/** An XML element that knows its place. The parser reads no DTD and no external entity. */
export class XmlNode {
  /** Where its end tag begins and ends in the file's text. Both are `contentFrom` for a tag like `<a/>`. */
  contentTo = 0;
  to = 0;
  private elements?: XmlNode[];
  private content = "";

  private constructor(
    private readonly file: string,
    private readonly line: number,
    /** As written, with any prefix. */
    readonly tag: string,
    /** Without the prefix, and in lower case. */
    readonly name: string,
    readonly attributes: Readonly<Record<string, string>>,
    /** Where its start tag begins and ends. */
    readonly from: number,
    readonly contentFrom: number,
  ) {}

  static parse(file: TextFile): XmlNode {
    requireDecodable(file);
    const { path, text } = file;
    const parser = new SaxesParser();
    const document = new XmlNode(path, 1, "", "", NO_ATTRIBUTES, 0, 0);
    const open = [document];
    const here = () => ({ file: path, line: parser.line });
    const tagStart = () => text.lastIndexOf("<", parser.position - 1);
    // A large file has few names, and no attributes to speak of. Its elements share them.
    const names = new Map<string, [tag: string, name: string]>();
    let count = 0;
    parser.on("opentag", ({ name: written, attributes }) => {
      if (open.length > MAX_NESTING) fail(here(), `the XML is nested more than ${MAX_NESTING} deep`);
      if (++count > MAX_ELEMENTS) fail(here(), `the XML has more than ${MAX_ELEMENTS} elements`);
      const both = names.get(written) ?? [written, written.slice(written.indexOf(":") + 1).toLowerCase()];
      names.set(written, both);
      const own = Object.keys(attributes).length > 0 ? attributes : NO_ATTRIBUTES;
      const node = new XmlNode(path, parser.line, ...both, own, tagStart(), parser.position);
      const parent = open.at(-1) ?? document;
      parent.elements ??= [];
      parent.elements.push(node);
      open.push(node);
    });
    parser.on("closetag", ({ isSelfClosing }) => {
      const node = open.pop() ?? document;
      node.contentTo = isSelfClosing ? parser.position : tagStart();
      node.to = parser.position;
    });
    const addText = (part: string) => {
      const node = open.at(-1);
      if (node !== undefined && node.elements === undefined) node.content += part;
    };
    parser.on("text", addText);
    parser.on("cdata", addText);
    try {
      // Editors and mail leave blank lines before the declaration. Moving them behind it keeps all lines and positions.
      parser.write(text.replace(/^(\s+)(<\?xml[^>]*>)/, "$2$1")).close();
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

  /** With its colon. */
  get prefix(): string {
    return this.tag.slice(0, this.tag.indexOf(":") + 1);
  }

  get children(): readonly XmlNode[] {
    return this.elements ?? NONE;
  }

  /** Its children. One of another name is an error, as it would be lost. */
  only(name: string): readonly XmlNode[] {
    const stranger = this.children.find((child) => child.name !== name);
    if (stranger !== undefined) fail(stranger.at, `<${stranger.name}> does not belong in <${this.name}>`);
    return this.children;
  }

  /** The elements at the end of a path of names, whatever their case. */
  all(name: string, ...further: string[]): readonly XmlNode[] {
    const [wanted, [next, ...rest]] = [name.toLowerCase(), further];
    const found = this.children.filter((child) => child.name === wanted);
    return next === undefined ? found : found.flatMap((child) => child.all(next, ...rest));
  }

  /** The first child of this name. */
  child(name: string): XmlNode | undefined {
    return this.all(name)[0];
  }

  /** The text of that child; empty if there is none. */
  value(name: string): string {
    return this.child(name)?.text ?? "";
  }

  /** A second child of this name is an error. */
  optional(name: string): XmlNode | undefined {
    const [first, second] = this.all(name);
    if (second !== undefined) fail(second.at, `<${this.name}> has more than one <${name}>`);
    return first;
  }

  required(name: string): XmlNode {
    return this.optional(name) ?? fail(this.at, `<${this.name}> has no <${name}>`);
  }
}

/** For content and attributes. XML has no way to hold most control characters, so they become spaces. */
export function escapeXml(text: string): string {
  return text
    .replace(/(?![\t\n\r\x7f-\x9f])[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ")
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;")
    .replaceAll('"', "&quot;");
}
