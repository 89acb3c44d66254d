// Edits the sheets of an xlsx workbook. Every part of the archive that needs no change stays as it is.
import { posix } from "node:path";
import { fflate } from "../../libraries.ts";
import { RawText } from "../../text/raw-text.ts";
import { XmlEditor } from "../../text/xml-editor.ts";
import { widenFilterName } from "./sorted-ranges.ts";
import { relationOf, WorksheetEditor } from "./worksheet-editor.ts";

/** Built-in number formats, which each user sees in the style of their own country. */
const [DATE_FORMAT, DATE_TIME_FORMAT] = ["14", "22"];
/** The elements of a workbook that come after `calcPr`. */
const AFTER_CALCULATION = /^(olesize|customworkbookviews|pivotcaches|smarttag|webpublish|filerecoverypr|extlst)/;
/** The archive gets a fixed date, so that equal contents give equal bytes. */
const ARCHIVE_DATE = new Date(1980, 0, 1, 12);

export class WorkbookEditor {
  private readonly entries: Record<string, Uint8Array>;
  private readonly parts = new Map<string, { raw: RawText; xml: XmlEditor }>();
  /** By their places in the workbook. */
  private readonly sheets = new Map<number, WorksheetEditor>();
  private readonly addedStyles: string[] = [];
  private readonly mainPath: string;

  constructor(private readonly bytes: Buffer) {
    this.entries = fflate().unzipSync(bytes);
    this.mainPath = this.pathOf("", ({ Type }) => Type?.endsWith("/officeDocument")) ?? "xl/workbook.xml";
  }

  /** False for the other workbooks that Entente reads: xls, xlsb and ods. */
  static canEdit(bytes: Buffer): boolean {
    return bytes.toString("latin1", 0, 2) === "PK" && /xl[/\\]workbook\d*\.xml/.test(bytes.toString("latin1"));
  }

  sheet(name: string): WorksheetEditor {
    const { root } = this.part(this.mainPath);
    const listed = root.all("sheets", "sheet");
    const index = listed.findIndex((each) => each.attributes.name === name);
    const id = relationOf(listed[index]);
    const path = this.pathOf(this.mainPath, ({ Id }) => Id === id);
    if (path === undefined) throw new Error(`the workbook does not say where its sheet ${name} is`);
    const countsFrom1904 = /^(1|true)$/.test(root.child("workbookPr")?.attributes.date1904 ?? "");
    const related = (relation: string | undefined) => {
      const target = this.pathOf(path, ({ Id }) => Id === relation);
      return target === undefined ? undefined : this.part(target);
    };
    const sheet = new WorksheetEditor(this.part(path), countsFrom1904, (hasTime) => this.dateStyle(hasTime), related);
    this.sheets.set(index, sheet);
    return sheet;
  }

  toBytes(): Buffer {
    const changed = [...this.sheets.values()].filter((sheet) => sheet.finish());
    if (changed.length === 0) return this.bytes;
    this.recalculateOnLoad();
    for (const [index, { added }] of this.sheets) if (added) widenFilterName(this.part(this.mainPath), index, added);
    const styles = this.styles();
    if (styles !== undefined && this.addedStyles.length > 0) {
      const { xml, list } = styles;
      const rest = 'fontId="0" fillId="0" borderId="0" applyNumberFormat="1"';
      for (const format of this.addedStyles) xml.insert(list, `<${list.prefix}xf numFmtId="${format}" ${rest}/>`);
      xml.setAttribute(list, "count", String(list.children.length + this.addedStyles.length));
    }
    for (const [path, { raw, xml }] of this.parts) this.entries[path] = raw.bytesOf(xml.toString());
    return Buffer.from(fflate().zipSync(this.entries, { mtime: ARCHIVE_DATE }));
  }

  /** Formulas that use the new dates still have their old results. */
  private recalculateOnLoad(): void {
    const xml = this.part(this.mainPath);
    const { root } = xml;
    const settings = root.child("calcPr");
    const next = root.children.find(({ name }) => AFTER_CALCULATION.test(name));
    if (settings === undefined) xml.insert(root, `<${root.prefix}calcPr fullCalcOnLoad="1"/>`, next);
    else xml.setAttribute(settings, "fullCalcOnLoad", "1");
  }

  /** The index of a plain cell style for dates; undefined in a workbook without styles. */
  private dateStyle(hasTime: boolean): string | undefined {
    const known = this.styles()?.list.children;
    if (known === undefined || known.length === 0) return undefined;
    const format = hasTime ? DATE_TIME_FORMAT : DATE_FORMAT;
    const index = known.findIndex(
      ({ attributes: { numFmtId, fontId, fillId, borderId } }) =>
        numFmtId === format && [fontId, fillId, borderId].every((id = "0") => id === "0"),
    );
    if (index >= 0) return String(index);
    if (!this.addedStyles.includes(format)) this.addedStyles.push(format);
    return String(known.length + this.addedStyles.indexOf(format));
  }

  private styles() {
    const path = this.pathOf(this.mainPath, ({ Type }) => Type?.endsWith("/styles"));
    const xml = path === undefined ? undefined : this.part(path);
    const list = xml?.root.child("cellXfs");
    return xml && list && { xml, list };
  }

  /** The path of a part that `source` refers to. */
  private pathOf(source: string, matches: (relation: Readonly<Record<string, string>>) => boolean | undefined) {
    const folder = posix.dirname(source);
    const relations = posix.join(folder, "_rels", `${posix.basename(source)}.rels`);
    if (this.entries[relations] === undefined) return undefined;
    const target = this.part(relations).root.children.find(({ attributes }) => matches(attributes))?.attributes.Target;
    const path = target === undefined ? undefined : posix.resolve("/", folder, target).slice(1).toLowerCase();
    return Object.keys(this.entries).find((name) => name.toLowerCase() === path);
  }

  private part(path: string): XmlEditor {
    let part = this.parts.get(path);
    if (part === undefined) {
      const entry = this.entries[path];
      if (entry === undefined) throw new Error(`the workbook has no part ${path}`);
      const raw = new RawText(Buffer.from(entry));
      part = { raw, xml: new XmlEditor({ path, text: raw.text }) };
      this.parts.set(path, part);
    }
    return part.xml;
  }
}
