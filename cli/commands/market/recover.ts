import { randomUUID } from "node:crypto";
import { Command } from "commander";
import { printable } from "../../../base/text.ts";
import { connectionConfigOf } from "../../../deploy/folder/connection-config.ts";
import { asOperator } from "../../../deploy/operator/as-operator.ts";
import { readPolicyFile } from "../../../deploy/operator/policy-file.ts";
import { agendaOf } from "../../../deploy/setup/roster.ts";
import type { SlotFormat } from "../../../model/time/slots/slot-format.ts";
import { askDirector } from "../../../monitor/operator.ts";
import { type RecoveryReport, recover } from "../../../protocol/messages/recovery.ts";
import { settingsFrom } from "../../../run/mechanisms.ts";
import { showStatus } from "../../../run/standard-error.ts";
import { addConnectionOptions } from "../../options/connection.ts";
import { addWaitOptions, marketFormatOf, type OperatorFlags } from "../../options/operator.ts";
import { print, printJson } from "../../output/terminal.ts";

export function recoverCommand(): Command {
  const command = new Command("recover")
    .description("rebuild the record of decisions from what the sites hold, after a loss or a restored backup")
    .addHelpText("after", "\nIt moves no work, and can be repeated.\n\nExample:\n  entente recover --dir market")
    .action(async (flags: OperatorFlags) => {
      const waitMs = flags.wait * 1000;
      const format = marketFormatOf(flags);
      const { policy } = readPolicyFile(connectionConfigOf("monitor", flags).folder);
      const report = await asOperator(flags, waitMs, (runtime, members) => {
        const { projects, resources, agreed, weights } = agendaOf(members, waitMs);
        const { released } = members;
        const request = { projects, resources, released, waitMs, settings: settingsFrom({}), policy, agreed, weights };
        showStatus("waiting for the agents");
        return askDirector(runtime, recover, request, `recovery-${randomUUID()}`, waitMs);
      }).finally(() => showStatus(""));
      if (flags.json) printJson(report);
      else print(describeReport(report, format));
    });
  return addConnectionOptions(addWaitOptions(command));
}

function describeReport(report: RecoveryReport, format: SlotFormat): string {
  const { found, revision, now, settingsLost, stale, missing, disagreements = [] } = report;
  const was = found === 0 ? "The broker had no record" : `The broker's record was at revision ${found}`;
  const lines = [
    revision === 0
      ? "No site holds a commitment, so there is nothing to recover."
      : `${was}. Revision ${revision} stands, and it is ${format.at(now)}.`,
    ...stale.map((site) => `${site} is stale. Its commitment stands until its owner runs entente event confirm.`),
    ...disagreements.map(
      (text) =>
        `${text}. That is set aside. Revoke the site, or have its owner remove its state.json and run entente event confirm.`,
    ),
    ...missing.map((site) => `${site} did not answer. It keeps what the others know it to hold.`),
  ];
  if (settingsLost)
    lines.push(
      "The options of the last negotiation are lost. Events use the defaults until the next entente negotiate.",
    );
  return lines.map(printable).join("\n");
}
