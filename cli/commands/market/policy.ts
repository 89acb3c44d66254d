import { Command, Option } from "commander";
import { InputError } from "../../../base/errors.ts";
import type { ConnectionFlags } from "../../../deploy/folder/connection-config.ts";
import { operate } from "../../../deploy/operator/as-operator.ts";
import type { SlotFormat } from "../../../model/time/slots/slot-format.ts";
import type { Policy } from "../../../protocol/messages/policy.ts";
import { addConnectionOptions } from "../../options/connection.ts";
import { marketFormatOf } from "../../options/operator.ts";
import { timeOptionsIn } from "../../options/time.ts";
import { print, printJson } from "../../output/terminal.ts";

interface PolicyFlags extends ConnectionFlags {
  readonly freeze?: string;
  readonly approveOver?: string;
  readonly clock?: "date" | "manual";
  readonly json?: boolean;
}

export function policyCommand(): Command {
  const command = new Command("policy")
    .description("show or change a standing market's freeze window, need for approval, and clock")
    .option("--freeze <length>", "work that starts within this time stays, unless that is impossible; or off")
    .option("--approve-over <length>", "a revision that delays a project by more needs approval; or off")
    .addOption(new Option("--clock <who>", "what moves the clock").choices(["date", "manual"]))
    .option("--json", "print JSON instead of the text")
    .addHelpText("after", "\nExample:\n  entente policy --freeze 5d --approve-over 3d --clock date --dir market")
    .action(changePolicy);
  return addConnectionOptions(command);
}

async function changePolicy(flags: PolicyFlags): Promise<void> {
  const format = marketFormatOf(flags);
  const time = timeOptionsIn(format.calendar);
  const lengthOf = (name: string, text: string) => (text === "off" ? undefined : time.length(name, text));
  const changes: Policy = {
    ...(flags.freeze !== undefined && { freezeSlots: lengthOf("--freeze", flags.freeze) || undefined }),
    ...(flags.approveOver !== undefined && { approveOverSlots: lengthOf("--approve-over", flags.approveOver) }),
  };
  if (flags.clock === "date" && format.timeline === undefined)
    throw new InputError("--clock", undefined, "the market has no calendar with a start, so its slots have no dates");
  const followsDate = flags.clock && flags.clock === "date";
  const policy = await operate(flags, 0, (operator) => operator.changePolicy(changes, followsDate));
  if (flags.json) printJson(policy);
  else print(describe(policy, policy.followsDate, format));
}

function describe({ freezeSlots, approveOverSlots }: Policy, followsDate: boolean, format: SlotFormat) {
  return [
    freezeSlots ? `Work that starts within ${format.length(freezeSlots)} stays in place.` : "No work is frozen.",
    approveOverSlots === undefined
      ? "No revision needs approval."
      : `A revision that delays a project by more than ${format.length(approveOverSlots)} needs approval.`,
    followsDate ? "The clock follows the date while the monitor's agent runs." : "The operator moves the clock.",
  ].join("\n");
}
