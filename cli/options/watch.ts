// The options that say where a page is served.
import { type Command, InvalidArgumentError, Option } from "commander";
import type { WatchFlags } from "../../run/live-page-options.ts";
import { listOf } from "./values.ts";

const watchAtOption = (help: string) =>
  new Option("--watch-at <[host:]port>", `${help} (default host: 127.0.0.1)`).argParser(address);

const watchHostOption = () =>
  new Option("--watch-host <names>", "further host names by which browsers reach it").argParser(listOf(String));

export function addWatchOptions(command: Command, help: string): Command {
  return command
    .optionsGroup("Live page:")
    .option("--watch", help)
    .addOption(watchAtOption("where to serve it").implies({ watch: true }))
    .addOption(watchHostOption());
}

/** For a command that always serves a page. */
export function addPageOptions(command: Command): Command {
  return command
    .option("--no-browser", "only print the link")
    .addOption(watchAtOption("where to serve the page"))
    .addOption(watchHostOption());
}

function address(text: string): NonNullable<WatchFlags["watchAt"]> {
  const [, bracketed, plain, port] = /^(?:\[(.+)\]:|([^:]+):)?(\d{1,5})$/.exec(text) ?? [];
  if (Number(port) <= 65_535) return { host: bracketed ?? plain ?? "127.0.0.1", port: Number(port) };
  throw new InvalidArgumentError("Give a port, or a host and a port such as 127.0.0.1:7700.");
}
