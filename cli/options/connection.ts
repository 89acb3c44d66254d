// The options with which an agent or an operator's command reaches a standing market.
import { type Command, Option } from "commander";
import { KEY_FILE } from "../../deploy/folder/settings.ts";
import { LONGEST_HEARTBEAT_MS } from "../../protocol/messages/directory.ts";
import { marketName, natsUrls, secondsWithin } from "./values.ts";

/** An option that `ENTENTE_<NAME>` can set too. */
export function environmentOption(flags: string, help: string): Option {
  const option = new Option(flags, help);
  return option.env(`ENTENTE_${option.name().toUpperCase().replaceAll("-", "_")}`);
}

export const folderOption = (help = "the agent's folder") => environmentOption("--dir <folder>", help).default(".");

export const allowOperatorOption = () =>
  new Option("--allow-operator", "a resource takes changes of its capacity from the live page");

export function addConnectionOptions(command: Command): Command {
  return command
    .addOption(folderOption())
    .addOption(environmentOption("--nats <urls>", "the servers, apart by commas").argParser(natsUrls))
    .addOption(environmentOption("--market <name>", "the market's name").argParser(marketName))
    .addOption(environmentOption("--key <file>", `the agent's secret key (default: ${KEY_FILE} in its folder)`))
    .addOption(environmentOption("--tls-ca <file>", "trust this certificate authority"))
    .addOption(environmentOption("--tls-cert <file>", "the client's certificate"))
    .addOption(environmentOption("--tls-key <file>", "its private key"))
    .addOption(
      environmentOption("--heartbeat <seconds>", "between heartbeats, and repeats of a question")
        .argParser(secondsWithin(0.05, LONGEST_HEARTBEAT_MS / 1000))
        .default(1),
    )
    .addOption(
      environmentOption("--timeout <seconds>", "an agent that does not answer for this long is silent")
        .argParser(secondsWithin(0.1, 3600))
        .default(10),
    );
}
