import { Command } from "commander";
import { connectionConfigOf } from "../../../deploy/folder/connection-config.ts";
import { rosterIn } from "../../../deploy/setup/roster.ts";
import { addConnectionOptions } from "../../options/connection.ts";
import { addNegotiationOptions, type NegotiationFlags, settingsOf } from "../../options/negotiation.ts";
import { addOperatorOptions, type OperatorFlags, openNegotiation } from "../../options/operator.ts";

export function negotiateCommand(): Command {
  const command = new Command("negotiate")
    .description("open a negotiation in a standing market, and wait for its result; later events use its options")
    .addHelpText("after", "\nExample:\n  entente negotiate --dir market --time-limit 30")
    .action((flags: NegotiationFlags & OperatorFlags) => {
      const { agreed = [] } = rosterIn(connectionConfigOf("monitor", flags).folder);
      return openNegotiation(flags, { settings: settingsOf(flags, command, agreed.length > 0) });
    });
  return addConnectionOptions(addNegotiationOptions(addOperatorOptions(command)));
}
