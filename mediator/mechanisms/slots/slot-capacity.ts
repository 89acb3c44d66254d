import { defined } from "../../../base/defined.ts";
import { type Envelope, profileIn } from "../../../model/capacity/envelope.ts";
import { add, fromSlot, isNeverNegative, NOTHING, type Profile, subtract } from "../../../model/capacity/profile.ts";
import type { Lot } from "../../../protocol/mechanisms/slots.ts";
import type { AllocationProblem, BiddingProject } from "../../problem.ts";

/** A bid for one activity, with what the mediator needs to break ties. */
export interface ActivityBid extends Lot {
  readonly project: BiddingProject;
  readonly release: number;
  /** Its place among the project's lots. */
  readonly position: number;
}

/** Highest price first. Ties go to the shorter activity, the earlier project, the first project, the first activity. */
export function byRank(a: ActivityBid, b: ActivityBid): number {
  return (
    b.price - a.price ||
    a.duration - b.duration ||
    a.release - b.release ||
    a.project.index - b.project.index ||
    a.position - b.position
  );
}

/** The unsold capacity from the current slot on, and what each project has bought. */
export class SlotCapacity {
  slot = 0;
  private free: Map<string, Profile>;
  private readonly bought: Map<string, Profile>[];
  private finishes: number[] = [];

  constructor({ resources, projects }: AllocationProblem) {
    this.free = new Map(resources.map(({ id, capacity }) => [id, capacity]));
    this.bought = projects.map(() => new Map());
  }

  moveTo(slot: number): void {
    this.slot = slot;
    for (const [id, profile] of this.free) this.free.set(id, fromSlot(profile, slot));
    this.finishes = this.finishes.filter((finish) => finish > slot);
  }

  offerTo({ resources, index }: BiddingProject): { slot: number; free: Envelope } {
    const free = resources.map(({ id }) => {
      const own = fromSlot(this.bought[index]?.get(id) ?? NOTHING, this.slot);
      return { resource: id, profile: add(this.free.get(id) ?? NOTHING, own) };
    });
    return { slot: this.slot, free };
  }

  /** Takes the bids by rank, and returns each that fits beside the earlier ones. Nothing is sold yet. */
  select<Each extends ActivityBid>(entries: readonly Each[]): Each[] {
    let free = this.free;
    return entries.toSorted(byRank).filter((entry) => {
      const left = this.without(free, entry);
      free = left ?? free;
      return left !== undefined;
    });
  }

  fits(entry: ActivityBid): boolean {
    return this.without(this.free, entry) !== undefined;
  }

  /** The bid must be one that `select` returned. */
  sell(entry: ActivityBid): void {
    const bought = defined(this.bought[entry.project.index], "a project's purchases");
    this.free = defined(this.without(this.free, entry), "room for a selected bid");
    for (const { resource, units } of entry.demands)
      bought.set(resource, add(bought.get(resource) ?? NOTHING, this.useOf(entry, units)));
    this.finishes.push(this.slot + entry.duration);
  }

  /** The slots until running work, or one of these provisional winners, gives capacity back. */
  delayUntilRelease(winners: readonly ActivityBid[]): number {
    return Math.min(...this.finishes.map((finish) => finish - this.slot), ...winners.map(({ duration }) => duration));
  }

  /** Whether the envelope stays within what the project has bought. */
  covers({ resources, index }: BiddingProject, envelope: Envelope): boolean {
    return resources.every(({ id }) =>
      isNeverNegative(subtract(this.bought[index]?.get(id) ?? NOTHING, profileIn(envelope, id))),
    );
  }

  private without(free: ReadonlyMap<string, Profile>, entry: ActivityBid): Map<string, Profile> | undefined {
    const left = new Map(free);
    for (const { resource, units } of entry.demands) {
      const profile = subtract(left.get(resource) ?? NOTHING, this.useOf(entry, units));
      if (!isNeverNegative(profile)) return undefined;
      left.set(resource, profile);
    }
    return left;
  }

  private useOf({ duration }: ActivityBid, units: number): Profile {
    return [this.slot, 0, duration, units, 0];
  }
}
