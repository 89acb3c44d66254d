import { quote as quoted, slotRange } from "../../base/text.ts";
import { fromSlot, type Profile, periodsOf, subtract } from "../../model/capacity/profile.ts";
import { hasUnits } from "../../model/plan/moves.ts";
import type { Resource } from "../../model/plan/resource.ts";
import type { CapacityEvent, Confirmation } from "../../model/progress/event.ts";
import { type Settlement, type Statement, withReasons } from "../../model/schedule/statement.ts";
import type { Calendar } from "../../model/time/calendar/calendar.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import { MEDIATOR } from "../../protocol/address.ts";
import { prepareResource } from "../../protocol/messages/commitment.ts";
import { quote } from "../../protocol/messages/opening.ts";
import { recordedCapacity } from "../../protocol/messages/recovery.ts";
import { statement } from "../../protocol/messages/settlement.ts";
import { assignUnits, locateUnits } from "../../protocol/messages/units.ts";
import { Attempts } from "../../protocol/roles/attempts.ts";
import { Refusal } from "../../protocol/roles/interaction.ts";
import { CommitParticipant, STALE, type Storage } from "../runtime/commit-participant.ts";
import { EventStager, type StoredInput } from "../runtime/event-stager.ts";
import { join } from "../runtime/membership.ts";
import type { Runtime } from "../runtime/runtime.ts";
import {
  type CapacityState,
  capacityStateAfter,
  type RecordedCapacity,
  resourceWith,
  withRecorded,
} from "./capacity-state.ts";
import { UnitPlan } from "./units/unit-plan.ts";
import { NO_UNIT_STATE, type UnitState } from "./units/unit-state.ts";

/** What each project holds of a resource, from the slot of the revision on. */
type Ledger = readonly { readonly project: string; readonly profile: Profile }[];

export interface ResourceDescription {
  readonly resource: Resource;
  readonly edition?: string;
  readonly calendar?: Calendar;
}

/** A resource's part of a revision. */
export interface ResourceState extends StoredInput<ResourceDescription>, CapacityState {
  readonly now?: number;
  readonly ledger: Ledger;
  /** If its units have names, or move. */
  readonly units?: UnitState;
  /** In a market that settles, once one of its events has caused a revision. */
  readonly settlement?: Settlement;
}

export type ResourceEvent = CapacityEvent | Confirmation<ResourceDescription>;
export type ResourceStager = EventStager<ResourceEvent, ResourceDescription, ResourceState>;

interface Attempt {
  /** With its capacity in this attempt. */
  readonly resource: Resource;
  /** The same with the capacity of the past. */
  readonly amended: Resource;
  readonly edition: string | undefined;
  readonly state: Omit<ResourceState, "ledger">;
  statement?: Statement;
}

/** A mechanism's handlers in the resource agent. `current` gives the resource with its capacity in the open attempt. */
export type Supplier = (attempts: Attempts, current: () => Resource) => void;

/** The agent of one shared resource. Only it can change or commit the capacity, and it refuses any overbooking. */
export async function runResourceAgent(
  runtime: Runtime,
  description: ResourceDescription,
  suppliers: readonly Supplier[],
  storage: Storage<ResourceState>,
): Promise<ResourceStager> {
  const { responder, initiator, address } = runtime;
  const participant: CommitParticipant<ResourceState> = new CommitParticipant(
    runtime,
    storage,
    ({ now, ledger, settlement }) => ({ now, ledger: [...ledger], account: settlement?.account }),
    () => (participant.committed?.unconfirmed ? STALE : stager.fault),
  );
  const stager: ResourceStager = new EventStager(description, {
    committed: () => participant.committed,
    needsConfirmation: () => participant.isStale || participant.committed?.unconfirmed !== undefined,
    digestedPartOf: ({ resource, edition }) => ({ resource, edition }),
    shownOf: ({ amendments, ledger, units, settlement }) => [amendments, ledger, units, settlement],
  });
  const attempts = new Attempts(responder);
  const attempt = attempts.keep<Attempt>();
  for (const supplier of suppliers) supplier(attempts, () => attempt.get().resource);

  const begin = (now: number, cause: string | undefined, recorded?: RecordedCapacity): Attempt => {
    const { result, input } = stager.open(cause, now, ({ resource, edition }, event, isRepeat) => {
      const before = { amendments: [], ...participant.committed };
      const state = capacityStateAfter(
        resource,
        recorded ? withRecorded(before, recorded, resource) : before,
        now,
        event,
        isRepeat,
      );
      if (recorded && state.unconfirmed === undefined && event?.kind !== "confirm") throw new Refusal(STALE);
      const amended = resourceWith(resource, state);
      return { resource: { ...resource, capacity: fromSlot(amended.capacity, now) }, amended, edition, state };
    });
    return { ...result, state: { ...result.state, ...input, now } };
  };

  responder.answer(quote, ({ base, now, cause }, { conversationId }) => {
    attempts.open(conversationId, base.open);
    participant.accept(base);
    const quoteWith = (recorded?: RecordedCapacity) => {
      attempts.require(conversationId);
      const { resource, edition } = attempt.begin(() => begin(now, cause, recorded));
      const { capacity, price, scale } = resource;
      return { capacity, price, edition, parts: scale > 1 ? scale : undefined, units: hasUnits(resource) || undefined };
    };
    if (!participant.isStale) return quoteWith();
    const recorded = initiator.ask(MEDIATOR, recordedCapacity, {}, { conversationId: `capacity-${address}` });
    return recorded.then(quoteWith);
  });

  const unitPlan = attempts.keep<UnitPlan>();
  attempts.onRequest(locateUnits, ({ projects }) => {
    const { amended, state } = attempt.get();
    const before = participant.committed?.units ?? NO_UNIT_STATE;
    const { fleet } = unitPlan.begin(() => new UnitPlan(amended, before, projects, state.now ?? 0));
    return { fleet: fleet && { moveTime: fleet.moveTime, moveCost: fleet.moveCost, groups: fleet.groups } };
  });
  attempts.onRequest(assignUnits, (order) => ({ projects: unitPlan.get().assign(order) }));
  attempts.onRequest(statement, (own) => {
    attempt.get().statement = own;
    return {};
  });

  responder.answer(prepareResource, ({ base, preview, bookings }, { conversationId }) => {
    const check = () => {
      attempts.require(conversationId);
      const { resource, state, statement: own } = attempt.get();
      requireRoom(resource, bookings);
      const units = hasUnits(resource) ? unitPlan.get().state : undefined;
      return {
        ...state,
        ledger: bookings,
        units,
        settlement: own && withReasons(own, new SlotFormat(description.calendar)),
      };
    };
    if (preview) stager.previewed = check();
    else participant.prepare(base, () => stager.requireWanted(check()));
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
