import { readFileSync, statSync } from "node:fs";
import { InputError } from "../../base/errors.ts";
import { messageOf, quote } from "../../base/text.ts";
import { fail } from "../import/draft.ts";
import { MAX_FILE_BYTES } from "../limits.ts";
import { decodeAs, isEncoding } from "./code-page.ts";

/** A file as text, without a byte-order mark and with `\n` for every line end. */
export interface TextFile {
  readonly path: string;
  readonly text: string;
  /** The first line with bytes that are not in the file's encoding. They stand as U+FFFD in `text`. */
  readonly undecodableLine?: number;
}

export function readTextFile(path: string): TextFile {
  return decodeText(path, readBytes(path));
}

/** The `asked` encoding overrules a declared one, but not a file that is Unicode by its first bytes. */
export function decodeText(path: string, bytes: Buffer, asked?: string): TextFile {
  const encoding = markedEncoding(bytes) ?? asked ?? declaredEncoding(bytes) ?? "utf-8";
  if (!/^utf-(8|16[lb]e)$/i.test(encoding)) {
    if (isEncoding(encoding)) return { path, text: tidy(path, decodeAs(bytes, encoding)) };
    throw new InputError(path, "line 1", `the encoding ${quote(encoding)} is unknown; save the file as UTF-8`);
  }
  try {
    return { path, text: tidy(path, new TextDecoder(encoding, { fatal: true }).decode(bytes)) };
  } catch (error) {
    if (error instanceof InputError) throw error;
    const text = tidy(path, new TextDecoder(encoding).decode(bytes));
    return { path, text, undecodableLine: lineAt(text, text.indexOf("\ufffd")) };
  }
}

/** For formats that carry users' text, where a guessed code page would change names. */
export function requireDecodable({ path: file, undecodableLine: line }: TextFile): void {
  if (line !== undefined) fail({ file, line }, "the text is not in UTF-8; save the file with the encoding UTF-8");
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split("\n").length;
}

export function readBytes(path: string): Buffer {
  try {
    if (statSync(path).size > MAX_FILE_BYTES) throw new Error(`it is larger than ${MAX_FILE_BYTES / 2 ** 20} MiB`);
    return readFileSync(path);
  } catch (error) {
    const causes: Record<string, string> = {
      ENOENT: "there is no such file",
      ENOTDIR: "there is no such file",
      EISDIR: "this is a folder; name the files in it",
      EACCES: "you may not read this file",
    };
    const code = (error as NodeJS.ErrnoException).code ?? "";
    throw new InputError(path, undefined, causes[code] ?? `cannot be read: ${messageOf(error)}`);
  }
}

export function markedEncoding(bytes: Buffer): string | undefined {
  const [first, second, third] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) return "utf-8";
  // Without a mark, UTF-16 shows in the zero half of the first character, which is ASCII in every format.
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return undefined;
}

function declaredEncoding(bytes: Buffer): string | undefined {
  const declared = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.-]+)["']/.exec(bytes.toString("latin1", 0, 200))?.[1];
  // A declaration that could be read byte by byte is not in UTF-16, whatever it says.
  return /^utf-?(8|16)/i.test(declared ?? "") ? undefined : declared;
}

function tidy(path: string, decoded: string): string {
  // An XER file is a dump of a database, with whatever was pasted into its notes.
  if (decoded.includes("\0") && !/^\s*ERMHDR\t/.test(decoded))
    throw new InputError(path, undefined, "this is not a text file");
  // DOS editors end a file with Ctrl-Z.
  const text = (decoded.endsWith("\x1a") ? decoded.slice(0, -1) : decoded)
    .replaceAll("\0", "")
    .replace(/^\ufeff+/, "")
    .replace(/\r+\n|\r/g, "\n");
  if (text.trim() === "") throw new InputError(path, undefined, "the file is empty");
  return text;
}
