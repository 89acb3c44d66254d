// The work of the next days becomes fixed work, as far as it fits. So every mechanism leaves it in place.

import { defined } from "../../base/defined.ts";
import { orderByPrecedence } from "../../base/precedence.ts";
import { addEnvelopes } from "../../model/capacity/envelope.ts";
import { addressOf } from "../../protocol/address.ts";
import { freeze, type Introduction } from "../../protocol/messages/opening.ts";
import type { Manager } from "../../protocol/roles/contract-net.ts";
import { ifUnderstood } from "../../protocol/roles/initiator.ts";
import { PeerError } from "../../protocol/roles/interaction.ts";
import type { ProjectCommitment } from "../commit/record.ts";
import type { UnitAdmission } from "../units/admission.ts";
import type { FreeCapacity } from "./free-capacity.ts";

export interface FreezeWindow {
  /** The first slot after it, if this project has one. */
  endFor(address: string): number | undefined;
  /** False once no feasible plan was found with it. Moving its work is then only very costly. */
  readonly isBinding: boolean;
}

/** Returns the introductions with the frozen work. The project that caused the event gets what the others leave. */
export async function freezeWork(
  manager: Manager,
  { endFor, isBinding }: FreezeWindow,
  capacity: FreeCapacity,
  introductions: ReadonlyMap<string, Introduction>,
  excluded: readonly ProjectCommitment[],
  causeAddress: string | undefined,
  units: UnitAdmission | undefined,
): Promise<Map<string, Introduction>> {
  const result = new Map(introductions);
  const introductionOf = (id: string) => defined(result.get(id), "a participant's introduction");
  const isCause = (id: string) => Number(addressOf("project", id) === causeAddress);
  const ids = [...result.keys()].sort((a, b) => isCause(a) - isCause(b));
  const ordering = orderByPrecedence(ids, (id) => introductionOf(id).after.filter((each) => result.has(each)));
  let free = capacity.without(...[...result.values()].map(({ fixed }) => fixed));

  for (const id of "order" in ordering ? ordering.order : []) {
    const { placed, fixed, pinned, after } = introductionOf(id);
    const address = addressOf("project", id);
    const until = endFor(address);
    if (!placed || until === undefined) continue;
    const finishes = after.map((each) => result.get(each)?.settled ?? excluded.find((other) => other.id === each));
    const notBefore = finishes.includes(undefined)
      ? undefined
      : Math.max(0, ...finishes.map((each) => each?.finish ?? 0));
    // Pinned work cannot move at all, so it comes before frozen work.
    const othersPinned = ids.flatMap((each) => (each === id ? [] : introductionOf(each).pinned));
    const left = free
      .with(fixed)
      .without(free.within(othersPinned))
      .offerFor([...pinned, ...fixed]);
    const others = [...result].flatMap(([each, { fixed, pinned }]) =>
      each === id || !units ? [] : [[each, addEnvelopes(fixed, pinned)] as const],
    );
    const offer = units?.narrow(id, left, others) ?? left;
    const answer = await ifUnderstood(
      manager.ask(address, freeze, { until, notBefore, free: isBinding ? offer : undefined }),
    );
    if (answer === undefined) continue;
    free = free.with(fixed).without(answer.fixed);
    if (free.isOverbooked()) throw new PeerError(address, "freezes more work than there is room for");
    units?.take(id, answer.fixed);
    result.set(id, answer);
  }
  return result;
}
