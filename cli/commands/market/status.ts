import { randomUUID } from "node:crypto";
import { Command } from "commander";
import { printable } from "../../../base/text.ts";
import { type ConnectionFlags, connectionConfigOf } from "../../../deploy/folder/connection-config.ts";
import { asOperator } from "../../../deploy/operator/as-operator.ts";
import { brokerWarnings } from "../../../deploy/operator/broker-warnings.ts";
import type { Members } from "../../../deploy/setup/roster.ts";
import { isSiteFolder } from "../../../deploy/site/site-notes.ts";
import type { SlotFormat } from "../../../model/time/slots/slot-format.ts";
import { askDirector, requestStatus } from "../../../monitor/operator.ts";
import { addressOfIdentity, DIRECTOR, MEDIATOR } from "../../../protocol/address.ts";
import type { Condition, Status } from "../../../protocol/messages/directory.ts";
import { accounts } from "../../../protocol/messages/settlement.ts";
import { warn } from "../../../run/standard-error.ts";
import { addConnectionOptions } from "../../options/connection.ts";
import { marketFormatOf } from "../../options/operator.ts";
import { formatAccounts } from "../../output/accounts.ts";
import { formatProposal } from "../../output/outcome.ts";
import { printSiteStatus } from "../../output/site-status.ts";
import { formatTable, left, right } from "../../output/table.ts";
import { print, printJson } from "../../output/terminal.ts";

type StatusFlags = ConnectionFlags & { readonly json?: boolean; readonly accounts?: true };

interface Row extends Condition {
  readonly address: string;
  readonly present: boolean;
  readonly refused?: true;
  /** Absent for an agent that this director has never heard from. */
  readonly silentMs?: number;
}

export function statusCommand(): Command {
  const command = new Command("status")
    .description("show who is there in a standing market, and its current revision; in a site's folder, show that site")
    .option("--accounts", "show what each site has paid and received, in a market that settles")
    .option("--json", "print JSON instead of the table")
    .addHelpText("after", "\nExample:\n  entente status --dir market")
    .action(async (flags: StatusFlags) => {
      if (isSiteFolder(flags.dir)) printSiteStatus(flags.dir, flags.json);
      else await (flags.accounts ? printAccounts(flags) : printMarketStatus(flags));
    });
  return addConnectionOptions(command);
}

async function printMarketStatus(flags: StatusFlags): Promise<void> {
  const config = connectionConfigOf("monitor", flags);
  // These come first, as they may be the reason why nobody answers.
  for (const warning of await brokerWarnings(config)) warn(warning);
  await asOperator(flags, 0, async (runtime, roster) => {
    const status = await requestStatus(runtime, runtime.timing.timeoutMs);
    const agents = rowsOf(status, roster);
    if (flags.json) printJson({ ...status, agents });
    else print(describe(status, agents, marketFormatOf(flags)));
  });
}

async function printAccounts(flags: StatusFlags): Promise<void> {
  const answer = await asOperator(flags, 0, (runtime) =>
    askDirector(runtime, accounts, {}, `accounts-${randomUUID()}`),
  );
  if (flags.json) printJson(answer);
  else if (answer.accounts.length === 0)
    print("Nothing has been settled. entente negotiate --settle starts the accounts.");
  else print(`The accounts as of revision ${answer.revision}:\n\n${formatAccounts(answer.accounts)}`);
}

function rowsOf({ agents }: Status, { sites, released }: Members): Row[] {
  const rows = new Map<string, Row>([[DIRECTOR, { address: DIRECTOR, present: true }]]);
  for (const address of [MEDIATOR, ...sites.map(addressOfIdentity)]) rows.set(address, { address, present: false });
  for (const { identity, ...rest } of agents) {
    const address = addressOfIdentity(identity);
    if (rest.present || !released.includes(address)) rows.set(address, { address, ...rest });
  }
  return [...rows.values()];
}

function describe({ revision, now, negotiation, held = [] }: Status, rows: readonly Row[], format: SlotFormat): string {
  const standing = revision === 0 ? "No plan is committed yet." : `Revision ${revision} stands.`;
  const headline = [revision === undefined ? "The mediator has not reported a revision." : standing];
  if (now || (revision && format.timeline)) headline.push(`It is ${format.at(now ?? 0)}.`);
  if (negotiation !== undefined) headline.push("A negotiation is under way.");
  const presenceOf = ({ present, refused, silentMs }: Row) => {
    if (present || refused) return present ? "present" : "refused";
    return silentMs === undefined ? "not seen" : `gone for ${Math.round(silentMs / 1000)} s`;
  };
  const table = formatTable(rows, [
    left("agent", ({ address }) => address),
    left("state", presenceOf),
    right("revision", (row) => row.revision || undefined),
    left("note", ({ fault, inDoubt }) => (fault ? format.withDates(fault) : inDoubt ? "awaits a decision" : undefined)),
  ]);
  const waiting = held.flatMap((event) => [
    `An event of ${printable(event.address)} waits for entente approve. It would give:`,
    formatProposal(event, format),
  ]);
  return [headline.join(" "), table, ...waiting].join("\n\n");
}
