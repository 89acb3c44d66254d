// What the operator is shown of a negotiation in a standing market.

import { counted, printable } from "../../base/text.ts";
import { formatDelayCost } from "../../model/schedule/costs.ts";
import type { SlotFormat } from "../../model/time/slots/slot-format.ts";
import type { Outcome, Proposal, Settings } from "../../protocol/messages/negotiation.ts";
import type { Committed } from "../../run/outcome.ts";
import { requireCommitted } from "../../run/outcome.ts";
import { warn } from "../../run/standard-error.ts";
import { formatAccounts } from "./accounts.ts";
import { describeFigures, describeTables } from "./mechanism-results.ts";
import { type Column, formatTable, left, right } from "./table.ts";
import { paragraphs, print, printJson } from "./terminal.ts";

type Place = Committed["projects"][number];

interface Options {
  readonly json?: boolean;
  readonly settings?: Settings;
  readonly howToApprove: string;
}

/** Throws unless it is committed or a preview. The error's class gives the exit status. */
export function printOutcome(outcome: Outcome, format: SlotFormat, { json, settings, howToApprove }: Options): void {
  const show = (text: () => string) => (json ? printJson(outcome) : print(text()));
  for (const { leftOut, finish } of "projects" in outcome ? outcome.projects : []) {
    const effect = finish === null ? "has no place in this revision" : "keeps what it held";
    if (leftOut !== undefined) warn(printable(`${format.withDates(leftOut)}; it ${effect}`));
  }
  if (outcome.status === "previewed") {
    show(() => `This is a preview, and nothing is committed.\n\n${formatProposal(outcome, format)}`);
    return;
  }
  if (outcome.status === "held") show(() => `${formatProposal(outcome, format)}\n\n${howToApprove}`);
  const dated = "reason" in outcome ? { ...outcome, reason: format.withDates(outcome.reason) } : outcome;
  const committed = requireCommitted(dated, settings);
  for (const address of committed.untold) warn(printable(`${address} has agreed, and will commit once it is back`));
  for (const note of committed.notes ?? []) warn(printable(note));
  show(() => formatRevision(committed, format));
}

/** The operator sees finishes and the weight of the moves. Which activities move is each site's own matter. */
export function formatProposal({ projects }: Proposal, format: SlotFormat): string {
  return formatTable(projects, [
    left("project", ({ id }) => id),
    right("so far", ({ before }) => (before === null ? "none" : format.finish(before))),
    ...placeColumns(format),
    right("change", ({ before, finish }) =>
      before === null || finish === null ? "" : describeShift(finish - before, format),
    ),
    right("disruption", ({ disruption }) => disruption),
    left("note", (row) => (row.needsApproval ? "needs approval" : noteOn(row))),
  ]);
}

export function describeShift(slots: number, format: SlotFormat): string {
  return slots === 0 ? "none" : `${format.length(Math.abs(slots))} ${slots > 0 ? "later" : "earlier"}`;
}

function formatRevision(committed: Committed, format: SlotFormat): string {
  const { revision, now, rounds, projects, accounts } = committed;
  const table = formatTable(projects, [left("project", ({ id }) => id), ...placeColumns(format), left("note", noteOn)]);
  const when = now > 0 ? format.withDates(` in slot ${now}`) : "";
  const headline = `Revision ${revision} is committed${when}, after ${counted(rounds, "round")}.`;
  const figures = describeFigures(committed, format.timeline !== undefined).join("   ");
  return paragraphs(headline, table, accounts && formatAccounts(accounts), ...describeTables(committed), figures);
}

const noteOn = ({ leftOut }: Place) => leftOut && "took no part";

function placeColumns(format: SlotFormat): Column<Place>[] {
  return [
    right("finish", ({ finish, leftOut }) =>
      finish === null ? (leftOut ? "none" : "rejected") : format.finish(finish),
    ),
    right("delay cost", ({ finish, delayCost }) =>
      finish === null ? "" : formatDelayCost(delayCost, format.calendar),
    ),
  ];
}
