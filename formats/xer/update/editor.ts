// Edits the cells and rows of an XER file. All other text stays as it is.
import { countLineEnds } from "../../text/raw-text.ts";

/** A line that starts with a mark. Stray lines after it carry a row's cell on, and are no part of any other line. */
class Line {
  /** The first is the mark. */
  readonly cells: string[];
  ending: string;

  constructor(text: string) {
    const body = text.slice(0, text.search(/^\s*%R/.test(text) ? /(?<![\r\n])[\r\n]*$/ : /[\r\n]|$/));
    [this.cells, this.ending] = [body.split("\t"), text.slice(body.length)];
  }

  setCell(index: number, value: string): void {
    while (this.cells.length < index) this.cells.push("");
    this.cells[index] = value;
  }
}

export class XerRecord {
  constructor(
    private readonly table: XerTable,
    readonly source: Line,
    /** From 1; 0 for a new row. */
    readonly line: number,
  ) {}

  get(field: string): string {
    return this.source.cells[this.table.indexOf(field) ?? -1]?.trim() ?? "";
  }

  /** Adds the field to the table if that lacks it. */
  set(field: string, value: string): void {
    if (this.get(field) !== value) this.source.setCell(this.table.indexOf(field) ?? this.table.addField(field), value);
  }

  has(field: string): boolean {
    return this.table.indexOf(field) !== undefined;
  }

  remove(): void {
    this.table.rows.delete(this);
  }
}

export class XerTable {
  readonly rows = new Set<XerRecord>();
  private readonly indexes: Map<string, number>;

  constructor(
    readonly name: string,
    readonly title: Line,
    readonly header: Line,
  ) {
    const names = header.cells.map((cell) => cell.trim().toLowerCase());
    this.indexes = new Map(names.flatMap((field, index) => (field && index > 0 ? [[field, index]] : [])));
  }

  indexOf(field: string): number | undefined {
    return this.indexes.get(field);
  }

  addField(field: string): number {
    const index = Math.max(0, ...this.indexes.values()) + 1;
    this.indexes.set(field, index);
    this.header.setCell(index, field);
    for (const { source } of this.rows) source.setCell(index, "");
    return index;
  }

  addRow(values: Readonly<Record<string, string>>): void {
    const blank = "\t".repeat(Math.max(...this.indexes.values()));
    const row = new XerRecord(this, new Line(`%R${blank}${lineEndOf(this.header)}`), 0);
    this.rows.add(row);
    for (const [field, value] of Object.entries(values)) row.set(field, value);
  }
}

export class XerEditor {
  private readonly parts: (Line | XerTable)[] = [];

  constructor(text: string) {
    let line = 1;
    for (const part of text.split(/(?<=[\r\n])(?=[ \t]*%[TFRE](?:\t| *(?:[\r\n]|$)))/)) {
      const source = new Line(part);
      const [mark, last] = [source.cells[0]?.trim(), this.parts.at(-1)];
      if (mark === "%R" && last instanceof XerTable) last.rows.add(new XerRecord(last, source, line));
      else if (mark === "%F" && last instanceof Line && last.cells[0]?.trim() === "%T")
        this.parts.splice(-1, 1, new XerTable(last.cells[1]?.trim().toUpperCase() ?? "", last, source));
      else if (mark === "%F" && last instanceof XerTable)
        this.parts.push(new XerTable(last.name, new Line(""), source));
      else this.parts.push(source);
      line += countLineEnds(part);
    }
  }

  /** Some files have a table more than once. */
  tables(name: string): XerTable[] {
    return this.parts.filter((part) => part instanceof XerTable).filter((table) => table.name === name);
  }

  rows(name: string): XerRecord[] {
    return this.tables(name).flatMap(({ rows }) => [...rows]);
  }

  /** The table of this name. A new one gets these fields, and goes before the table `next`, or else to the end. */
  requireTable(name: string, fields: readonly string[], next?: string): XerTable {
    const [known] = this.tables(name);
    if (known !== undefined) return known;
    const lineOf = (...cells: string[]) => new Line(cells.join("\t") + lineEndOf(this.tables("TASK")[0]?.header));
    const table = new XerTable(name, lineOf("%T", name), lineOf("%F", ...fields));
    const index = this.parts.findIndex((part) =>
      part instanceof XerTable ? part.name === next : part.cells[0]?.trim().startsWith("%E"),
    );
    this.parts.splice(index, 0, table);
    return table;
  }

  toString(): string {
    return this.parts
      .flatMap((part) =>
        part instanceof Line ? part : [part.title, part.header, ...[...part.rows].map(({ source }) => source)],
      )
      .map(({ cells, ending }) => cells.join("\t") + ending)
      .join("");
  }
}

function lineEndOf(line: Line | undefined): string {
  return /\r*\n|\r/.exec(line?.ending ?? "")?.[0] ?? "\r\n";
}
