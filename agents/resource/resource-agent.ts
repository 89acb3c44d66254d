import { type Profile, periodsOf, subtract } from "../../model/profile.ts";
import type { Resource } from "../../model/resource.ts";
import { slotRange } from "../../model/text.ts";
import { prepareResource } from "../../protocol/commitment.ts";
import { Refusal } from "../../protocol/exchange.ts";
import { quote } from "../../protocol/negotiation.ts";
import type { Runtime } from "../runtime.ts";
import { Party } from "../two-phase.ts";

/** What each project holds of a resource. */
export type Ledger = readonly { readonly project: string; readonly profile: Profile }[];

/** The owner of one shared resource. It alone can commit the capacity, and it never overbooks, whoever asks. */
export async function runResourceAgent(
  runtime: Runtime,
  resource: Resource,
  onCommit: (ledger: Ledger) => void,
): Promise<void> {
  const { responder } = runtime;
  const party = new Party<Ledger>(responder, onCommit);

  responder.answer(quote, () => ({ capacity: resource.capacity, price: resource.price }));

  responder.answer(prepareResource, ({ revision, bookings }, { conversationId }) => {
    const left = bookings.reduce((free, { profile }) => subtract(free, profile), resource.capacity);
    const overbooked = periodsOf(left).find(({ value }) => value < 0);
    if (overbooked !== undefined)
      throw new Refusal(`the bookings exceed the capacity in ${slotRange(overbooked.from, overbooked.to)}`);
    party.prepare(revision, conversationId, bookings);
    return {};
  });

  await runtime.join({ role: "resource", id: resource.id });
}
