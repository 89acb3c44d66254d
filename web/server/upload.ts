import type { IncomingMessage } from "node:http";
import { printable } from "../../base/text.ts";
import { MAX_FILE_BYTES } from "../../formats/limits.ts";
import { RequestError, readBody } from "./page-server.ts";

const LONGEST_NAME = 200;

export interface Upload {
  readonly name: string;
  readonly bytes: Buffer;
}

/** The body of the request, and the `name` of its query. That name is never opened, but it does go into zip files. */
export async function readUpload(request: IncomingMessage, query: URLSearchParams): Promise<Upload> {
  const name = (query.get("name") ?? "").normalize("NFC");
  if (/^[.\s]*$|[/\\\p{Cc}]/u.test(name) || name.length > LONGEST_NAME)
    throw new RequestError(
      400,
      `${printable(name)}: a file's name needs 1 to ${LONGEST_NAME} characters, and no slash; rename the file`,
    );
  const tooLarge = `${name}: the file is larger than ${MAX_FILE_BYTES / 2 ** 20} MiB`;
  return { name, bytes: await readBody(request, MAX_FILE_BYTES, tooLarge) };
}
