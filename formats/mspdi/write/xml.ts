import { escapeXml } from "../../text/xml.ts";

/** Children by name. A list repeats the element, and undefined leaves it out. */
export interface Element {
  readonly [name: string]: string | number | Element | readonly Element[] | undefined;
}

export function formatXml(root: string, namespace: string, content: Element): string {
  const head = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<${root} xmlns="${namespace}">\n`;
  return `${head}${childrenOf(content, "  ")}</${root}>\n`;
}

function childrenOf(element: Element, indent: string): string {
  let text = "";
  for (const [name, value] of Object.entries(element)) {
    for (const each of [value ?? []].flat()) {
      const content =
        typeof each === "object" ? `\n${childrenOf(each, `${indent}  `)}${indent}` : escapeXml(String(each));
      text += `${indent}<${name}>${content}</${name}>\n`;
    }
  }
  return text;
}
