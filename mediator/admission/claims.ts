// What a site without an event says must agree with the record. Otherwise its word alone could move the work of others.
import { quote } from "../../base/text.ts";
import { type Envelope, profileIn } from "../../model/capacity/envelope.ts";
import { combine, fromSlot, isNeverNegative, type Profile, subtract } from "../../model/capacity/profile.ts";
import { addressOf } from "../../protocol/address.ts";
import type { Introduction } from "../../protocol/messages/opening.ts";
import { PeerError } from "../../protocol/roles/interaction.ts";
import type { ProjectCommitment } from "../commit/record.ts";
import type { AttemptOpening } from "./attempt-opening.ts";

/** The site is left out at once, and named to the operator. */
export class DisagreementError extends PeerError {
  constructor(address: string, what: string) {
    super(address, `disagrees with the record: ${what}`);
  }
}

export function isSameFrom(slot: number, first: Profile, second: Profile): boolean {
  return String(fromSlot(subtract(first, second), slot)) === "0";
}

export function requireRecordedCapacity(opening: AttemptOpening, id: string, capacity: Profile, parts: number): void {
  const { record, now } = opening;
  const address = addressOf("resource", id);
  const known = record.resources.find((each) => each.id === id);
  if (known?.capacity === undefined || opening.mayHaveNews(address)) return;
  if (parts !== (known.parts ?? parts) || !isSameFrom(Math.max(now, record.now), capacity, known.capacity))
    throw new DisagreementError(address, "it quotes another capacity, and has reported no change");
}

/** Checks any answer of a project in the opening of an attempt. Throws `DisagreementError`. */
export function requireRecordedWork(opening: AttemptOpening, address: string, answer: object): object {
  const { record, now } = opening;
  const own = record.projects.find(({ id }) => addressOf("project", id) === address);
  // Once the clock goes back, work that was past is open again.
  if (own === undefined || opening.mayHaveNews(address) || now < record.now) return answer;
  const said = answer as Partial<Introduction> & { introduction?: Introduction; use?: Envelope };
  const { fixed = [], pinned = [], settled, handOvers } = said.introduction ?? said;
  // The pinned work of a project without a place is only a wish.
  for (const envelope of [fixed, said.use ?? [], own.finish === null ? [] : pinned]) {
    const taken = envelope.find(({ resource, profile }) => !isFreeFor(own, resource, profile, opening));
    if (taken !== undefined)
      throw new DisagreementError(address, `it claims a part of ${quote(taken.resource)} that it does not hold`);
  }
  const isFollowed = record.projects.some(({ after }) => after.includes(own.id));
  if (isFollowed && (settled?.finish ?? 0) > (own.finish ?? Infinity))
    throw new DisagreementError(address, "it finishes later, and has reported no change");
  const late = handOvers?.fixed.find(({ id, time }) =>
    own.handOvers?.given.some((given) => given.id === id && time.slot > given.time.slot),
  );
  if (late !== undefined)
    throw new DisagreementError(address, `its hand-over ${quote(late.id)} is later, and it has reported no change`);
  return answer;
}

/** Whether the record books this much for the project, or for nobody else. */
function isFreeFor(own: ProjectCommitment, resource: string, claim: Profile, { record, now }: AttemptOpening): boolean {
  const { capacity } = record.resources.find(({ id }) => id === resource) ?? {};
  const others = record.projects.filter((each) => each !== own).map(({ envelope }) => profileIn(envelope, resource));
  // A rebuilt record has no capacity. Then only the slots in which nobody else has the resource are known to be free.
  const left = capacity
    ? others.reduce(subtract, capacity)
    : others.reduce((rest, use) => combine(rest, use, (units, used) => (used > 0 ? 0 : units)), claim);
  return isNeverNegative(fromSlot(subtract(combine(left, profileIn(own.envelope, resource), Math.max), claim), now));
}
