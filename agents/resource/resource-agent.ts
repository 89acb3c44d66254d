import { type Amendment, amendedCapacity, amendmentOf } from "../../model/amendment.ts";
import { type CapacityEvent, RepeatedEvent } from "../../model/event.ts";
import { fromSlot, type Profile, periodsOf, subtract } from "../../model/profile.ts";
import type { Resource } from "../../model/resource.ts";
import { quote as quoted, slotRange } from "../../model/text.ts";
import { Attempts } from "../../protocol/attempts.ts";
import { prepareResource } from "../../protocol/commitment.ts";
import { Refusal } from "../../protocol/interaction.ts";
import { quote } from "../../protocol/opening.ts";
import { CommitParticipant, type Storage } from "../runtime/commit-participant.ts";
import { EventStager, type Journal } from "../runtime/event-stager.ts";
import { join } from "../runtime/membership.ts";
import type { Runtime } from "../runtime/runtime.ts";

/** What each project holds of a resource, from the slot of the revision on. */
type Ledger = readonly { readonly project: string; readonly profile: Profile }[];

export interface ResourceDescription {
  readonly resource: Resource;
  readonly edition?: string;
}

/** A resource's part of a revision. */
export interface ResourceState {
  readonly ledger: Ledger;
  /** The capacity changes that have not yet expired. */
  readonly amendments: readonly Amendment[];
  readonly journal: Journal;
  readonly digest: string;
}

type ResourceStager = EventStager<CapacityEvent, ResourceDescription>;

/** A mechanism's handlers in the resource agent. `current` gives the resource with its capacity in the open attempt. */
export type Supplier = (attempts: Attempts, current: () => Resource) => void;

/** The agent of one shared resource. Only it can change or commit the capacity, and it refuses any overbooking. */
export async function runResourceAgent(
  runtime: Runtime,
  description: ResourceDescription,
  suppliers: readonly Supplier[],
  storage: Storage<ResourceState>,
): Promise<ResourceStager> {
  const { responder } = runtime;
  const participant = new CommitParticipant(runtime, storage);
  const stager: ResourceStager = new EventStager(description, () => participant.committed);
  const attempts = new Attempts(responder);
  const attempt = attempts.keep<{ resource: Resource; state: Omit<ResourceState, "ledger"> }>();
  for (const supplier of suppliers) supplier(attempts, () => attempt.get().resource);

  const amend = (now: number, event: CapacityEvent | undefined, isRepeat: boolean) => {
    const { resource } = stager.description;
    const amendments = (participant.committed?.amendments ?? []).filter(({ to = Infinity }) => to > now);
    if (event === undefined) return amendments;
    const amended = [...amendments, amendmentOf(event, resource, now)];
    const difference = subtract(amendedCapacity(resource, amended), amendedCapacity(resource, amendments));
    if (event.change === undefined ? String(difference) === "0" : isRepeat) throw new RepeatedEvent();
    return amended;
  };

  responder.answer(quote, ({ base, now, cause }, { conversationId }) => {
    attempts.open(conversationId, base.open);
    participant.applyDecision(base);
    const { resource } = attempt.begin(() => {
      const { result: amendments, journal } = stager.open(cause, now, (event, isRepeat) => amend(now, event, isRepeat));
      const capacity = fromSlot(amendedCapacity(stager.description.resource, amendments), now);
      return {
        resource: { ...stager.description.resource, capacity },
        state: { amendments, journal, digest: stager.digest },
      };
    });
    const { capacity, price, scale } = resource;
    return { capacity, price, edition: stager.description.edition, parts: scale > 1 ? scale : undefined };
  });

  responder.answer(prepareResource, ({ base, bookings }, { conversationId }) => {
    participant.prepare(base, () => {
      attempts.require(conversationId);
      const { resource, state } = attempt.get();
      requireRoom(resource, bookings);
      return { ...state, ledger: bookings };
    });
    return {};
  });

  await join(runtime, { role: "resource", id: description.resource.id }, participant);
  return stager;
}

function requireRoom({ capacity, allowed }: Resource, ledger: Ledger): void {
  const left = ledger.reduce((free, { profile }) => subtract(free, profile), capacity);
  const period = periodsOf(left).find(({ value }) => value < 0);
  if (period !== undefined)
    throw new Refusal(`the bookings exceed the capacity in ${slotRange(period.from, period.to)}`);
  const forbidden = ledger.find(
    ({ project, profile }) => profile.some(Boolean) && allowed?.includes(project) === false,
  );
  if (forbidden !== undefined) throw new Refusal(`project ${quoted(forbidden.project)} is not allowed to use it`);
}
