// The resources' part in the opening of an attempt.
import { add, clip, combine, fromSlot, type Profile, peakOf } from "../../model/capacity/profile.ts";
import { addressOf } from "../../protocol/address.ts";
import { quote } from "../../protocol/messages/opening.ts";
import type { Manager } from "../../protocol/roles/contract-net.ts";
import { PeerError, Refusal } from "../../protocol/roles/interaction.ts";
import type { MarketRecord, ProjectCommitment, ResourceCommitment } from "../commit/record.ts";
import type { AttemptOpening } from "./attempt-opening.ts";
import type { Attendance } from "./attendance.ts";
import { requireRecordedCapacity } from "./claims.ts";
import { OwnFaultError } from "./quorum.ts";

export interface Quote {
  readonly id: string;
  readonly address: string;
  /** From the current slot on. */
  readonly capacity: Profile;
  /** With the past, as far as the record knows it. */
  readonly history: Profile;
  readonly price: number;
  readonly edition?: string;
  readonly parts: number;
  readonly units?: true;
}

/** A resource that refuses is excluded, unless the attempt is for its own event. */
export async function collectQuotes(
  manager: Manager,
  opening: AttemptOpening,
  attendance: Attendance,
): Promise<Quote[]> {
  const { record, now, cause } = opening;
  const quotes = await Promise.all(
    attendance.expectedResources().map(async (id) => {
      const address = addressOf("resource", id);
      const answer = await manager.request(address, quote, opening.fieldsFor(address));
      if (answer instanceof Refusal) {
        const error = PeerError.refused(address, "to quote", answer);
        if (address === cause?.address && answer.code !== "record-behind") throw new OwnFaultError(error.message);
        attendance.excludeAddress(address, error);
        return [];
      }
      attendance.witnesses.add(address);
      const { capacity, parts = 1 } = answer;
      requireRecordedCapacity(opening, id, capacity, parts);
      const known = record.resources.find((each) => each.id === id);
      const past = known?.capacity ? rescaled(known.capacity, known.parts ?? parts, parts) : [peakOf(capacity)];
      return { ...answer, id, address, parts, history: add(clip(past, 0, now), fromSlot(capacity, now)) };
    }),
  );
  return quotes.flat();
}

/** What the record says of each resource if the attempt is committed. */
export function resourceCommitmentsOf(
  quotes: readonly Quote[],
  attendance: Attendance,
  record: MarketRecord,
): ResourceCommitment[] {
  return attendance.resources.flatMap((id): ResourceCommitment[] => {
    const quoted = quotes.find((each) => each.id === id);
    if (quoted !== undefined) return [{ id, agreedIn: record.open, capacity: quoted.history, parts: quoted.parts }];
    const leftOut = attendance.excludedResources.get(id);
    return record.resources.flatMap((each) => (each.id === id ? { ...each, leftOut } : []));
  });
}

/** An excluded project's envelope, in the parts in which the resources now count. */
export function inQuotedParts(
  project: ProjectCommitment,
  quotes: readonly Quote[],
  record: MarketRecord,
): ProjectCommitment {
  const envelope = project.envelope.map(({ resource, profile }) => {
    const [before, now] = [record.resources, quotes].map((list) => list.find(({ id }) => id === resource)?.parts);
    return { resource, profile: before && now ? rescaled(profile, before, now) : profile };
  });
  return { ...project, envelope };
}

function rescaled(profile: Profile, fromParts: number, toParts: number): Profile {
  return fromParts === toParts
    ? profile
    : combine(profile, profile, (units) => Math.ceil((units * toParts) / fromParts));
}
