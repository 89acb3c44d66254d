// Edits the cells of one sheet of an xlsx workbook. A cell keeps its style and its formula.

import { DAY_MINUTES, isoText } from "../../../model/time/calendar/dates.ts";
import { SERIAL_OF_DAY_ZERO } from "../../import/dated/spans/moments.ts";
import { sheetJs } from "../../libraries.ts";
import { escapeXml, type XmlNode } from "../../text/xml.ts";
import type { XmlEditor } from "../../text/xml-editor.ts";
import { DAYS_FROM_1900_TO_1904 } from "../tables/workbook.ts";
import { isHidden, showColumns } from "./column-widths.ts";
import type { DateValue, Grid, ListLines } from "./grid.ts";
import { type AddedColumns, canWiden, widenRange, widenTable } from "./sorted-ranges.ts";

interface SheetRow {
  readonly element: XmlNode;
  readonly cells: Map<number, XmlNode>;
  /** The markup of new and replaced cells, by column. */
  readonly written: Map<number, string>;
}

const hasContent = (cell: XmlNode | undefined) => (cell?.children.length ?? 0) > 0;
const isNumber = (cell: XmlNode | undefined) => hasContent(cell) && (cell?.attributes.t ?? "n") === "n";

/** Its `r:id`, under whatever prefix. */
export const relationOf = (element: XmlNode | undefined) =>
  Object.entries(element?.attributes ?? {}).find(([key]) => key.endsWith(":id"))?.[1];

export class WorksheetEditor implements Grid {
  private readonly rows = new Map<number, SheetRow>();
  /** Up to the last column that has content, or has been added. */
  private width = 0;
  /** Of the added columns, by their numbers from 1. */
  private readonly widths = new Map<number, number>();
  added?: AddedColumns;
  private isChanged = false;

  constructor(
    private readonly xml: XmlEditor,
    private readonly countsFrom1904: boolean,
    private readonly dateStyle: (hasTime: boolean) => string | undefined,
    /** The part of the workbook for a relation of this sheet. */
    private readonly related: (id: string | undefined) => XmlEditor | undefined,
  ) {
    const { decode_cell } = sheetJs().utils;
    let line = 0;
    // A row or a cell without an address follows the one before it.
    for (const element of xml.root.all("sheetData", "row")) {
      line = Number(element.attributes.r ?? line + 1);
      const cells = new Map<number, XmlNode>();
      let column = -1;
      for (const cell of element.all("c")) {
        column = cell.attributes.r === undefined ? column + 1 : decode_cell(cell.attributes.r).c;
        cells.set(column, cell);
        if (hasContent(cell)) this.width = Math.max(this.width, column + 1);
      }
      this.rows.set(line, { element, cells, written: new Map() });
    }
  }

  addColumn(lines: ListLines, title: string, widthInCharacters: number): number {
    const { headerLine } = lines;
    const column = this.added ? this.added.first + this.added.titles.length : this.firstFreeColumn(lines);
    this.width = Math.max(this.width, column + 1);
    const style = [...this.row(headerLine).cells.values()].findLast(hasContent)?.attributes.s;
    this.write(headerLine, column, style, "inlineStr", this.inline(title));
    this.widths.set(column + 1, widthInCharacters);
    this.added = { headerLine, first: this.added?.first ?? column, titles: [...(this.added?.titles ?? []), title] };
    return column;
  }

  staysBehind({ headerLine }: ListLines, column: number): boolean {
    const { cells, written } = this.row(headerLine);
    const joins = (element: XmlNode, last: number) => canWiden(element) && last + 1 === this.added?.first;
    return (
      !(hasContent(cells.get(column - 1)) || written.has(column - 1)) ||
      this.sortedRanges(headerLine).some(({ element, e }) => e.c < column && !joins(element, e.c))
    );
  }

  isFormula(line: number, column: number): boolean {
    return this.rows.get(line)?.cells.get(column)?.child("f") !== undefined;
  }

  setText(line: number, column: number, text: string): void {
    const style = this.row(line).cells.get(column)?.attributes.s;
    this.write(line, column, style, text === "" ? undefined : "inlineStr", text === "" ? "" : this.inline(text));
  }

  setDate(line: number, column: number, { text, moment, hasTime }: DateValue): void {
    const cell = this.row(line).cells.get(column);
    const days = moment / DAY_MINUTES + SERIAL_OF_DAY_ZERO - (this.countsFrom1904 ? DAYS_FROM_1900_TO_1904 : 0);
    const [serial, value] = [String(Number(days.toFixed(10))), cell?.child("v")];
    if (value !== undefined && (isNumber(cell) || cell?.attributes.t === "d")) {
      this.xml.setText(value, isNumber(cell) ? serial : isoText(moment));
      this.isChanged = true;
    } else if (!this.isFormula(line, column)) {
      const style = hasContent(cell) ? undefined : this.dateStyle(hasTime);
      if (style === undefined) this.setText(line, column, text);
      else this.write(line, column, style, undefined, this.element("v", serial));
    }
  }

  /** Hands the edits to the XML, and tells whether there are any. */
  finish(): boolean {
    const { xml } = this;
    for (const { element, cells, written } of this.rows.values()) {
      for (const [column, markup] of [...written].sort(([a], [b]) => a - b)) {
        const old = cells.get(column);
        if (old !== undefined) xml.replace(old, markup);
        else xml.insert(element, markup, [...cells].find(([each]) => each > column)?.[1] ?? element.child("extLst"));
      }
      const last = Number(element.attributes.spans?.split(":").at(-1));
      if ([...written.keys()].some((column) => column >= last)) xml.setAttribute(element, "spans", `1:${this.width}`);
    }
    if (this.added !== undefined) {
      this.widen();
      widenRange(xml, xml.root.child("autoFilter"), this.added);
      for (const table of this.tables()) widenTable(table, this.added);
    }
    return this.isChanged;
  }

  private tables(): XmlEditor[] {
    return this.xml.root.all("tableParts", "tablePart").flatMap((each) => this.related(relationOf(each)) ?? []);
  }

  /** The filter and the tables that have this header. */
  private sortedRanges(headerLine: number) {
    return [...this.xml.root.all("autoFilter"), ...this.tables().map(({ root }) => root)]
      .map((element) => ({ element, ...sheetJs().utils.decode_range(element.attributes.ref ?? "A1") }))
      .filter(({ s }) => s.r === headerLine - 1);
  }

  /** Beside the list, whatever stands above or below it. A hidden column is taken only if it is all empty. */
  private firstFreeColumn({ headerLine, lastLine }: ListLines): number {
    const { root } = this.xml;
    const ranges = this.sortedRanges(headerLine);
    const last = Math.max(lastLine, ...ranges.map(({ e }) => e.r + 1));
    let first = Math.max(0, ...ranges.map(({ e }) => e.c + 1));
    for (const { attributes } of root.all("mergeCells", "mergeCell")) {
      const { s, e } = sheetJs().utils.decode_range(attributes.ref ?? "A1");
      if (e.r + 1 >= headerLine && s.r < last) first = Math.max(first, e.c + 1);
    }
    for (const [line, { cells }] of this.rows) {
      for (const [column, cell] of cells) {
        if (column >= first && hasContent(cell) && ((line >= headerLine && line <= last) || isHidden(root, column + 1)))
          first = column + 1;
      }
    }
    return first;
  }

  private widen(): void {
    const { xml } = this;
    const { root } = xml;
    const { decode_range, encode_range } = sheetJs().utils;
    const dimension = root.child("dimension");
    if (dimension?.attributes.ref !== undefined) {
      const { s, e } = decode_range(dimension.attributes.ref);
      xml.setAttribute(dimension, "ref", encode_range(s, { r: e.r, c: Math.max(e.c, this.width - 1) }));
    }
    showColumns(xml, this.widths);
  }

  private write(line: number, column: number, style: string | undefined, type: string | undefined, content: string) {
    const address = sheetJs().utils.encode_cell({ r: line - 1, c: column });
    const attributes = ` r="${address}"${style ? ` s="${escapeXml(style)}"` : ""}${type ? ` t="${type}"` : ""}`;
    this.row(line).written.set(column, this.element("c", content, attributes));
    this.isChanged = true;
  }

  /** Text in a cell of this kind is never a formula. */
  private inline(text: string): string {
    return this.element("is", this.element("t", escapeXml(text)));
  }

  private element(name: string, content: string, attributes = ""): string {
    const tag = this.xml.root.prefix + name;
    return `<${tag}${attributes}>${content}</${tag}>`;
  }

  private row(line: number): SheetRow {
    const row = this.rows.get(line);
    if (row === undefined) throw new Error(`the sheet has no row ${line}`);
    return row;
  }
}
