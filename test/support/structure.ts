// Compares two versions of a planner's file, value by value. It shares no code with the editors that it judges.
import { parse } from "csv-parse/sync";
import { SaxesParser } from "saxes";
import { fflate, sheetJs } from "../../formats/libraries.ts";

/** Every value of a file, in order, by a path such as `TASK[12]/cstr_date` or `Tasks/Task[7]/Start`. */
type Values = Map<string, string>;

export interface Difference {
  readonly path: string;
  readonly before?: string;
  readonly after?: string;
}

/** Throws if the values that both have are in another order. An empty value counts as absent. */
export function differencesBetween(name: string, first: Buffer, second: Buffer): Difference[] {
  const valuesOf = { xer: xerValues, xml: xmlValues, csv: csvValues, xlsx: xlsxValues }[name.split(".").at(-1)!]!;
  const [before, after] = [valuesOf(first), valuesOf(second)];
  const sharedPaths = (values: Values, other: Values) => [...values.keys()].filter((path) => other.has(path)).join();
  if (sharedPaths(before, after) !== sharedPaths(after, before)) throw new Error(`${name} has another order`);
  return [...new Set([...before.keys(), ...after.keys()])]
    .map((path) => ({ path, before: before.get(path) || undefined, after: after.get(path) || undefined }))
    .filter((each) => each.before !== each.after);
}

/** The bytes are not decoded, so a change of encoding shows. */
function xerValues(bytes: Buffer): Values {
  const values: Values = new Map();
  let [table, fields, count] = ["", [] as string[], 0];
  for (const line of bytes.toString("latin1").split(/\r?\n/)) {
    const [mark, ...cells] = line.split("\t");
    if (mark === "%T") [table, count] = [cells[0]!, 0];
    else if (mark === "%F") fields = cells;
    else if (mark !== "%R") values.set(`line ${line}`, line);
    else {
      const key = table === "TASK" ? cells[fields.indexOf("task_id")] : ++count;
      for (const [index, cell] of cells.entries()) values.set(`${table}[${key}]/${fields[index]}`, cell);
    }
  }
  return values;
}

/** An element is known by its UID or FieldID, and otherwise by its position among those of its name. */
function xmlValues(bytes: Buffer): Values {
  type Node = { name: string; text: string; children: Node[] };
  const open: Node[] = [{ name: "", text: "", children: [] }];
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => {
    const node = { name, text: Object.values(attributes).join(), children: [] };
    open.at(-1)!.children.push(node);
    open.push(node);
  });
  parser.on("closetag", () => open.pop());
  parser.on("text", (text) => {
    open.at(-1)!.text += text.trim();
  });
  const text = bytes.toString("latin1");
  parser.write(text.slice(text.indexOf("<"))).close();
  const values: Values = new Map([["prolog", text.slice(0, text.indexOf("<Project"))]]);
  const walk = ({ children }: Node, parent: string) => {
    const counts = new Map<string, number>();
    for (const node of children) {
      const key = node.children.find(({ name }) => name === "UID" || name === "FieldID")?.text;
      const step = key === undefined ? node.name : `${node.name}[${key}]`;
      counts.set(step, (counts.get(step) ?? 0) + 1);
      const path = parent + step + (counts.get(step)! > 1 ? `[#${counts.get(step)}]` : "");
      values.set(path, node.text);
      walk(node, `${path}/`);
    }
  };
  walk(open[0]!.children[0]!, "");
  return values;
}

/** A cell's path has its row and the header of its column. */
function csvValues(bytes: Buffer): Values {
  const text = bytes.toString("latin1").replace(/^\xef\xbb\xbf/, "BOM");
  const [delimiter] = /[,;\t]/.exec(text)!;
  const rows: string[][] = parse(text, { delimiter, relax_column_count: true, relax_quotes: true });
  return new Map(
    rows.flatMap((cells, row) => cells.map((cell, column) => [`row[${row + 1}]/${rows[0]![column] || column}`, cell])),
  );
}

/** The cells with their formulas and styles, and the bytes of each part of the archive that holds none of these. */
function xlsxValues(bytes: Buffer): Values {
  const values: Values = new Map();
  const parts = fflate().unzipSync(bytes);
  for (const [name, content] of Object.entries(parts)) {
    const text = Buffer.from(content).toString();
    const isEdited = /^xl\/(worksheets\/[^/]*|styles|workbook)\.xml$/.test(name);
    const rest = /<sheetData>.*<\/sheetData>|<dimension [^>]*>|<cols>.*<\/cols>|<cellXfs.*<\/cellXfs>|<calcPr[^>]*>/gs;
    values.set(`part ${name}`, isEdited ? text.replace(rest, "") : text);
    for (const [, address, style] of text.matchAll(/<c r="(\w+)"[^>]*? s="(\d+)"/g))
      values.set(`${name}[${address}]/style`, style!);
  }
  const book = sheetJs().read(bytes, { cellNF: true });
  for (const sheet of book.SheetNames) {
    for (const [address, cell] of Object.entries(book.Sheets[sheet]!).filter(([key]) => !key.startsWith("!"))) {
      values.set(`${sheet}[${address}]/value`, String(cell.v));
      values.set(`${sheet}[${address}]/formula`, cell.f ?? "");
      values.set(`${sheet}[${address}]/format`, cell.z ?? "");
    }
  }
  return values;
}
