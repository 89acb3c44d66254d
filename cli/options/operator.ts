import { randomUUID } from "node:crypto";
import type { Command } from "commander";
import { asOperator } from "../../deploy/as-operator.ts";
import type { ConnectionFlags } from "../../deploy/connection-config.ts";
import { agendaOf } from "../../deploy/roster.ts";
import { jsonOf } from "../../deploy/settings.ts";
import { counted, printable } from "../../model/text.ts";
import { requestNegotiation } from "../../monitor/operator.ts";
import { type Agenda, LONGEST_WAIT_MS } from "../../protocol/negotiation.ts";
import { requireCommitted } from "../../run/outcome.ts";
import { interruptionSignal } from "../interruption.ts";
import { describeFigures, describeTables } from "../output/mechanism-results.ts";
import { formatTable } from "../output/table.ts";
import { describeProgress, formatNumber, showStatus, warn } from "../output/terminal.ts";
import { secondsWithin } from "./values.ts";

export interface OperatorFlags extends ConnectionFlags {
  readonly wait: number;
  readonly json?: boolean;
}

export function addOperatorOptions(command: Command): Command {
  return command
    .option(
      "--wait <seconds>",
      "for the broker, and for an agent that is missing",
      secondsWithin(0, LONGEST_WAIT_MS / 1000),
      30,
    )
    .option("--json", "print JSON instead of the table");
}

/** Opens a negotiation among the sites of the roster, waits for it, and prints its result. */
export async function openNegotiation(flags: OperatorFlags, request: Pick<Agenda, "settings" | "now">): Promise<void> {
  const waitMs = flags.wait * 1000;
  const outcome = await asOperator(flags, waitMs, (runtime, members) => {
    const agenda = { ...request, ...agendaOf(members, waitMs) };
    showStatus("waiting for the agents");
    return requestNegotiation(runtime, agenda, `negotiation-${randomUUID()}`, {
      signal: interruptionSignal(),
      onProgress: (progress) => showStatus(describeProgress(progress)),
    });
  }).finally(() => showStatus(""));

  const committed = requireCommitted(outcome, request.settings);
  const { revision, now, rounds, projects, untold } = committed;
  for (const { leftOut, finish } of projects) {
    if (leftOut !== undefined)
      warn(printable(`${leftOut}; it ${finish === null ? "has no place in this revision" : "keeps what it held"}`));
  }
  for (const address of untold) warn(printable(`${address} has agreed, and will commit once it is back`));
  const table = formatTable(projects, [
    { title: "project", align: "left", cell: ({ id }) => id },
    { title: "finish", align: "right", cell: ({ finish, leftOut }) => finish ?? (leftOut ? "none" : "rejected") },
    {
      title: "delay cost",
      align: "right",
      cell: ({ finish, delayCost }) => (finish === null ? "" : formatNumber(delayCost)),
    },
    { title: "note", align: "left", cell: ({ leftOut }) => leftOut && "took no part" },
  ]);
  const headline = `Revision ${revision} is committed${now > 0 ? ` in slot ${now}` : ""}, after ${counted(rounds, "round")}.`;
  const summary = `${[headline, table, ...describeTables(committed), describeFigures(committed).join("   ")].filter(Boolean).join("\n\n")}\n`;
  process.stdout.write(flags.json ? jsonOf({ version: 1, ...committed }) : summary);
}
