// Legacy code pages, which a file does not declare.
import { chardet, iconv } from "../libraries.ts";

const OTHER_SCRIPTS = /^(windows-125[1356]|koi8-r|shift_jis|gb18030|big5|euc-(kr|jp))$/i;
/** Detection names the ISO sibling where no byte tells the two apart. */
const WINDOWS_SIBLINGS: Readonly<Record<string, string>> = {
  "ISO-8859-2": "windows-1250",
  "ISO-8859-7": "windows-1253",
  "ISO-8859-8": "windows-1255",
  "ISO-8859-9": "windows-1254",
};
const SAMPLE_BYTES = 4 * 2 ** 20;

export const isEncoding = (name: string): boolean =>
  !/^(base64|hex|binary)$/i.test(name) && iconv().encodingExists(name);

export const decodeAs = (bytes: Buffer, encoding: string): string => iconv().decode(bytes, encoding);

/** Judges by the cells with bytes beyond ASCII alone, as the markup around them is English in every language. */
export function guessCodePage(bytes: Buffer): string {
  const cells = bytes
    .toString("latin1", 0, SAMPLE_BYTES)
    .split(/[\t\n\r<>;,]/)
    .filter((cell) => /[\x80-\xff]/.test(cell) && cell.length > 3);
  const sample = cells.slice(0, 2000).join(" ");
  const count = (pattern: RegExp) => sample.match(pattern)?.join("").length ?? 0;
  const matches = chardet()
    .analyse(Buffer.from(` ${sample} `, "latin1"))
    .map(({ name, confidence }) => ({ name: WINDOWS_SIBLINGS[name] ?? name, confidence }));
  // A Latin word has an accent here and there. In other scripts, every letter is beyond ASCII.
  if (2 * count(/[\x80-\xff]{3,}/g) > count(/[\x80-\xff]/g)) {
    // Read as Cyrillic, other scripts have capitals in the middle of their words.
    const isCyrillic =
      20 * count(/[\xe0-\xff][\xc0-\xdf]/g) < count(/[\xc0-\xff]/g) &&
      4 * count(/[\x80-\xbf]/g) < count(/[\xc0-\xff]/g);
    const sure = matches.find(
      ({ name, confidence }) => OTHER_SCRIPTS.test(name) && confidence > (isCyrillic ? 30 : 10),
    );
    return sure?.name ?? (isCyrillic ? "windows-1251" : "windows-1256");
  }
  const best = matches.find(({ name }) => /^(windows-125[024]|ISO-8859-1)$/.test(name));
  const western = matches.find(({ name }) => /^(windows-1252|ISO-8859-1)$/.test(name))?.confidence ?? 0;
  return best !== undefined && best.confidence > western + 10 ? best.name : "windows-1252";
}
