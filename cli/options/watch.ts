// The options of the live page, for `solve` and the monitor agent.
import { randomBytes } from "node:crypto";
import { type Command, InvalidArgumentError, Option } from "commander";
import { printable } from "../../model/text.ts";
import type { Orders } from "../../monitor/live/controls.ts";
import type { PageAddress } from "../../monitor/live/server.ts";
import type { Settings } from "../../protocol/negotiation.ts";
import { MECHANISMS } from "../../run/mechanisms.ts";
import { listOf } from "./values.ts";

export const MONITOR_PORT = 7700;

export interface WatchFlags {
  readonly watch?: boolean;
  readonly watchAt?: { readonly host: string; readonly port: number };
  readonly watchHost?: string[];
}

export function addWatchOptions(command: Command, help: string): Command {
  const options = [
    new Option("--watch", help),
    new Option("--watch-at <[host:]port>", "where to serve it (default host: 127.0.0.1)")
      .argParser(address)
      .implies({ watch: true }),
    new Option("--watch-host <names>", "further host names by which browsers reach it").argParser(listOf(String)),
  ];
  for (const option of options) command.addOption(option.helpGroup("Live page:"));
  return command;
}

export function pageAddressOf(
  { watchAt, watchHost = [] }: WatchFlags,
  usualPort: number,
  token = randomBytes(24).toString("base64url"),
): PageAddress {
  return { host: "127.0.0.1", port: usualPort, ...watchAt, hostNames: watchHost, token };
}

function address(text: string): NonNullable<WatchFlags["watchAt"]> {
  const [, bracketed, plain, port] = /^(?:\[(.+)\]:|([^:]+):)?(\d{1,5})$/.exec(text) ?? [];
  if (Number(port) <= 65_535) return { host: bracketed ?? plain ?? "127.0.0.1", port: Number(port) };
  throw new InvalidArgumentError("Give a port, or a host and a port such as 127.0.0.1:7700.");
}

/** The objective and the mechanism's own options stay while the mechanism does. */
export function settingsOfOrder({ mechanism, seconds }: Orders["negotiate"], last: Settings | undefined): Settings {
  if (!MECHANISMS.has(mechanism)) throw new Error(`there is no mechanism ${printable(mechanism)}`);
  const kept = last?.mechanism === mechanism ? last : undefined;
  return {
    mechanism,
    objective: kept?.objective ?? "delay",
    seed: last?.seed ?? 1,
    timeLimitMs: seconds * 1000,
    options: kept?.options ?? {},
  };
}
