// A settlement, for a terminal.

import { formatAmount } from "../../model/schedule/statement.ts";
import type { SiteAccount } from "../../protocol/messages/settlement.ts";
import { formatTable, left, right } from "./table.ts";

/** The sums of all revisions are shown once they differ from the amounts of the latest. */
export function formatAccounts(accounts: readonly SiteAccount[]): string {
  const hasPast = accounts.some(({ pays, receives, paid, received }) => pays !== paid || receives !== received);
  const column = (title: string, field: "pays" | "receives" | "paid" | "received") =>
    right(title, (row: SiteAccount) => formatAmount(row[field]));
  const table = formatTable(accounts, [
    left("settlement", ({ role, id }) => (role === "project" ? id : `${id} (resource)`)),
    column("pays", "pays"),
    column("receives", "receives"),
    ...(hasPast ? [column("paid in all", "paid"), column("received in all", "received")] : []),
  ]);
  const paid = accounts.reduce((sum, each) => sum + each.paid, 0);
  const received = accounts.reduce((sum, each) => sum + each.received, 0);
  const [income, outgo, rest] = [paid, received, Math.max(0, paid - received)].map(formatAmount);
  return `${table}\n\nIn all, ${income} is paid and ${outgo} returned. The market keeps ${rest}.`;
}
