// Free capacity by resource, while the work that cannot move is taken out of it.
import type { Envelope } from "../../model/capacity/envelope.ts";
import { add, combine, isNeverNegative, NOTHING, type Profile, subtract } from "../../model/capacity/profile.ts";

export class FreeCapacity {
  constructor(private readonly profiles: ReadonlyMap<string, Profile>) {}

  of(resource: string): Profile {
    return this.profiles.get(resource) ?? NOTHING;
  }

  isOverbooked(): boolean {
    return ![...this.profiles.values()].every(isNeverNegative);
  }

  without(...envelopes: Envelope[]): FreeCapacity {
    return this.combined(envelopes.flat(), subtract);
  }

  with(envelope: Envelope): FreeCapacity {
    return this.combined(envelope, add);
  }

  /** As much of the envelope as is free. */
  within(envelope: Envelope): Envelope {
    return envelope.map(({ resource, profile }) => ({
      resource,
      profile: combine(profile, this.of(resource), Math.min),
    }));
  }

  /** What is free of the resources that the envelope names. */
  offerFor(envelope: Envelope): Envelope {
    return [...new Set(envelope.map(({ resource }) => resource))].map((resource) => ({
      resource,
      profile: combine(this.of(resource), NOTHING, Math.max),
    }));
  }

  private combined(envelope: Envelope, operation: (free: Profile, share: Profile) => Profile): FreeCapacity {
    const profiles = new Map(this.profiles);
    for (const { resource, profile } of envelope)
      profiles.set(resource, operation(profiles.get(resource) ?? NOTHING, profile));
    return new FreeCapacity(profiles);
  }
}
