import { randomUUID } from "node:crypto";
import { Command } from "commander";
import { counted, printable } from "../model/text.ts";
import { requestNegotiation } from "../monitor/operator.ts";
import { LONGEST_WAIT_MS } from "../protocol/negotiation.ts";
import { asOperator } from "./deployment/as-operator.ts";
import { addPostOptions, type PostFlags } from "./deployment/post.ts";
import { jsonOf } from "./deployment/settings.ts";
import { interruptionSignal } from "./interruption.ts";
import { addNegotiationOptions, type NegotiationFlags, settingsOf } from "./negotiation-options.ts";
import { secondsWithin } from "./options.ts";
import { requireCommitted } from "./outcome.ts";
import { describeFigures } from "./summary.ts";
import { formatTable } from "./table.ts";
import { describeProgress, formatNumber, showStatus, warn } from "./terminal.ts";

interface NegotiateFlags extends NegotiationFlags, PostFlags {
  readonly wait: number;
  readonly json?: boolean;
}

export function negotiateCommand(): Command {
  const command = new Command("negotiate")
    .description("open a negotiation in a standing market, and wait for its result")
    .option(
      "--wait <seconds>",
      "for the broker, and for an agent that is missing",
      secondsWithin(0, LONGEST_WAIT_MS / 1000),
      30,
    )
    .option("--json", "print JSON instead of the table")
    .addHelpText("after", "\nExample:\n  entente negotiate --dir market --time-limit 30")
    .action(negotiate);
  return addPostOptions(addNegotiationOptions(command));
}

async function negotiate(flags: NegotiateFlags, command: Command): Promise<void> {
  const settings = settingsOf(flags, command);
  const waitMs = flags.wait * 1000;
  const outcome = await asOperator(flags, waitMs, (runtime, { sites, released }) => {
    const idsOf = (role: string) => sites.filter((site) => site.role === role).map(({ id }) => id);
    const agenda = { settings, projects: idsOf("project"), resources: idsOf("resource"), open: { waitMs, released } };
    showStatus("waiting for the agents");
    return requestNegotiation(runtime, agenda, `negotiation-${randomUUID()}`, {
      signal: interruptionSignal(),
      onProgress: (progress) => showStatus(describeProgress(progress)),
    });
  }).finally(() => showStatus(""));

  const committed = requireCommitted(outcome, settings);
  const { revision, rounds, figures, projects, untold } = committed;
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
  const summary = `Revision ${revision} is committed, after ${counted(rounds, "round")}.\n\n${[table, ...describeFigures(figures)].join("\n\n")}\n`;
  process.stdout.write(flags.json ? jsonOf({ version: 1, ...committed }) : summary);
}
