// Edits the elements of an XML document by their positions in the text. All other text stays as it is.
import type { TextFile } from "./text-file.ts";
import { escapeXml, XmlNode } from "./xml.ts";

/** Edits take effect in `toString`, and must not overlap. The elements keep showing the text as it was. */
export class XmlEditor {
  readonly root: XmlNode;
  private readonly edits: { from: number; to: number; text: string }[] = [];
  /** The new content of tags like `<a/>`. */
  private readonly filled = new Map<XmlNode, string>();
  private readonly source: string;

  constructor(file: TextFile) {
    this.source = file.text;
    this.root = XmlNode.parse(file);
  }

  setText(element: XmlNode, text: string): void {
    if (element.to === element.contentFrom) this.filled.set(element, escapeXml(text));
    else this.edits.push({ from: element.contentFrom, to: element.contentTo, text: escapeXml(text) });
  }

  setAttribute({ tag, attributes, from, contentFrom }: XmlNode, name: string, value: string): void {
    if (attributes[name] === value) return;
    const written = this.source.slice(from, contentFrom).matchAll(/\s+([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/g);
    const old = [...written].find((match) => match[1] === name);
    const start = from + (old?.index ?? tag.length + 1);
    this.edits.push({ from: start, to: start + (old?.[0].length ?? 0), text: ` ${name}="${escapeXml(value)}"` });
  }

  replace({ from, to }: XmlNode, markup: string): void {
    this.edits.push({ from, to, text: markup });
  }

  /** Removes its indentation too. */
  remove(element: XmlNode): void {
    this.edits.push({ from: element.from - this.indentOf(element).length, to: element.to, text: "" });
  }

  /** Before the child `next`, or else after the last, and indented like that. Insertions at one place keep their order. */
  insert(parent: XmlNode, markup: string, next?: XmlNode): void {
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

  private indentOf({ from }: XmlNode): string {
    let start = from;
    while (/[ \t\r\n]/.test(this.source[start - 1] ?? "")) start--;
    return this.source.slice(start, from);
  }
}
