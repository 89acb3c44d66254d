// Which of the sites' holdings a recovery believes. No one site's word outweighs the record or another site.
import { quote } from "../../base/text.ts";
import { profileIn } from "../../model/capacity/envelope.ts";
import { NOTHING } from "../../model/capacity/profile.ts";
import { addressOf } from "../../protocol/address.ts";
import type { Holding, Holdings } from "../../protocol/messages/recovery.ts";
import { Refusal } from "../../protocol/roles/interaction.ts";
import { isSameFrom } from "../admission/claims.ts";
import type { MarketRecord } from "./record.ts";

export interface Testimony {
  readonly role: "project" | "resource";
  readonly id: string;
  /** Undefined if the site could not say. */
  readonly holdings: Holdings | undefined;
  /** That of its last heartbeat. An outside agent may tell no more. */
  readonly revision: number;
  readonly isMissing: boolean;
}

/** The last decision, and by address what each site says that goes beyond it. */
export interface Verdict extends Pick<MarketRecord, "attempt" | "revision" | "now"> {
  readonly dissent: ReadonlyMap<string, string>;
}

export const addressOfSite = ({ role, id }: Testimony) => addressOf(role, id);

const REMEDY = "Revoke the site that is wrong, or have its owner remove its state.json";

/** `isCurrent`: see `Recorder`. Throws `Refusal` where it is one word against another, and the record cannot decide. */
export function weighTestimony(old: MarketRecord, sites: readonly Testimony[], isCurrent: boolean): Verdict {
  const holders = sites.filter(({ holdings }) => holdings?.committed);
  const { attempt, now = old.now } = lastDecisionOf(old, sites, isCurrent) ?? onlyHolding(old, holders, sites) ?? old;
  const claimOf = (site: Testimony) =>
    site.holdings ? ((holdingOf(site, attempt) ?? site.holdings.committed)?.revision ?? 0) : site.revision;
  const isAhead = ({ holdings }: Testimony) =>
    (holdings?.committed?.attempt ?? 0) > attempt ||
    (holdings?.committed?.attempt === attempt && (holdings.committed.now ?? now) !== now);
  const [first = 0, second = old.revision > 0 ? 0 : first] = sites
    .flatMap((site) => (isAhead(site) ? [] : claimOf(site) || []))
    .sort((a, b) => b - a);
  // One site may be the only one that has heard of the last number. A number alone moves nothing.
  const agreed = Math.max(old.revision, second);
  const revision = first === agreed + 1 ? first : agreed;

  const dissent = new Map<string, string>();
  for (const site of sites.filter((each) => isAhead(each) || claimOf(each) > revision)) {
    const { revision = site.revision, now } = site.holdings?.committed ?? {};
    dissent.set(addressOfSite(site), `revision ${revision}${now === undefined ? "" : ` in slot ${now}`}`);
  }
  const missing = sites.filter(({ isMissing }) => isMissing).map(addressOfSite);
  const [[address, claim] = []] = dissent;
  if (address !== undefined && !isCurrent && missing.length > 0)
    throw new Refusal(
      `only ${address} holds ${claim}, and ${missing.join(", ")} did not answer. Start or revoke those, or revoke ${address}`,
    );
  if (attempt > old.attempt)
    requireSameBookings(
      sites.filter((site) => !isAhead(site)),
      attempt,
      now,
    );
  return { attempt, revision, now, dissent };
}

function holdingOf({ holdings }: Testimony, attempt: number): Holding | undefined {
  return [holdings?.committed, holdings?.prepared].find((each) => each?.attempt === attempt);
}

/** The latest attempt after the record's that one site has committed, and that another confirms. */
function lastDecisionOf(old: MarketRecord, sites: readonly Testimony[], isCurrent: boolean): Holding | undefined {
  const claims = sites
    .flatMap(({ holdings }) => holdings?.committed ?? [])
    .filter(({ attempt }) => attempt > old.attempt);
  const confirmed = claims.flatMap((claim) => {
    // A part that is only prepared confirms nothing that the record knows to be closed.
    const mayBeDecided = !isCurrent && claim.attempt >= old.open;
    const holdings = sites.flatMap((site) => {
      const held = holdingOf(site, claim.attempt);
      return held && (mayBeDecided || held === site.holdings?.committed) ? held : [];
    });
    // State of the first release has no slot.
    const alike = holdings.filter(({ now }) => now === undefined || now === claim.now);
    if (holdings.length === 2 && alike.length === 1 && claim.now !== undefined)
      throw disputeAmong(
        sites.filter((site) => holdingOf(site, claim.attempt)),
        "the current slot",
      );
    return alike.length > 1 ? claim : [];
  });
  return confirmed.sort((a, b) => b.attempt - a.attempt || (b.now ?? 0) - (a.now ?? 0))[0];
}

/** With no record and no two sites that agree, a site's word counts only if there is no other. */
function onlyHolding(
  old: MarketRecord,
  holders: readonly Testimony[],
  sites: readonly Testimony[],
): Holding | undefined {
  if (old.revision > 0) return undefined;
  if (holders.length > 1) throw disputeAmong(holders, "the last revision");
  return sites.some(({ isMissing }) => isMissing) ? undefined : holders[0]?.holdings?.committed;
}

/** A project and a resource that have agreed to one attempt hold the same bookings. */
function requireSameBookings(sites: readonly Testimony[], attempt: number, now: number): void {
  for (const resource of sites.filter(({ role }) => role === "resource")) {
    const { ledger } = holdingOf(resource, attempt) ?? {};
    for (const project of sites.filter(({ role }) => role === "project")) {
      const envelope = holdingOf(project, attempt)?.place?.envelope;
      const booked = ledger?.find((each) => each.project === project.id)?.profile ?? NOTHING;
      if (ledger && envelope && !isSameFrom(now, booked, profileIn(envelope, resource.id)))
        throw disputeAmong([project, resource], `what ${quote(project.id)} has booked`);
    }
  }
}

function disputeAmong(sites: readonly Testimony[], subject: string): Refusal {
  return new Refusal(
    `${sites.map(addressOfSite).join(" and ")} disagree about ${subject}, and no record can decide. ${REMEDY}`,
  );
}
