// The units that move, during one pass of rebuilding in bands.

import { addEnvelopes, type Envelope, profileIn } from "../../../../model/capacity/envelope.ts";
import { combine, subtract } from "../../../../model/capacity/profile.ts";
import { type Allocation, sharesOf } from "../../../allocation.ts";
import type { BiddingProject } from "../../../problem.ts";
import type { Fleets } from "../../../units/fleets.ts";

export class BandUnits {
  private readonly placed = new Map<BiddingProject, Envelope>();

  constructor(
    private readonly empty: Allocation,
    public fleets: Fleets,
  ) {}

  /** The offer is what is free beside the work that the project has placed. */
  narrow(project: BiddingProject, offer: Envelope): Envelope {
    const placed = this.placed.get(project) ?? [];
    return this.fleets
      .narrow(project.id, addEnvelopes(offer, placed))
      .map(({ resource, profile }) => ({ resource, profile: subtract(profile, profileIn(placed, resource)) }));
  }

  /** Whether there are units for it. Pinned work stays reserved until the project has made its `whole` bid. */
  add(project: BiddingProject, added: Envelope, whole: Envelope | undefined): boolean {
    const placed = addEnvelopes(this.placed.get(project) ?? [], added);
    this.placed.set(project, placed);
    const reserved = sharesOf(project, this.empty.heldBy(project)).map(({ resource, profile }) => ({
      resource,
      profile: combine(profile, profileIn(placed, resource), Math.max),
    }));
    const fleets = this.fleets.with(project.id, whole ?? reserved);
    this.fleets = fleets ?? this.fleets;
    return fleets !== undefined;
  }
}
