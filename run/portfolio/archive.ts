// A kept portfolio as one zip file, for a backup or for another machine.
import { InputError } from "../../base/errors.ts";
import { fflate } from "../../formats/libraries.ts";
import { MAX_FILE_BYTES } from "../../formats/limits.ts";
import { parseLargeDocument } from "../../formats/text/document.ts";
import { FILES_FOLDER, hashOf, PortfolioFolder, RECORD_FILE } from "./portfolio-folder.ts";
import { hashesIn, newRecord, recordSchema } from "./record.ts";

const LARGEST_UNPACKED_BYTES = 8 * MAX_FILE_BYTES;

/** What could only be undone stays behind, so a plan that was added by mistake is not passed on. */
export function exportPortfolio(folder: PortfolioFolder): Uint8Array {
  const record = { ...folder.record, undo: [], redo: [], startedWith: undefined };
  const files = [...hashesIn(record)].map((hash) => [`${FILES_FOLDER}/${hash}`, folder.read(hash)]);
  return fflate().zipSync({ [RECORD_FILE]: Buffer.from(JSON.stringify(record)), ...Object.fromEntries(files) });
}

/** `pathFor` is given the portfolio's name. Nothing is written unless the archive is whole. */
export async function importPortfolio(
  archive: { name: string; bytes: Uint8Array },
  pathFor: (name: string) => string,
): Promise<PortfolioFolder> {
  const refuse = (cause: string) => new InputError(archive.name, undefined, cause);
  let [entries, unpacked]: [Record<string, Uint8Array>, number] = [{}, 0];
  const fits = ({ originalSize }: { originalSize: number }) => {
    unpacked += originalSize;
    return unpacked <= LARGEST_UNPACKED_BYTES;
  };
  try {
    entries = fflate().unzipSync(archive.bytes, { filter: fits });
  } catch {
    throw refuse("this is no zip file, or it is cut short");
  }
  if (unpacked > LARGEST_UNPACKED_BYTES) throw refuse(`it holds more than ${LARGEST_UNPACKED_BYTES / 2 ** 30} GiB`);
  const text = entries[RECORD_FILE] && Buffer.from(entries[RECORD_FILE]).toString();
  if (text === undefined) throw refuse(`this is no exported portfolio, which has a ${RECORD_FILE}`);
  const record = parseLargeDocument({ path: `${archive.name}: ${RECORD_FILE}`, text }, recordSchema);
  const folder = new PortfolioFolder(pathFor(record.name), newRecord(record.name, record.draft.settings));
  for (const hash of hashesIn(record)) {
    const bytes = entries[`${FILES_FOLDER}/${hash}`];
    if (bytes === undefined || hashOf(bytes) !== hash) throw refuse(`${FILES_FOLDER}/${hash} is missing or damaged`);
    folder.add(bytes);
  }
  await folder.save(record);
  return folder;
}
