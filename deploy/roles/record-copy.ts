// record.json: the mediator's own copy of the record of decisions. A backup of its folder so holds the record too.
import { existsSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { messageOf } from "../../base/text.ts";
import { parseLargeDocument } from "../../formats/text/document.ts";
import { readTextFile } from "../../formats/text/text-file.ts";
import { recordSchema } from "../../mediator/commit/record.ts";
import type { RecordCopy } from "../../mediator/commit/recorder.ts";
import type { Log } from "../../protocol/roles/channel.ts";
import { OWNER_ONLY, replaceFile } from "../../run/output/durable-file.ts";
import { versionOne } from "../folder/settings.ts";

/** The broker's record decides, so a copy that cannot be read or written is logged and stops nothing. */
export function recordCopyIn(folder: string, market: string, log: Log): RecordCopy {
  const path = join(folder, "record.json");
  const schema = z.object({ version: versionOne, market: z.literal(market), record: recordSchema });
  const orLog = <Result>(action: () => Result) => {
    try {
      return action();
    } catch (error) {
      log.warn({ reason: messageOf(error) }, "going on without the copy of the record");
      return undefined;
    }
  };
  return {
    load: () => orLog(() => (existsSync(path) ? parseLargeDocument(readTextFile(path), schema).record : undefined)),
    save: (record) => orLog(() => replaceFile(path, `${JSON.stringify({ version: 1, market, record })}\n`, OWNER_ONLY)),
  };
}
