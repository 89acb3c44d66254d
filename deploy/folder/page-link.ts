// The link to an agent's page. It is kept in the agent's folder, so that it lasts over restarts.
import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Log } from "../../protocol/roles/channel.ts";
import { OWNER_ONLY, replaceFile } from "../../run/output/durable-file.ts";

const URL_FILE = "page.url";

export function storedLinkIn(folder: string): { token?: string; port?: number } {
  const path = join(folder, URL_FILE);
  const text = existsSync(path) ? readFileSync(path, "utf8") : "";
  const port = /:(\d{1,5})\//.exec(text)?.[1];
  return { token: /token=([\w-]{20,})/.exec(text)?.[1], port: port === undefined ? undefined : Number(port) };
}

/** Undefined until the agent that was started at this time serves its page. */
export function linkStoredSince(folder: string, timeMs: number): string | undefined {
  const path = join(folder, URL_FILE);
  const storedAt = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return storedAt >= timeMs ? readFileSync(path, "utf8").trim() : undefined;
}

/** The log may be read by others, so it does not get the token. */
export function storeLink(folder: string, url: string, page: string, log: Log): void {
  replaceFile(join(folder, URL_FILE), `${url}\n`, OWNER_ONLY);
  log.info({ at: new URL(url).origin }, `serving ${page}; its link, with the token, is in ${URL_FILE}`);
}
