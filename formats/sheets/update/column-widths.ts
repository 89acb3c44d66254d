// Makes added columns visible. One that is too narrow shows ### for a date.
import { escapeXml, type XmlNode } from "../../text/xml.ts";
import type { XmlEditor } from "../../text/xml-editor.ts";

const boundsOf = ({ attributes }: XmlNode) => [Number(attributes.min), Number(attributes.max)] as const;
const hides = ({ attributes: { hidden = "", width } }: XmlNode) => /^(1|true)$/.test(hidden) || Number(width) === 0;

/** The `<col>` that holds the column with this number from 1. */
function rangeOf(sheet: XmlNode, number: number): XmlNode | undefined {
  return sheet.all("cols", "col").find((range) => boundsOf(range)[0] <= number && number <= boundsOf(range)[1]);
}

export function isHidden(sheet: XmlNode, number: number): boolean {
  const range = rangeOf(sheet, number);
  return range !== undefined && hides(range);
}

/** `widths` are by the columns' numbers, in rising order. A visible column that the planner has sized stays as it is. */
export function showColumns(xml: XmlEditor, widths: ReadonlyMap<number, number>): void {
  const { root } = xml;
  const markupOf = (attributes: Readonly<Record<string, string | number>>) => {
    const texts = Object.entries(attributes).map(([name, value]) => `${name}="${escapeXml(String(value))}"`);
    return `<${root.prefix}col ${texts.join(" ")}/>`;
  };
  const shown = ([number, width]: [number, number]) => markupOf({ min: number, max: number, width, customWidth: 1 });
  const within = (range: XmlNode | undefined) => [...widths].filter(([number]) => rangeOf(root, number) === range);
  const list = root.child("cols");
  if (list === undefined) {
    xml.insert(
      root,
      `<${root.prefix}cols>${[...widths].map(shown).join("")}</${root.prefix}cols>`,
      root.child("sheetData"),
    );
    return;
  }
  for (const column of within(undefined))
    xml.insert(
      list,
      shown(column),
      list.children.find((range) => boundsOf(range)[0] > column[0]),
    );
  for (const range of list.children.filter((each) => hides(each) && within(each).length > 0)) {
    const hidden = (min: number, max: number) => (min > max ? "" : markupOf({ ...range.attributes, min, max }));
    let [markup, next] = ["", boundsOf(range)[0]];
    for (const column of within(range))
      [markup, next] = [markup + hidden(next, column[0] - 1) + shown(column), column[0] + 1];
    xml.replace(range, markup + hidden(next, boundsOf(range)[1]));
  }
}
