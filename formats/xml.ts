import { parseXml, XmlElement, XmlError } from "@rgrove/parse-xml";
import { fail, type Place } from "./draft.ts";
import { lineAt, requireDecodable, type TextFile } from "./text-file.ts";

/** An XML element that knows its place. The parser reads no DTD and no external entity. */
export class XmlNode {
  private constructor(
    private readonly file: TextFile,
    private readonly element: XmlElement,
  ) {}

  static parse(file: TextFile): XmlNode {
    requireDecodable(file);
    // Editors and mail leave blank lines before the declaration. Moving them behind it keeps the line numbers.
    const text = file.text.replace(/^(\s+)(<\?xml[^>]*>)/, "$2$1");
    try {
      const root = parseXml(text, { includeOffsets: true }).root;
      return new XmlNode(file, root ?? fail({ file: file.path, line: 1 }, "the XML has no root element"));
    } catch (error) {
      if (!(error instanceof XmlError)) throw error;
      const cause = error.message.replace(/ \(line \d+, column \d+\)[\s\S]*/, "");
      const hint = /^(Missing end tag|Unclosed)/.test(cause) ? "; is the file cut short?" : "";
      return fail({ file: file.path, line: error.line }, `the XML is not well formed: ${cause}${hint}`);
    }
  }

  get name(): string {
    return this.element.name.toLowerCase();
  }

  get text(): string {
    return this.element.text.trim();
  }

  get at(): Place {
    return { file: this.file.path, line: lineAt(this.file.text, this.element.start) };
  }

  /** The child elements. One whose name is not among `known` is an error, as it would be lost. */
  children(...known: string[]): XmlNode[] {
    const children = this.elements();
    const stranger = children.find(({ name }) => !known.includes(name));
    if (stranger !== undefined) fail(stranger.at, `<${stranger.name}> does not belong in <${this.name}>`);
    return children;
  }

  optional(name: string): XmlNode | undefined {
    const [first, second] = this.elements().filter((child) => child.name === name);
    if (second !== undefined) fail(second.at, `<${this.name}> has more than one <${name}>`);
    return first;
  }

  required(name: string): XmlNode {
    return this.optional(name) ?? fail(this.at, `<${this.name}> has no <${name}>`);
  }

  private elements(): XmlNode[] {
    return this.element.children.flatMap((child) => (child instanceof XmlElement ? new XmlNode(this.file, child) : []));
  }
}
