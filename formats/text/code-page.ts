// Legacy code pages, which a file does not declare.
import { chardet, iconv } from "../libraries.ts";

export const isEncoding = (name: string): boolean =>
  !/^(base64|hex|binary)$/i.test(name) && iconv().encodingExists(name);

export const decodeAs = (bytes: Buffer, encoding: string): string => iconv().decode(bytes, encoding);

/** Only the lines with bytes beyond ASCII count, as a format's own words are English in every language. */
export function guessCodePage(bytes: Buffer): string {
  const lines = bytes.toString("latin1").match(/^.*[\x80-\xff].*$/gm) ?? [];
  return chardet().detect(Buffer.from(lines.join("\n"), "latin1")) ?? "windows-1252";
}
