import { add, NOTHING, type Profile } from "./profile.ts";

/** Units of shared resources in each slot: what a project uses, or what is free. */
export type Envelope = readonly Share[];

interface Share {
  readonly resource: string;
  readonly profile: Profile;
}

export function profileIn(envelope: Envelope, resource: string): Profile {
  return envelope.find((share) => share.resource === resource)?.profile ?? NOTHING;
}

export function addEnvelopes(first: Envelope, second: Envelope): Envelope {
  return [...new Set([...first, ...second].map(({ resource }) => resource))].map((resource) => ({
    resource,
    profile: add(profileIn(first, resource), profileIn(second, resource)),
  }));
}
