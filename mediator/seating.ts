import { InfeasibleError } from "../model/errors.ts";
import { quote } from "../model/text.ts";
import { addressOf } from "../protocol/address.ts";
import type { Introduction } from "../protocol/opening.ts";
import { LEADER_REJECTED } from "./allocation.ts";
import { type Buyer, leadersFirst, type Market, type Onlooker, type Seller } from "./parties.ts";
import type { Standing } from "./record.ts";

/** Sorts the projects that take part into those with work to place, and the others. */
export function seatParties(
  introductions: ReadonlyMap<string, Introduction>,
  sellers: readonly Seller[],
  bystanders: readonly Standing[],
): Pick<Market, "buyers" | "onlookers"> {
  const onlookers = new Map<string, Onlooker>();
  for (const [id, { settled, fixed }] of introductions)
    if (settled !== undefined) onlookers.set(id, { ...settled, id, fixed, address: addressOf("project", id) });
  // Whoever follows a project that is rejected for good is rejected too. One that has withdrawn holds nobody up.
  for (const rejected of onlookers.values()) {
    if (rejected.finish !== null || rejected.withdrawn) continue;
    for (const [id, { after, value }] of introductions) {
      if (onlookers.has(id) || !after.includes(rejected.id)) continue;
      if (value === undefined)
        throw new InfeasibleError(`project ${quote(id)} follows ${quote(rejected.id)}, which is rejected`);
      onlookers.set(id, {
        id,
        address: addressOf("project", id),
        finish: null,
        delayCost: 0,
        fixed: [],
        rejection: LEADER_REJECTED,
      });
    }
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
