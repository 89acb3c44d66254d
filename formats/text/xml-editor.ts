// Edits the elements of an XML document by their positions in the text. All other text stays as it is.
import { SaxesParser } from "saxes";

export class XmlElement {
  readonly children: XmlElement[] = [];
  text = "";
  /** Where its end tag begins and ends. Both are `contentFrom` for a tag like `<a/>`. */
  contentTo = 0;
  to = 0;

  constructor(
    /** As written, with any prefix. */
    readonly tag: string,
    readonly attributes: Readonly<Record<string, string>>,
    readonly from: number,
    readonly contentFrom: number,
  ) {}

  /** Without the prefix, and in lower case. */
  get name(): string {
    return this.tag.slice(this.prefix.length).toLowerCase();
  }

  /** With its colon. */
  get prefix(): string {
    return this.tag.slice(0, this.tag.indexOf(":") + 1);
  }

  child(name: string): XmlElement | undefined {
    const wanted = name.toLowerCase();
    return this.children.find((each) => each.name === wanted);
  }

  /** The elements at the end of a path of names. */
  all(name: string, ...further: string[]): XmlElement[] {
    const [wanted, [next, ...rest]] = [name.toLowerCase(), further];
    const found = this.children.filter((each) => each.name === wanted);
    return next === undefined ? found : found.flatMap((each) => each.all(next, ...rest));
  }

  /** The text of a child; empty if there is none. */
  value(name: string): string {
    return this.child(name)?.text.trim() ?? "";
  }
}

/** Edits take effect in `toString`, and must not overlap. The elements keep showing the text as it was. */
export class XmlEditor {
  readonly root: XmlElement;
  private readonly edits: { from: number; to: number; text: string }[] = [];
  /** The new content of tags like `<a/>`. */
  private readonly filled = new Map<XmlElement, string>();

  /** Throws if the text is not well formed. */
  constructor(private readonly source: string) {
    const skipped = source.length - source.trimStart().length;
    const parser = new SaxesParser();
    const document = new XmlElement("", {}, 0, 0);
    const open = [document];
    const tagEnd = () => skipped + parser.position;
    const tagStart = () => source.lastIndexOf("<", tagEnd() - 1);
    parser.on("opentag", ({ name, attributes }) => {
      const element = new XmlElement(name, attributes, tagStart(), tagEnd());
      open.at(-1)?.children.push(element);
      open.push(element);
    });
    parser.on("closetag", ({ isSelfClosing }) => {
      const element = open.pop() ?? document;
      [element.contentTo, element.to] = [isSelfClosing ? tagEnd() : tagStart(), tagEnd()];
    });
    const addText = (text: string) => {
      const element = open.at(-1);
      if (element?.children.length === 0) element.text += text;
    };
    parser.on("text", addText);
    parser.on("cdata", addText);
    parser.write(source.slice(skipped)).close();
    this.root = document.children[0] ?? document;
  }

  setText(element: XmlElement, text: string): void {
    if (element.to === element.contentFrom) this.filled.set(element, escapeXml(text));
    else this.edits.push({ from: element.contentFrom, to: element.contentTo, text: escapeXml(text) });
  }

  setAttribute({ tag, attributes, from, contentFrom }: XmlElement, name: string, value: string): void {
    if (attributes[name] === value) return;
    const written = this.source.slice(from, contentFrom).matchAll(/\s+([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/g);
    const old = [...written].find((match) => match[1] === name);
    const start = from + (old?.index ?? tag.length + 1);
    this.edits.push({ from: start, to: start + (old?.[0].length ?? 0), text: ` ${name}="${escapeXml(value)}"` });
  }

  replace({ from, to }: XmlElement, markup: string): void {
    this.edits.push({ from, to, text: markup });
  }

  /** Removes its indentation too. */
  remove(element: XmlElement): void {
    this.edits.push({ from: element.from - this.indentOf(element).length, to: element.to, text: "" });
  }

  /** Before the child `next`, or else after the last, and indented like that. Insertions at one place keep their order. */
  insert(parent: XmlElement, markup: string, next?: XmlElement): void {
    if (parent.to === parent.contentFrom) {
      this.filled.set(parent, (this.filled.get(parent) ?? "") + markup);
      return;
    }
    const sibling = next ?? parent.children.at(-1);
    const indent = sibling === undefined ? "" : this.indentOf(sibling);
    const at = next === undefined ? (sibling?.to ?? parent.contentTo) : next.from - indent.length;
    this.edits.push({ from: at, to: at, text: indent + markup });
  }

  toString(): string {
    const fillings = [...this.filled].map(([{ tag, to }, text]) => ({ from: to - 2, to, text: `>${text}</${tag}>` }));
    let [result, position] = ["", 0];
    for (const { from, to, text } of [...this.edits, ...fillings].sort((a, b) => a.from - b.from || a.to - b.to)) {
      if (from < position) throw new Error("two edits of an XML document overlap");
      result += this.source.slice(position, from) + text;
      position = to;
    }
    return result + this.source.slice(position);
  }

  private indentOf({ from }: XmlElement): string {
    let start = from;
    while (/[ \t\r\n]/.test(this.source[start - 1] ?? "")) start--;
    return this.source.slice(start, from);
  }
}

export function escapeXml(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;").replaceAll('"', "&quot;");
}
