import { randomUUID } from "node:crypto";
import type { Command } from "commander";
import { calendarIn } from "../../deploy/folder/calendar-file.ts";
import { type ConnectionFlags, connectionConfigOf } from "../../deploy/folder/connection-config.ts";
import { asOperator } from "../../deploy/operator/as-operator.ts";
import { agendaOf } from "../../deploy/setup/roster.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import { requestNegotiation } from "../../monitor/operator.ts";
import { type Agenda, LONGEST_WAIT_MS } from "../../protocol/messages/negotiation.ts";
import { showStatus } from "../../run/standard-error.ts";
import { interruptionSignal } from "../interruption.ts";
import { printOutcome } from "../output/outcome.ts";
import { showProgress } from "../output/terminal.ts";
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
  request: Pick<Agenda, "settings" | "now" | "admit" | "back" | "force">,
): Promise<void> {
  const waitMs = flags.wait * 1000;
  const format = marketFormatOf(flags);
  const outcome = await asOperator(flags, waitMs, (runtime, members) => {
    const approved = flags.approve && ("all" as const);
    const agenda = { ...request, ...agendaOf(members, waitMs), preview: flags.preview, approved };
    showStatus("waiting for the agents");
    return requestNegotiation(runtime, agenda, `negotiation-${randomUUID()}`, {
      signal: interruptionSignal(),
      onProgress: showProgress,
    });
  }).finally(() => showStatus(""));
  printOutcome(outcome, format, {
    json: flags.json,
    settings: request.settings,
    howToApprove: "To accept such delays, run the command again with --approve.",
  });
}
