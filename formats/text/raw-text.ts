import { isUtf8 } from "node:buffer";
import { iconv } from "../libraries.ts";
import { markedEncoding } from "./text-file.ts";

/**
 * A file's bytes as a string that gives the same bytes back. A code page is not decoded, because not every byte survives
 * that: each byte stands as one character, which leaves the ASCII of the markup readable.
 */
export class RawText {
  /** Without the byte-order mark, and with the file's own line ends. */
  readonly text: string;
  private readonly unit: "utf8" | "utf16le" | "latin1";
  private readonly isBigEndian: boolean;
  private readonly prefix: Buffer;
  private readonly suffix: Buffer;

  /** `codePage` is that of a file which is not Unicode. */
  constructor(
    bytes: Buffer,
    private readonly codePage = "utf-8",
  ) {
    const marked = markedEncoding(bytes);
    const isWide = marked !== undefined && marked !== "utf-8";
    this.unit = isWide ? "utf16le" : isUtf8(bytes) ? "utf8" : "latin1";
    this.isBigEndian = marked === "utf-16be";
    const [mark = ""] = /^(efbbbf|fffe|feff)*/.exec(marked === undefined ? "" : bytes.toString("hex", 0, 12)) ?? [];
    // DOS editors end a file with Ctrl-Z.
    const end = bytes.length - (isWide ? bytes.length % 2 : Number(bytes.at(-1) === 0x1a));
    [this.prefix, this.suffix] = [bytes.subarray(0, mark.length / 2), bytes.subarray(end)];
    this.text = this.ordered(Buffer.from(bytes.subarray(this.prefix.length, end))).toString(this.unit);
  }

  /** Ordinary text in the form that it must have within `text`. */
  encode(text: string): string {
    return this.unit === "latin1" ? iconv().encode(text, this.codePage).toString("latin1") : text;
  }

  bytesOf(edited: string): Buffer {
    return Buffer.concat([this.prefix, this.ordered(Buffer.from(edited, this.unit)), this.suffix]);
  }

  private ordered(bytes: Buffer): Buffer {
    return this.isBigEndian ? bytes.swap16() : bytes;
  }
}

/** As the readers count lines. */
export function countLineEnds(text: string): number {
  return text.match(/\r*\n|\r/g)?.length ?? 0;
}
