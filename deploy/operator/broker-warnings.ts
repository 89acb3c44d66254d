import { once } from "node:events";
import { connect } from "node:net";
import type { ConnectionConfig } from "../folder/connection-config.ts";
import { listenOf } from "../setup/broker-folders.ts";
import { hasRoster, readRoster } from "../setup/roster.ts";
import { certificateWarnings } from "../tls/expiry.ts";

const GREETING_TIMEOUT_MS = 3000;

/** Sentences on the servers of a cluster that do not answer, and on certificates that expire. */
export async function brokerWarnings(config: ConnectionConfig): Promise<string[]> {
  return [...(await describeLostServers(config)), ...certificateWarnings(config.folder)];
}

async function describeLostServers({ folder, access: { urls } }: ConnectionConfig): Promise<string[]> {
  // Several URLs may be names of one server.
  const count = hasRoster(folder) ? readRoster(folder).brokers.length : urls.length;
  if (Math.min(count, urls.length) < 2) return [];
  const answers = await Promise.all(urls.map(greets));
  const lost = urls.filter((_, index) => !answers[index]).map((url) => new URL(url).host);
  if (lost.length === 0) return [];
  const effect =
    2 * lost.length < urls.length
      ? "The market goes on while more than half of them run."
      : "Nothing can be committed until more than half of them run.";
  return [`The broker has lost ${lost.length} of its ${urls.length} servers: ${lost.join(", ")}. ${effect}`];
}

/** A NATS server speaks first. One that is frozen takes the connection and says nothing. */
async function greets(url: string): Promise<boolean> {
  const socket = connect(listenOf(url).port, new URL(url).hostname.replace(/^\[|\]$/g, ""));
  try {
    await once(socket, "data", { signal: AbortSignal.timeout(GREETING_TIMEOUT_MS) });
    return true;
  } catch {
    return false;
  } finally {
    socket.destroy();
  }
}
