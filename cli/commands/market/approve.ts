import { Argument, Command } from "commander";
import { InputError } from "../../../base/errors.ts";
import { quote } from "../../../base/text.ts";
import { operate } from "../../../deploy/operator/as-operator.ts";
import { addressOf } from "../../../protocol/address.ts";
import { addConnectionOptions } from "../../options/connection.ts";
import { addWaitOptions, marketFormatOf, type OperatorFlags } from "../../options/operator.ts";
import { printOutcome } from "../../output/outcome.ts";
import { print, printJson } from "../../output/terminal.ts";

export function approveCommand(): Command {
  const command = new Command("approve")
    .description("approve or decline a site's event that waits; entente status lists them")
    .addArgument(new Argument("<role>").choices(["project", "resource"]))
    .argument("<id>")
    .option("--decline", "the event does not come into force")
    .addHelpText("after", "\nExample:\n  entente approve project school --dir market")
    .action(decide);
  return addConnectionOptions(addWaitOptions(command));
}

async function decide(role: "project" | "resource", id: string, flags: OperatorFlags & { decline?: boolean }) {
  const address = addressOf(role, id.normalize("NFC"));
  const outcome = await operate(flags, flags.wait * 1000, async (operator) => {
    const change = await operator.heldChangeOf(address);
    if (change === undefined)
      throw new InputError(flags.dir, undefined, `no event of the ${role} ${quote(id)} waits for approval`);
    return operator.decide(change, !flags.decline);
  });
  if (flags.decline && flags.json) printJson({ status: "declined" });
  else if (flags.decline) print("The event is declined.");
  else
    printOutcome(outcome, marketFormatOf(flags), {
      json: flags.json,
      howToApprove: "The market has changed since the event was held. Run this command again to approve these delays.",
    });
}
