import { open, stat } from "node:fs/promises";
import { StringDecoder } from "node:string_decoder";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../base/errors.ts";
import { messageOf } from "../../base/text.ts";

const CHUNK_BYTES = 2 ** 20;
const POLL_MS = 200;

interface Reading {
  /** Waits for more lines, also in a file that is begun anew. */
  readonly follow?: boolean;
  /** Begins at the first whole line within so many bytes of the end. */
  readonly lastBytes?: number;
}

/** The lines of a log that may be larger than memory, and may still grow. */
export async function* linesOf(
  path: string,
  { follow = false, lastBytes = Infinity }: Reading = {},
): AsyncGenerator<{ text: string; number: number }> {
  for (;;) {
    const file = await open(path).catch((error: NodeJS.ErrnoException) => {
      throw new InputError(
        path,
        undefined,
        error.code === "ENOENT" ? "there is no such file" : `cannot be read: ${messageOf(error)}`,
      );
    });
    try {
      const { size, ino } = await file.stat();
      const [decoder, buffer] = [new StringDecoder(), Buffer.alloc(CHUNK_BYTES)];
      let position = Math.max(0, size - lastBytes);
      let [rest, number] = ["", position > 0 ? -1 : 0];
      for (;;) {
        const { bytesRead } = await file.read(buffer, 0, CHUNK_BYTES, position);
        position += bytesRead;
        const lines = (rest + decoder.write(buffer.subarray(0, bytesRead))).split("\n");
        const isOver = bytesRead === 0 && !follow;
        rest = isOver ? "" : (lines.pop() ?? "");
        for (const line of lines) if (++number > 0 && line.trim() !== "") yield { text: line.trim(), number };
        if (isOver) return;
        if (bytesRead > 0) continue;
        await sleep(POLL_MS);
        const now = await stat(path).catch(() => undefined);
        if (now !== undefined && (now.ino !== ino || now.size < position)) break;
      }
    } finally {
      await file.close();
    }
  }
}
