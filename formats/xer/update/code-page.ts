// Primavera reads an XER file in the code page of its Windows, and takes no UTF-8.
import { iconv } from "../../libraries.ts";

const CODE_PAGES = [1252, 1250, 1251, 1253, 1254, 1257, 1255, 1256, 874, 932, 936, 950, 949].map((page) => `cp${page}`);

/** In the first code page that has all its characters. If none has, UTF-8 at least loses no name. */
export function inWindowsCodePage(text: string): Buffer {
  const { encode, decode } = iconv();
  const composed = text.normalize("NFC");
  return encode(composed, CODE_PAGES.find((page) => decode(encode(composed, page), page) === composed) ?? "utf8");
}
