// The record of decisions, rebuilt from an older one and from what the sites hold. For each fact the latest attempt counts.
import { type Envelope, profileIn } from "../../model/capacity/envelope.ts";
import { endOf, NOTHING } from "../../model/capacity/profile.ts";
import { addressOf } from "../../protocol/address.ts";
import type { Holding, Holdings } from "../../protocol/messages/recovery.ts";
import type { SiteAccount } from "../../protocol/messages/settlement.ts";
import { isSameFrom } from "../admission/claims.ts";
import { carriedOver } from "../settlement/books.ts";
import type { MarketRecord, ProjectCommitment, ResourceCommitment } from "./record.ts";
import type { Verdict } from "./testimony.ts";

/** What a site holds, or undefined if it could not say. */
export type HoldingsById = ReadonlyMap<string, Holdings | undefined>;

interface Evidence {
  readonly projects: HoldingsById;
  readonly resources: HoldingsById;
  /** The new attempts are numbered from here at least. */
  readonly leastAttempt: number;
}

/** Added to the highest known attempt, to pass any number that was used and is not known. */
const ATTEMPT_MARGIN = 1000;
/** A site's number beyond this is not believed, as it could use up all numbers. */
const MOST_LOST_ATTEMPTS = 1_000_000;

/** A site whose own state is behind gets an attempt that it cannot hold, and so finds itself stale. */
export function rebuildRecord(
  old: MarketRecord,
  { attempt, revision, now }: Verdict,
  evidence: Evidence,
): { record: MarketRecord; stale: string[] } {
  const all = [...evidence.projects.values(), ...evidence.resources.values()];
  const committed = all.flatMap((each) => each?.committed ?? []);
  const decided = new Set([
    ...committed.map(({ attempt }) => attempt),
    ...[...old.projects, ...old.resources].map(({ agreedIn }) => agreedIn),
  ]);
  /** A prepared part counts if anybody knows that its attempt was committed. */
  const heldBy = (site: Holdings | undefined) =>
    site?.prepared && decided.has(site.prepared.attempt) ? site.prepared : site?.committed;
  const least = Math.max(evidence.leastAttempt, old.open, attempt);
  const used = all.flatMap((each) => [each?.prepared?.attempt ?? 0, each?.opened ?? 0]);
  const highest = Math.max(old.open, attempt, ...used.filter((each) => each < least + MOST_LOST_ATTEMPTS));
  const open = Math.max(evidence.leastAttempt, highest + ATTEMPT_MARGIN);
  const wasRebuilt = old.negotiation === "";
  const unheld = open - 1;
  const stale: string[] = [];
  const ledgers = [...evidence.resources].flatMap(([resource, site]) => {
    const held = heldBy(site);
    return held?.ledger ? { resource, attempt: held.attempt, ledger: held.ledger } : [];
  });

  const projects = [...evidence.projects].flatMap(([id, site]): ProjectCommitment[] => {
    const recorded = old.projects.find((each) => each.id === id && each.agreedIn > 0);
    // The record has the last decision, so no site changes a booking. An earlier recovery may have missed this project.
    if (old.attempt === attempt && (recorded || !wasRebuilt)) {
      if (recorded === undefined) return [];
      const held = heldBy(site);
      if (site && held?.attempt !== recorded.agreedIn) stale.push(addressOf("project", id));
      const envelope = recorded.envelope.filter(({ resource }) => evidence.resources.has(resource));
      return [{ ...recorded, ...(wasRebuilt && held?.attempt === recorded.agreedIn && held.place), envelope }];
    }
    const bookedSince = (since: number) =>
      ledgers.flatMap(({ resource, attempt, ledger }) =>
        attempt >= since ? { resource, profile: ledger.find(({ project }) => project === id)?.profile ?? NOTHING } : [],
      );
    const matches = ({ attempt, place }: Holding) =>
      place?.envelope === undefined ||
      bookedSince(attempt).every(({ resource, profile }) =>
        isSameFrom(now, profile, profileIn(place.envelope ?? [], resource)),
      );
    // A project that was left out while in doubt may have prepared an attempt that nobody else remembers.
    const inDoubt = site?.prepared && site.prepared.attempt < attempt ? site.prepared : undefined;
    const own = [heldBy(site), inDoubt].find(
      (each) => each && each.attempt >= (recorded?.agreedIn ?? 0) && matches(each),
    );
    const known = own?.place ?? recorded;
    const booked = bookedSince(own?.attempt ?? (recorded ? old.attempt : 0));
    const envelope: Envelope = [
      ...(known?.envelope ?? []).filter(
        ({ resource }) => evidence.resources.has(resource) && !booked.some((each) => each.resource === resource),
      ),
      ...booked.filter(({ profile }) => profile.some(Boolean)),
    ];
    if (known === undefined && envelope.length === 0 && site?.committed === undefined) return [];
    const isStale = site !== undefined && own === undefined;
    if (isStale) stale.push(addressOf("project", id));
    const lastUse = Math.max(0, ...envelope.map(({ profile }) => endOf(profile)));
    const { finish, delayCost = 0, after = [], withdrawn } = known ?? { finish: lastUse };
    const agreedIn = own?.attempt ?? (isStale ? unheld : attempt);
    return [
      {
        id,
        agreedIn,
        envelope,
        finish: own || finish === null ? finish : Math.max(finish, lastUse),
        delayCost,
        after,
        withdrawn,
        handOvers: agreedIn === recorded?.agreedIn ? recorded.handOvers : known?.handOvers,
      },
    ];
  });

  const resources = [...evidence.resources].flatMap(([id, site]): ResourceCommitment[] => {
    const recorded = old.resources.find((each) => each.id === id);
    const held = heldBy(site);
    if (old.attempt === attempt && (recorded || !wasRebuilt)) {
      if (recorded && site && held?.attempt !== recorded.agreedIn) stale.push(addressOf("resource", id));
      return recorded ? [recorded] : [];
    }
    const isUsed = projects.some(({ envelope }) => envelope.some(({ resource }) => resource === id));
    if (held === undefined && recorded === undefined && !isUsed) return [];
    // A resource that has missed the latest attempt may have lost an outage, which nobody else can tell it.
    const isStale = site !== undefined && held?.attempt !== attempt;
    if (isStale) stale.push(addressOf("resource", id));
    return [{ id, agreedIn: isStale ? unheld : attempt, parts: recorded?.parts }];
  });

  const negotiation = old.attempt === attempt ? old.negotiation : "";
  const later = (["project", "resource"] as const).flatMap((role) =>
    [...evidence[`${role}s`]].flatMap(([id, site]) => {
      const held = heldBy(site);
      return held?.account && held.attempt > old.attempt ? { role, id, pays: 0, receives: 0, ...held.account } : [];
    }),
  );
  const accounts = later.length > 0 ? withAccounts(old.accounts ?? [], later) : old.accounts;
  return { record: { ...old, open, revision, attempt, negotiation, now, projects, resources, accounts }, stale };
}

function withAccounts(recorded: readonly SiteAccount[], later: readonly SiteAccount[]): SiteAccount[] {
  const isReplaced = ({ role, id }: SiteAccount) => later.some((each) => each.role === role && each.id === id);
  return [...carriedOver(recorded.filter((each) => !isReplaced(each))), ...later];
}
