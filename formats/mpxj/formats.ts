// The formats that only MPXJ reads.
import { extname } from "node:path";
import { markedEncoding } from "../text/text-file.ts";

export interface BridgedFormat {
  readonly name: string;
  /** What MPXJ turns it into. Primavera's plans stay in a Primavera format, which has their scheduling options. */
  readonly target: "xml" | "xer";
  /** The reader that the conversion takes for it, if not the one that MPXJ picks by the content. */
  readonly reader?: "primavera" | "gantt-project";
  /** How to do without MPXJ. */
  readonly howToExport: string;
  readonly extensions: readonly string[];
  readonly recognises: (bytes: Buffer, head: string) => boolean;
}

const HEAD_BYTES = 8192;

const FORMATS: readonly BridgedFormat[] = [
  {
    name: "MS Project .mpp",
    target: "xml",
    howToExport: "in Project, choose Save As and the type XML",
    extensions: [".mpp", ".mpt"],
    // An old workbook has the same container, and may mention Project or embed one of its charts.
    recognises: (bytes) =>
      bytes.toString("hex", 0, 4) === "d0cf11e0" &&
      bytes.includes("MSProject") &&
      !bytes.includes("Workbook\0", 0, "utf16le"),
  },
  {
    name: "Primavera XML",
    target: "xer",
    reader: "primavera",
    howToExport: "in P6, choose File, Export and the format XER",
    extensions: [".pmxml"],
    recognises: (_, head) => /^\s*<[\s\S]*?(?<=<)(\w+:)?(API)?BusinessObjects[\s>]/.test(head),
  },
  {
    name: "GanttProject .gan",
    target: "xml",
    reader: "gantt-project",
    howToExport: "in GanttProject, choose Project, Export and the Microsoft Project format MSPDI",
    extensions: [".gan"],
    recognises: (_, head) => /^\s*</.test(head) && /<project\s[^>]*(view-date|webLink)=/.test(head),
  },
  {
    name: "Asta Powerproject .pp",
    target: "xml",
    howToExport: "in Powerproject, export the plan as Microsoft Project XML or as XER",
    extensions: [".pp"],
    recognises: (bytes, head) => head.startsWith("SQLite format 3") && bytes.includes("EXPANDED_TASK"),
  },
];

export function bridgedFormatOf(bytes: Buffer): BridgedFormat | undefined {
  const head = new TextDecoder(markedEncoding(bytes)).decode(bytes.subarray(0, HEAD_BYTES));
  return FORMATS.find(({ recognises }) => recognises(bytes, head));
}

/** For a file whose content shows no format, such as those of Powerproject's older releases. */
export function bridgedFormatNamed(path: string): BridgedFormat | undefined {
  return FORMATS.find(({ extensions }) => extensions.includes(extname(path).toLowerCase()));
}
