// Decodes a text file whose encoding the user may have named, or that has to be guessed.
import { isUtf8 } from "node:buffer";
import { quote } from "../../base/text.ts";
import type { Place } from "../import/draft.ts";
import { guessCodePage } from "./code-page.ts";
import { decodeText, markedEncoding, type TextFile } from "./text-file.ts";

interface DecodedFile {
  readonly file: TextFile;
  /** The one that was asked for or guessed, if the file is not Unicode. */
  readonly codePage?: string;
  /** Given if the code page is a guess. `asUtf8` is for formats that must be Unicode, and reports the bad bytes. */
  readonly guess?: { readonly at: Place; readonly warning: string; readonly asUtf8: TextFile };
}

export function decodeFile(path: string, bytes: Buffer, asked: string | undefined): DecodedFile {
  const asUtf8 = decodeText(path, bytes);
  // Text that is valid UTF-8 beyond ASCII is UTF-8: the option is for the other files of the command.
  if (isUtf8(bytes) || markedEncoding(bytes) !== undefined) return { file: asUtf8 };
  if (asked !== undefined) return { file: decodeText(path, bytes, asked), codePage: asked };
  const { text, undecodableLine: line } = asUtf8;
  // With more true UTF-8 than faults, it is a damaged UTF-8 file, which no code page would read right.
  if (line === undefined || text.split("\ufffd").length <= text.split(/[^\0-\x7f\ufffd]/).length)
    return { file: asUtf8 };
  const codePage = guessCodePage(bytes);
  const file = decodeText(path, bytes, codePage);
  const sample = /[^\t\n<>;,]{0,20}[^\0-\x7f]{1}[^\t\n<>;,]{3,20}/u.exec(file.text)?.[0].trim();
  const warning = `the text is not UTF-8, and is read as ${codePage}${sample ? `, as in ${quote(sample)}` : ""}; --encoding names another`;
  return { file, codePage, guess: { at: { file: path, line }, warning, asUtf8 } };
}
