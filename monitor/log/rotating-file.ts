import { appendFileSync, renameSync, statSync } from "node:fs";

const LARGEST_FILE_BYTES = 64 * 2 ** 20;

/** Gives a function that appends a line. A full file replaces `PATH.1`, so the two hold at most twice the limit. */
export function rotatingFile(path: string, mode: number, limitBytes = LARGEST_FILE_BYTES): (line: string) => void {
  return (line) => {
    // The size is read each time, as the operator may move the file away.
    const size = statSync(path, { throwIfNoEntry: false })?.size;
    if (size !== undefined && size + Buffer.byteLength(line) > limitBytes) renameSync(path, `${path}.1`);
    appendFileSync(path, line, { mode });
  };
}
