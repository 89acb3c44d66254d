// Excel sorts only the columns of a table or a filter. Added columns must join them, or they would stay behind in a sort.
import { sheetJs } from "../../libraries.ts";
import { escapeXml, type XmlNode } from "../../text/xml.ts";
import type { XmlEditor } from "../../text/xml-editor.ts";

export interface AddedColumns {
  /** From 1. */
  readonly headerLine: number;
  /** From 0. */
  readonly first: number;
  readonly titles: readonly string[];
}

/** Undefined unless the columns adjoin the range. */
function widened(range: string, { headerLine, first, titles }: AddedColumns): string | undefined {
  const { decode_range, encode_range } = sheetJs().utils;
  const { s, e } = decode_range(range);
  return s.r === headerLine - 1 && e.c === first - 1 ? encode_range(s, { r: e.r, c: e.c + titles.length }) : undefined;
}

/** Widens an `<autoFilter>` or a `<table>`, and tells whether it has. */
export function widenRange(xml: XmlEditor, element: XmlNode | undefined, added: AddedColumns): boolean {
  const range = element?.attributes.ref && widened(element.attributes.ref, added);
  if (element === undefined || !range) return false;
  xml.setAttribute(element, "ref", range);
  return true;
}

/** The workbook repeats the range of a sheet's filter under a hidden name, and LibreOffice goes by that. */
export function widenFilterName(workbook: XmlEditor, sheetIndex: number, added: AddedColumns): void {
  const element = workbook.root
    .all("definedNames", "definedName")
    .find(
      ({ attributes }) => attributes.name === "_xlnm._FilterDatabase" && Number(attributes.localSheetId) === sheetIndex,
    );
  const [, sheet, old = ""] = /^(.*!)([$\w]+:[$\w]+)$/s.exec(element?.text ?? "") ?? [];
  const range = sheet && widened(old.replaceAll("$", ""), added);
  if (element !== undefined && range) workbook.setText(element, sheet + range.replace(/[A-Z]+|\d+/g, "$$$&"));
}

/** The columns of a table that a query fills are not the planner's to change. */
export function canWiden({ attributes }: XmlNode): boolean {
  return (attributes.tableType ?? "worksheet") === "worksheet" && attributes.headerRowCount !== "0";
}

export function widenTable(xml: XmlEditor, added: AddedColumns): void {
  const { root } = xml;
  const list = root.child("tableColumns");
  if (list === undefined || !canWiden(root) || !widenRange(xml, root, added)) return;
  widenRange(xml, root.child("autoFilter"), added);
  const lastId = Math.max(0, ...list.children.map(({ attributes }) => Number(attributes.id)));
  for (const [index, title] of added.titles.entries())
    xml.insert(list, `<${list.prefix}tableColumn id="${lastId + index + 1}" name="${escapeXml(title)}"/>`);
  xml.setAttribute(list, "count", String(list.children.length + added.titles.length));
}
