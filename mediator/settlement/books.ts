// Turns a revision's charges and rebates into statements and accounts. It never pays out more than comes in.
import type { Charge, Statement } from "../../model/schedule/statement.ts";
import { addressOfIdentity } from "../../protocol/address.ts";
import type { SiteAccount } from "../../protocol/messages/settlement.ts";
import type { Rebates } from "./rebates.ts";

/** Amounts are whole multiples of one over this, so that their sums stay exact. */
const PARTS = 10_000;
/** Less than this much of a part is an error of floating point. */
const TOLERANCE = 1e-6;

export type Site = Pick<SiteAccount, "role" | "id">;
/** By address. */
export type Charges = ReadonlyMap<string, Charge>;

export interface Books {
  /** By address. */
  readonly statements: ReadonlyMap<string, Statement>;
  readonly accounts: SiteAccount[];
}

const rounded = (amount: number) => Math.round(amount * PARTS) / PARTS;

export function paymentOf({ othersCost, othersCostWithout }: Charge): number {
  return rounded(Math.max(0, othersCost - othersCostWithout));
}

export function incomeOf(charges: Charges): number {
  return rounded([...charges.values()].reduce((sum, charge) => sum + paymentOf(charge), 0));
}

/** The accounts after a revision in which nobody pays. */
export function carriedOver(accounts: readonly SiteAccount[]): SiteAccount[] {
  return accounts.map((account) => ({ ...account, pays: 0, receives: 0 }));
}

/** Each of the `sites` gets a statement, and an account if it has none. */
export function closeBooks(
  before: readonly SiteAccount[],
  sites: readonly Site[],
  charges: Charges,
  rebates: Rebates,
): Books {
  const income = incomeOf(charges);
  const claimed = [...rebates.values()].reduce((sum, { quantity, rate }) => sum + quantity * rate, 0);
  const covered = rounded(claimed) > income ? income / claimed : undefined;
  const accounts = new Map(carriedOver(before).map((account) => [addressOfIdentity(account), account]));
  const statements = new Map<string, Statement>();
  for (const site of sites) {
    const address = addressOfIdentity(site);
    const charge = charges.get(address);
    const rebate = site.role === "project" ? rebates.get(site.id) : undefined;
    const pays = charge ? paymentOf(charge) : 0;
    const claim = rebate ? rebate.quantity * rebate.rate : 0;
    const receives = Math.floor(claim * (covered ?? 1) * PARTS + TOLERANCE) / PARTS;
    const { paid, received } = accounts.get(address) ?? { paid: 0, received: 0 };
    const account = { paid: rounded(paid + pays), received: rounded(received + receives) };
    accounts.set(address, { ...site, pays, receives, ...account });
    const explained = rebate && claim > 0 ? { ...rebate, covered } : rebate;
    statements.set(address, { pays, receives, charge, rebate: explained, account });
  }
  return { statements, accounts: [...accounts.values()] };
}
