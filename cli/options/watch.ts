// The options of the live page, for `solve` and the monitor agent.
import { type Command, InvalidArgumentError, Option } from "commander";
import type { WatchFlags } from "../../run/live-page-options.ts";
import { listOf } from "./values.ts";

export function addWatchOptions(command: Command, help: string): Command {
  const watchAt = new Option("--watch-at <[host:]port>", "where to serve it (default host: 127.0.0.1)");
  return command
    .optionsGroup("Live page:")
    .option("--watch", help)
    .addOption(watchAt.argParser(address).implies({ watch: true }))
    .option("--watch-host <names>", "further host names by which browsers reach it", listOf(String));
}

function address(text: string): NonNullable<WatchFlags["watchAt"]> {
  const [, bracketed, plain, port] = /^(?:\[(.+)\]:|([^:]+):)?(\d{1,5})$/.exec(text) ?? [];
  if (Number(port) <= 65_535) return { host: bracketed ?? plain ?? "127.0.0.1", port: Number(port) };
  throw new InvalidArgumentError("Give a port, or a host and a port such as 127.0.0.1:7700.");
}
