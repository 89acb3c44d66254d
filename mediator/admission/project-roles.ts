import { InfeasibleError } from "../../model/errors.ts";
import { quote } from "../../model/text.ts";
import { addressOf } from "../../protocol/address.ts";
import type { Introduction } from "../../protocol/opening.ts";
import { LEADER_REJECTED } from "../allocation.ts";
import type { ProjectCommitment } from "../commit/record.ts";
import { type Buyer, leadersFirst, type Market, type Onlooker, type Seller } from "../parties.ts";

/** Those that are rejected for good, and their followers that have a value. One that has withdrawn holds nobody up. */
export function rejectedAmong(introductions: ReadonlyMap<string, Introduction>): Set<string> {
  const rejected = new Set<string>();
  for (const [id, { settled }] of introductions) if (settled?.finish === null && !settled.withdrawn) rejected.add(id);
  for (const leader of rejected) {
    for (const [id, { after, value, settled }] of introductions)
      if (settled === undefined && value !== undefined && after.includes(leader)) rejected.add(id);
  }
  return rejected;
}

export function followsRejected(id: string, leader: string): string {
  return `project ${quote(id)} follows ${quote(leader)}, which is rejected`;
}

/** Sorts the projects that take part into those with work to place, and the others. */
export function seatParties(
  introductions: ReadonlyMap<string, Introduction>,
  sellers: readonly Seller[],
  bystanders: readonly ProjectCommitment[],
): Pick<Market, "buyers" | "onlookers"> {
  const onlookers = new Map<string, Onlooker>();
  for (const [id, { settled, fixed }] of introductions)
    if (settled !== undefined) onlookers.set(id, { ...settled, id, fixed, address: addressOf("project", id) });
  const rejected = rejectedAmong(introductions);
  for (const [id, { after, value }] of introductions) {
    const leader = after.find((each) => rejected.has(each));
    if (leader === undefined || onlookers.has(id)) continue;
    if (value === undefined) throw new InfeasibleError(followsRejected(id, leader));
    const address = addressOf("project", id);
    onlookers.set(id, { id, address, finish: null, delayCost: 0, fixed: [], rejection: LEADER_REJECTED });
  }

  const others = [...bystanders, ...onlookers.values()];
  const buyers = [...introductions]
    .filter(([id]) => !onlookers.has(id))
    .map(
      ([id, { pinned, fixed, after, value, placed = false }], index): Buyer => ({
        ...{ index, id, value, after, fixed, placed, required: value === undefined, leaders: [], followers: [] },
        address: addressOf("project", id),
        sellers: pinned.flatMap(({ resource }) => sellers.find((seller) => seller.id === resource) ?? []),
        pinned: pinned.map(({ profile }) => profile),
        earliest: Math.max(0, ...others.filter((each) => after.includes(each.id)).map(({ finish }) => finish ?? 0)),
      }),
    );
  const byId = new Map(buyers.map((buyer) => [buyer.id, buyer]));
  for (const buyer of buyers) {
    buyer.leaders.push(...buyer.after.flatMap((id) => byId.get(id) ?? []));
    for (const leader of buyer.leaders) leader.followers.push(buyer);
  }
  for (const buyer of leadersFirst(buyers).reverse())
    buyer.required ||= buyer.followers.some(({ required }) => required);
  return { buyers, onlookers: [...onlookers.values()] };
}
