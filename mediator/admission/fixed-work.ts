// Running work gets its capacity before any bid. If it no longer fits, some of it has to restart.
import type { Envelope } from "../../model/capacity/envelope.ts";
import { addressOf } from "../../protocol/address.ts";
import { type Introduction, makeRoom } from "../../protocol/messages/opening.ts";
import type { Manager } from "../../protocol/roles/contract-net.ts";
import { PeerError } from "../../protocol/roles/interaction.ts";
import type { AttemptOpening } from "./attempt-opening.ts";
import type { FreeCapacity } from "./free-capacity.ts";

/**
 * Returns the introductions, changed so that all fixed work fits. Firm contracts give way first, then work that is only
 * assumed to be running, then reported work. Within each of the last two, the project that caused the event goes first,
 * and then one that enters the plan.
 */
export async function fitFixedWork(
  manager: Manager,
  capacity: FreeCapacity,
  introductions: ReadonlyMap<string, Introduction>,
  opening: AttemptOpening,
  reportedUse: () => Promise<ReadonlyMap<string, Envelope>>,
): Promise<Map<string, Introduction>> {
  const result = new Map(introductions);
  const fixedOf = (id: string) => result.get(id)?.fixed ?? [];
  const holders = [...result.keys()].filter((id) => fixedOf(id).length > 0);
  const allFits = () => !capacity.without(...holders.map(fixedOf)).isOverbooked();
  const ask = async (id: string, free?: Envelope) =>
    void result.set(id, await manager.ask(addressOf("project", id), makeRoom, { free }));
  if (allFits()) return result;
  await Promise.all(holders.map((id) => ask(id)));
  if (allFits()) return result;

  const isCause = (id: string) => addressOf("project", id) === opening.cause?.address;
  const rankOf = (id: string) => Number(opening.mayHaveNews(addressOf("project", id))) + Number(isCause(id));
  const causeLast = holders.toSorted((a, b) => rankOf(a) - rankOf(b));
  const reported = await reportedUse();
  let free = capacity;
  const reserved = new Map<string, Envelope>();
  for (const id of causeLast) {
    reserved.set(id, free.within(reported.get(id) ?? []));
    free = free.without(reserved.get(id) ?? []);
  }
  /** Keeps all of the project's fixed work, if that fits. */
  const keeps = (id: string) => {
    const left = free.with(reserved.get(id) ?? []).without(fixedOf(id));
    if (!left.isOverbooked()) free = left;
    return !left.isOverbooked();
  };
  for (const id of causeLast.filter((id) => isCause(id) || !keeps(id))) {
    await ask(id, free.with(reserved.get(id) ?? []).offerFor(fixedOf(id)));
    if (!keeps(id)) throw new PeerError(addressOf("project", id), "keeps more running work than there is room for");
  }
  return result;
}
