// Running work gets its capacity before any bid. If it no longer fits, some of it has to restart.
import type { Envelope } from "../../model/envelope.ts";
import { isNeverNegative, NOTHING, type Profile, subtract } from "../../model/profile.ts";
import { addressOf } from "../../protocol/address.ts";
import type { Manager } from "../../protocol/contract-net.ts";
import { PeerError } from "../../protocol/interaction.ts";
import { type Introduction, makeRoom } from "../../protocol/opening.ts";

type Capacities = ReadonlyMap<string, Profile>;

function without(free: Capacities, envelope: Envelope): Capacities | undefined {
  const left = new Map(free);
  for (const { resource, profile } of envelope) left.set(resource, subtract(left.get(resource) ?? NOTHING, profile));
  return [...left.values()].every(isNeverNegative) ? left : undefined;
}

/**
 * Returns the introductions, changed so that all fixed work fits. The project that caused the event gives way first.
 */
export async function fitFixedWork(
  manager: Manager,
  capacities: Capacities,
  introductions: ReadonlyMap<string, Introduction>,
  causeAddress: string | undefined,
): Promise<Map<string, Introduction>> {
  const result = new Map(introductions);
  const fixedOf = (id: string) => result.get(id)?.fixed ?? [];
  const holders = [...result.keys()].filter((id) => fixedOf(id).length > 0);
  const ask = async (id: string, free?: Envelope) =>
    void result.set(id, await manager.ask(addressOf("project", id), makeRoom, { free }));
  if (holders.reduce<Capacities | undefined>((free, id) => free && without(free, fixedOf(id)), capacities))
    return result;

  // Firm contracts for unstarted work are given up before any running work is.
  await Promise.all(holders.map((id) => ask(id)));
  let free = capacities;
  const isCause = (id: string) => addressOf("project", id) === causeAddress;
  const colliding = holders.filter((id) => {
    const left = isCause(id) ? undefined : without(free, fixedOf(id));
    free = left ?? free;
    return left === undefined;
  });
  for (const id of colliding.sort((a, b) => Number(isCause(a)) - Number(isCause(b)))) {
    await ask(
      id,
      fixedOf(id).map(({ resource }) => ({ resource, profile: free.get(resource) ?? NOTHING })),
    );
    const left = without(free, fixedOf(id));
    if (left === undefined)
      throw new PeerError(addressOf("project", id), "keeps more running work than there is room for");
    free = left;
  }
  return result;
}
