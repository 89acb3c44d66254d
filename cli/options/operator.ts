import type { Command } from "commander";
import { calendarIn } from "../../deploy/folder/calendar-file.ts";
import { type ConnectionFlags, connectionConfigOf } from "../../deploy/folder/connection-config.ts";
import { operate } from "../../deploy/operator/as-operator.ts";
import type { Intent, MarketOperator, OperatorRequest } from "../../deploy/operator/market-operator.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import { LONGEST_WAIT_MS } from "../../protocol/messages/negotiation.ts";
import { showStatus } from "../../run/standard-error.ts";
import { interruptionSignal } from "../interruption.ts";
import { printOutcome } from "../output/outcome.ts";
import { print, printJson, showProgress } from "../output/terminal.ts";
import { secondsWithin } from "./values.ts";

export interface OperatorFlags extends ConnectionFlags {
  readonly wait: number;
  readonly json?: boolean;
  readonly preview?: true;
  readonly approve?: true;
}

export const PREVIEW_HELP = "show what would change, and commit nothing";

export function addWaitOptions(command: Command): Command {
  return command
    .option(
      "--wait <seconds>",
      "for the broker, and for an agent that is missing",
      secondsWithin(0, LONGEST_WAIT_MS / 1000),
      30,
    )
    .option("--json", "print JSON instead of the table");
}

/** For a command that opens a negotiation. */
export function addOperatorOptions(command: Command): Command {
  return addWaitOptions(command)
    .option("--preview", PREVIEW_HELP)
    .option("--approve", "commit it even if it delays a project by more than the policy allows");
}

export function marketFormatOf(flags: ConnectionFlags): SlotFormat {
  return new SlotFormat(calendarIn(connectionConfigOf("monitor", flags).folder));
}

/** Opens a negotiation among the sites of the roster, waits for it, and prints its result. */
export async function openNegotiation(
  flags: OperatorFlags,
  asked: OperatorRequest | ((operator: MarketOperator) => Promise<Intent>),
): Promise<void> {
  const outcome = await operate(flags, flags.wait * 1000, async (operator) => {
    const intent = typeof asked === "function" ? await asked(operator) : asked;
    if ("repeated" in intent) return intent;
    showStatus("waiting for the agents");
    const request = { ...intent, preview: flags.preview, approved: flags.approve && ("all" as const) };
    return operator.negotiate(request, { signal: interruptionSignal(), onProgress: showProgress });
  }).finally(() => showStatus(""));
  if ("repeated" in outcome)
    return flags.json ? printJson({ status: "repeated" }) : print(`${outcome.repeated}. Nothing changes.`);
  printOutcome(outcome, marketFormatOf(flags), {
    json: flags.json,
    settings: typeof asked === "function" ? undefined : asked.settings,
    howToApprove: "To accept such delays, run the command again with --approve.",
  });
}
