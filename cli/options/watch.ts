// The options of the live page, for `solve` and the monitor agent.
import { type Command, InvalidArgumentError, Option } from "commander";
import type { WatchFlags } from "../../run/live-page-options.ts";
import { listOf } from "./values.ts";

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

function address(text: string): NonNullable<WatchFlags["watchAt"]> {
  const [, bracketed, plain, port] = /^(?:\[(.+)\]:|([^:]+):)?(\d{1,5})$/.exec(text) ?? [];
  if (Number(port) <= 65_535) return { host: bracketed ?? plain ?? "127.0.0.1", port: Number(port) };
  throw new InvalidArgumentError("Give a port, or a host and a port such as 127.0.0.1:7700.");
}
