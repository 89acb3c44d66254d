import { type Profile, periodsOf, subtract } from "../../model/profile.ts";
import type { Resource } from "../../model/resource.ts";
import { slotRange } from "../../model/text.ts";
import { prepareResource } from "../../protocol/commitment.ts";
import { Refusal } from "../../protocol/exchange.ts";
import { quote } from "../../protocol/negotiation.ts";
import { join } from "../membership.ts";
import type { Runtime } from "../runtime.ts";
import { Party, type Storage } from "../two-phase.ts";

/** What each project holds of a resource. */
export type Ledger = readonly { readonly project: string; readonly profile: Profile }[];

/** The owner of one shared resource. It alone can commit the capacity, and it never overbooks, whoever asks. */
export async function runResourceAgent(
  runtime: Runtime,
  resource: Resource,
  storage: Storage<Ledger>,
  edition?: string,
): Promise<void> {
  const { responder } = runtime;
  const party = new Party(runtime, storage);

  const excessOf = (ledger: Ledger) => {
    const left = ledger.reduce((free, { profile }) => subtract(free, profile), resource.capacity);
    const period = periodsOf(left).find(({ value }) => value < 0);
    return period && `the bookings exceed the capacity in ${slotRange(period.from, period.to)}`;
  };
  const standing = excessOf(storage.load().committed?.part ?? []);
  if (standing !== undefined) runtime.log.warn({}, `the capacity has changed, and ${standing}; negotiate again`);

  responder.answer(quote, () => ({ capacity: resource.capacity, price: resource.price, edition }));

  responder.answer(prepareResource, ({ base, bookings }) => {
    party.prepare(base, () => {
      const excess = excessOf(bookings);
      if (excess !== undefined) throw new Refusal(excess);
      return bookings;
    });
    return {};
  });

  await join(runtime, { role: "resource", id: resource.id }, party);
}
