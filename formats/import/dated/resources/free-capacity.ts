import { cached } from "../../../../base/collections.ts";
import { clip, combine, type Period, type Profile, periodsOf } from "../../../../model/capacity/profile.ts";
import type { PooledResource } from "./pooled-resource.ts";

/** Units of a resource in `[from, to)`, in the time unit of the profiles. */
export interface Claim {
  readonly resource: PooledResource;
  readonly units: number;
  readonly from: number;
  readonly to: number;
}

/** What is left of each resource beside the work that cannot move. It is negative where that work overloads it. */
export class FreeCapacity {
  private readonly free = new Map<PooledResource, Profile>();

  constructor(private readonly capacityOf: (resource: PooledResource) => Profile) {}

  /** The fewest units that are free during the claim. */
  lowestIn({ resource, from, to }: Claim): number {
    return periodsOf(clip(this.of(resource), from, to)).reduce(
      (least, each) => (each.from < to && each.to > from ? Math.min(least, each.value) : least),
      Infinity,
    );
  }

  /** When the last of the periods ends in which the claim finds too little. */
  endOfShortageIn({ resource, units, from, to }: Claim): number {
    const isShort = (each: Period) => each.from < to && each.to > from && each.value < units;
    return periodsOf(this.of(resource)).findLast(isShort)?.to ?? from;
  }

  copy(): FreeCapacity {
    return new FreeCapacity((resource) => this.of(resource));
  }

  /** Takes all the claims, or none. Returns the resource that is too scarce, if one is. */
  tryToTake(claims: readonly Claim[]): PooledResource | undefined {
    const lacking = claims.find((claim) => this.lowestIn(claim) < claim.units)?.resource;
    if (lacking === undefined) this.take(claims);
    return lacking;
  }

  take(claims: readonly Claim[]): void {
    for (const { resource, units, from, to } of claims) {
      const use = to === Infinity ? [from, 0, units] : [from, 0, to - from, units, 0];
      const left = combine(this.of(resource), use, (free, taken) => Number((free - taken).toFixed(6)));
      this.free.set(resource, left);
    }
  }

  private of(resource: PooledResource): Profile {
    return cached(this.free, resource, () => this.capacityOf(resource));
  }
}
