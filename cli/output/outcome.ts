// What the operator is shown of a negotiation in a standing market.

import { counted, printable } from "../../base/text.ts";
import { jsonOf } from "../../deploy/folder/settings.ts";
import type { SlotFormat } from "../../model/time/slots/slot-format.ts";
import type { Outcome, Proposal, Settings } from "../../protocol/messages/negotiation.ts";
import { requireCommitted } from "../../run/outcome.ts";
import { formatAccounts } from "./accounts.ts";
import { describeFigures, describeTables } from "./mechanism-results.ts";
import { type Column, formatTable } from "./table.ts";
import { formatNumber, warn } from "./terminal.ts";

type Committed = Extract<Outcome, { status: "committed" }>;
type Place = Committed["projects"][number];

interface Options {
  readonly json?: boolean;
  readonly settings?: Settings;
  readonly howToApprove: string;
}

/** Throws unless it is committed or a preview. The error's class gives the exit status. */
export function printOutcome(outcome: Outcome, format: SlotFormat, { json, settings, howToApprove }: Options): void {
  const print = (text: () => string) => process.stdout.write(json ? jsonOf({ version: 1, ...outcome }) : `${text()}\n`);
  for (const { leftOut, finish } of "projects" in outcome ? outcome.projects : []) {
    const effect = finish === null ? "has no place in this revision" : "keeps what it held";
    if (leftOut !== undefined) warn(printable(`${format.withDates(leftOut)}; it ${effect}`));
  }
  if (outcome.status === "previewed") {
    print(() => `This is a preview, and nothing is committed.\n\n${formatProposal(outcome, format)}`);
    return;
  }
  if (outcome.status === "held") print(() => `${formatProposal(outcome, format)}\n\n${howToApprove}`);
  const dated = "reason" in outcome ? { ...outcome, reason: format.withDates(outcome.reason) } : outcome;
  const committed = requireCommitted(dated, settings);
  for (const address of committed.untold) warn(printable(`${address} has agreed, and will commit once it is back`));
  for (const note of committed.notes ?? []) warn(printable(note));
  print(() => formatRevision(committed, format));
}

/** The operator sees finishes and the weight of the moves. Which activities move is each site's own matter. */
export function formatProposal({ projects }: Proposal, format: SlotFormat): string {
  return formatTable(projects, [
    { title: "project", align: "left", cell: ({ id }) => id },
    { title: "so far", align: "right", cell: ({ before }) => (before === null ? "none" : format.finish(before)) },
    ...placeColumns(format),
    {
      title: "change",
      align: "right",
      cell: ({ before, finish }) => (before === null || finish === null ? "" : describeShift(finish - before, format)),
    },
    { title: "disruption", align: "right", cell: ({ disruption }) => disruption },
    { title: "note", align: "left", cell: (row) => (row.needsApproval ? "needs approval" : noteOn(row)) },
  ]);
}

export function describeShift(slots: number, format: SlotFormat): string {
  return slots === 0 ? "none" : `${format.length(Math.abs(slots))} ${slots > 0 ? "later" : "earlier"}`;
}

function formatRevision(committed: Committed, format: SlotFormat): string {
  const { revision, now, rounds, projects, accounts } = committed;
  const table = formatTable(projects, [
    { title: "project", align: "left", cell: ({ id }) => id },
    ...placeColumns(format),
    { title: "note", align: "left", cell: noteOn },
  ]);
  const when = now > 0 ? format.withDates(` in slot ${now}`) : "";
  const headline = `Revision ${revision} is committed${when}, after ${counted(rounds, "round")}.`;
  return [
    headline,
    table,
    accounts && formatAccounts(accounts),
    ...describeTables(committed),
    describeFigures(committed).join("   "),
  ]
    .filter(Boolean)
    .join("\n\n");
}

const noteOn = ({ leftOut }: Place) => leftOut && "took no part";

function placeColumns(format: SlotFormat): Column<Place>[] {
  return [
    {
      title: "finish",
      align: "right",
      cell: ({ finish, leftOut }) => (finish === null ? (leftOut ? "none" : "rejected") : format.finish(finish)),
    },
    {
      title: "delay cost",
      align: "right",
      cell: ({ finish, delayCost }) => (finish === null ? "" : formatNumber(delayCost)),
    },
  ];
}
