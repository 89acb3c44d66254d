import type { Runtime } from "../../agents/runtime/runtime.ts";
import { MONITOR } from "../../protocol/address.ts";
import type { Log } from "../../protocol/roles/channel.ts";
import { warn } from "../../run/standard-error.ts";
import { type ConnectionFlags, connectAt, connectionConfigOf } from "../folder/connection-config.ts";
import { type Members, rosterIn } from "../setup/roster.ts";
import { MarketOperator } from "./market-operator.ts";

/** Prints warnings as plain text, not as JSON log lines. */
export const PLAIN_LOG: Log = { info: () => {}, warn: (_, text) => warn(text), error: (_, text) => warn(text) };

/** Runs one command with the monitor's key. */
export async function asOperator<Result>(
  flags: ConnectionFlags,
  waitMs: number,
  action: (runtime: Runtime, roster: Members, operator: MarketOperator) => Promise<Result>,
): Promise<Result> {
  const config = connectionConfigOf("monitor", flags);
  const roster = rosterIn(config.folder);
  const { runtime } = await connectAt(config, MONITOR, PLAIN_LOG, waitMs);
  try {
    await runtime.listen();
    return await action(runtime, roster, new MarketOperator(runtime, config.folder, waitMs));
  } finally {
    await runtime.close();
  }
}

export function operate<Result>(
  flags: ConnectionFlags,
  waitMs: number,
  action: (operator: MarketOperator) => Promise<Result>,
): Promise<Result> {
  return asOperator(flags, waitMs, (_, __, operator) => action(operator));
}
