import { type Profile, periodsOf, subtract } from "../../model/profile.ts";
import type { Resource } from "../../model/resource.ts";
import { slotRange } from "../../model/text.ts";
import { Attempts } from "../../protocol/attempts.ts";
import { prepareResource } from "../../protocol/commitment.ts";
import { Refusal } from "../../protocol/exchange.ts";
import { quote } from "../../protocol/negotiation.ts";
import { join } from "../membership.ts";
import type { Runtime } from "../runtime.ts";
import { Party, type Storage } from "../two-phase.ts";

/** What each project holds of a resource. */
export type Ledger = readonly { readonly project: string; readonly profile: Profile }[];

/** A mechanism's part in the resource agent, where it has one. */
export type Supplier = (attempts: Attempts, resource: Resource) => void;

/** The owner of one shared resource. It alone can commit the capacity, and it never overbooks, whoever asks. */
export async function runResourceAgent(
  runtime: Runtime,
  resource: Resource,
  suppliers: readonly Supplier[],
  storage: Storage<Ledger>,
  edition?: string,
): Promise<void> {
  const { responder } = runtime;
  const party = new Party(runtime, storage);
  const attempts = new Attempts(responder);
  for (const supplier of suppliers) supplier(attempts, resource);

  const excessOf = (ledger: Ledger) => {
    const left = ledger.reduce((free, { profile }) => subtract(free, profile), resource.capacity);
    const period = periodsOf(left).find(({ value }) => value < 0);
    return period && `the bookings exceed the capacity in ${slotRange(period.from, period.to)}`;
  };
  const standing = excessOf(storage.load().committed?.part ?? []);
  if (standing !== undefined) runtime.log.warn({}, `the capacity has changed, and ${standing}; negotiate again`);

  responder.answer(quote, ({ attempt }, { conversationId }) => {
    attempts.open(conversationId, attempt);
    return { capacity: resource.capacity, price: resource.price, edition };
  });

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
