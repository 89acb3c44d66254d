import { randomUUID } from "node:crypto";
import { Command } from "commander";
import { printable } from "../../../base/text.ts";
import type { ConnectionFlags } from "../../../deploy/folder/connection-config.ts";
import { jsonOf } from "../../../deploy/folder/settings.ts";
import { asOperator } from "../../../deploy/operator/as-operator.ts";
import type { Members } from "../../../deploy/setup/roster.ts";
import { isSiteFolder } from "../../../deploy/site/site-notes.ts";
import type { SlotFormat } from "../../../model/time/slots/slot-format.ts";
import { askDirector, requestStatus } from "../../../monitor/operator.ts";
import { addressOfIdentity, DIRECTOR, MEDIATOR } from "../../../protocol/address.ts";
import type { Condition, Status } from "../../../protocol/messages/directory.ts";
import { accounts } from "../../../protocol/messages/settlement.ts";
import { addConnectionOptions } from "../../options/connection.ts";
import { marketFormatOf } from "../../options/operator.ts";
import { formatAccounts } from "../../output/accounts.ts";
import { formatProposal } from "../../output/outcome.ts";
import { formatSiteStatus } from "../../output/site-status.ts";
import { formatTable } from "../../output/table.ts";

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
      process.stdout.write(
        isSiteFolder(flags.dir)
          ? formatSiteStatus(flags.dir, flags.json)
          : await (flags.accounts ? marketAccounts(flags) : marketStatus(flags)),
      );
    });
  return addConnectionOptions(command);
}

function marketStatus(flags: StatusFlags): Promise<string> {
  return asOperator(flags, 0, async (runtime, roster) => {
    const status = await requestStatus(runtime, runtime.timing.timeoutMs);
    const agents = rowsOf(status, roster);
    return flags.json ? jsonOf({ version: 1, ...status, agents }) : describe(status, agents, marketFormatOf(flags));
  });
}

async function marketAccounts(flags: StatusFlags): Promise<string> {
  const answer = await asOperator(flags, 0, (runtime) =>
    askDirector(runtime, accounts, {}, `accounts-${randomUUID()}`),
  );
  if (flags.json) return jsonOf({ version: 1, ...answer });
  return answer.accounts.length === 0
    ? "Nothing has been settled. entente negotiate --settle starts the accounts.\n"
    : `The accounts as of revision ${answer.revision}:\n\n${formatAccounts(answer.accounts)}\n`;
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
  const headline = [
    revision === undefined
      ? "The mediator has not reported a revision."
      : revision === 0
        ? "No plan is committed yet."
        : `Revision ${revision} stands.`,
    ...(now || (revision && format.timeline) ? [`It is ${format.at(now ?? 0)}.`] : []),
    ...(negotiation === undefined ? [] : ["A negotiation is under way."]),
  ];
  const presenceOf = ({ present, refused, silentMs }: Row) => {
    if (present || refused) return present ? "present" : "refused";
    return silentMs === undefined ? "not seen" : `gone for ${Math.round(silentMs / 1000)} s`;
  };
  const table = formatTable(rows, [
    { title: "agent", align: "left", cell: ({ address }) => address },
    { title: "state", align: "left", cell: presenceOf },
    { title: "revision", align: "right", cell: (row) => row.revision || undefined },
    {
      title: "note",
      align: "left",
      cell: ({ fault, inDoubt }) => (fault ? format.withDates(fault) : inDoubt ? "awaits a decision" : undefined),
    },
  ]);
  const waiting = held.flatMap((event) => [
    `An event of ${printable(event.address)} waits for entente approve. It would give:`,
    formatProposal(event, format),
  ]);
  return `${[headline.join(" "), table, ...waiting].join("\n\n")}\n`;
}
