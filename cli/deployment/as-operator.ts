import type { Runtime } from "../../agents/runtime.ts";
import { MONITOR } from "../../protocol/address.ts";
import type { Log } from "../../protocol/channel.ts";
import { warn } from "../terminal.ts";
import { connectAt, type PostFlags, postOf } from "./post.ts";
import { hasRoster, type Roster, readRoster } from "./roster.ts";

/** An operator reads words, not an agent's log lines. */
const PLAIN_LOG: Log = { info: () => {}, warn: (_, text) => warn(text), error: (_, text) => warn(text) };

/** Runs one command with the monitor's key. Without a roster, the market is whoever is present. */
export async function asOperator<Result>(
  flags: PostFlags,
  waitMs: number,
  action: (runtime: Runtime, roster: Pick<Roster, "sites" | "released">) => Promise<Result>,
): Promise<Result> {
  const post = postOf("monitor", flags);
  const roster = hasRoster(post.folder) ? readRoster(post.folder) : { sites: [], released: [] };
  const { runtime } = await connectAt(post, MONITOR, PLAIN_LOG, waitMs);
  try {
    await runtime.listen();
    return await action(runtime, roster);
  } finally {
    await runtime.close();
  }
}
