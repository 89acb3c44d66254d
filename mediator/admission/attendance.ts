import { SystemError } from "../../base/errors.ts";
import { orderByPrecedence } from "../../base/precedence.ts";
import { quote } from "../../base/text.ts";
import { fromSlot } from "../../model/capacity/profile.ts";
import { addressOf } from "../../protocol/address.ts";
import type { Agenda } from "../../protocol/messages/negotiation.ts";
import type { Introduction } from "../../protocol/messages/opening.ts";
import { type PeerError, refusalCodeOf } from "../../protocol/roles/interaction.ts";
import type { MarketRecord, ProjectCommitment } from "../commit/record.ts";
import { leadersIn, missingHandOver, unsafeGiversOf } from "../hand-overs/admission.ts";
import { DisagreementError } from "./claims.ts";
import { followsRejected, rejectedAmong } from "./project-roles.ts";

/** Why a site is left out: a fault of its own agent, or a text that may name other projects. */
export type Exclusion = PeerError | string;

/**
 * Who takes part in one attempt. An excluded project keeps the commitment that the record has for it. An excluded
 * resource keeps its bookings, so the projects that still need it are excluded too.
 */
export class Attendance {
  readonly projects: readonly string[];
  readonly resources: readonly string[];
  /** The addresses that the operator has revoked. */
  readonly released: readonly string[];
  private readonly commitments: ReadonlyMap<string, ProjectCommitment>;
  /** The reason for each exclusion, by id. */
  private readonly leftOut = new Map<string, string>();
  readonly excludedResources = new Map<string, string>();
  /** The sites that are excluded for a fault of their own agent, by address. One that is absent has no error. */
  readonly atFault = new Map<string, PeerError | undefined>();
  /** The addresses of the sites that have accepted the record as the base of this attempt. */
  readonly witnesses = new Set<string>();

  constructor(
    private readonly agenda: Agenda,
    record: MarketRecord,
  ) {
    const { open, settings, now, cause, admit } = agenda;
    this.released = (cause === undefined ? open?.released : record.released) ?? [];
    const admitsAll = open === undefined || settings !== undefined || (now === undefined && cause === undefined);
    const inMarket = (
      role: "project" | "resource",
      named: readonly string[],
      recorded: readonly { id: string; agreedIn: number }[],
    ) => {
      const members = recorded.flatMap(({ id, agreedIn }) => (agreedIn > 0 ? id : []));
      const admitted = named.filter(
        (id) => members.includes(id) || (admit?.includes(addressOf(role, id)) ?? admitsAll),
      );
      return [...new Set([...admitted, ...members])].filter((id) => !open?.released.includes(addressOf(role, id)));
    };
    this.resources = inMarket("resource", agenda.resources, record.resources);
    this.projects = inMarket("project", agenda.projects, record.projects);
    this.commitments = new Map(
      record.projects.flatMap((each) => (this.projects.includes(each.id) ? [[each.id, each]] : [])),
    );
    for (const id of this.projects) {
      const absent = !agenda.projects.includes(id) || agenda.absent?.includes(id);
      if (absent) this.leftOut.set(id, this.noteAbsence(addressOf("project", id)));
    }
    for (const id of this.resources)
      if (!agenda.resources.includes(id)) this.excludedResources.set(id, this.noteAbsence(addressOf("resource", id)));
  }

  private noteAbsence(address: string): string {
    this.atFault.set(address, undefined);
    return `${address} is not there`;
  }

  /** The faults of the sites whose word is against the record. */
  disagreements(): PeerError[] {
    return [...this.atFault.values()].flatMap((error) =>
      error && (error instanceof DisagreementError || refusalCodeOf(error) === "record-behind") ? error : [],
    );
  }

  /** The resources that have not been excluded so far. */
  expectedResources(): string[] {
    return this.resources.filter((id) => !this.excludedResources.has(id));
  }

  /** Excludes a project or a resource. Only a standing market can continue without one; otherwise this throws. */
  excludeAddress(address: string, exclusion: Exclusion): void {
    const reason = typeof exclusion === "string" ? exclusion : exclusion.message;
    if (this.agenda.open === undefined) throw new SystemError(reason);
    if (typeof exclusion === "string") this.atFault.delete(address);
    else this.atFault.set(address, exclusion);
    for (const id of this.projects) if (addressOf("project", id) === address) this.leftOut.set(id, reason);
    for (const id of this.resources) if (addressOf("resource", id) === address) this.excludedResources.set(id, reason);
  }

  /** The projects that have not been excluded so far. */
  expected(): string[] {
    return this.projects.filter((id) => !this.leftOut.has(id));
  }

  private exclude(id: string, reason: string): void {
    this.excludeAddress(addressOf("project", id), reason);
  }

  /**
   * Splits the projects into participants and excluded ones. A project is also excluded if a precedence between it and
   * another project could not otherwise be kept.
   */
  finalise(
    introductions: ReadonlyMap<string, Introduction>,
    now: number,
  ): {
    participants: Map<string, Introduction>;
    excludedProjects: ProjectCommitment[];
  } {
    const bids = (id: string) => introductions.has(id) && !this.leftOut.has(id);
    const predecessorsOf = (id: string) => introductions.get(id)?.after ?? [];
    const isRevoked = (id: string) => this.released.includes(addressOf("project", id));
    const endsNoLater = (id: string) => {
      const { settled, fixed } = introductions.get(id) ?? {};
      // Fixed work on a shared resource may yet lose its place in this attempt.
      const finish = fixed?.length === 0 ? settled?.finish : undefined;
      return settled?.withdrawn || (finish ?? Infinity) <= (this.commitments.get(id)?.finish ?? -1);
    };
    // A rejected project's successor without a value can be neither scheduled nor rejected. It would block every
    // revision.
    const rejected = this.agenda.open === undefined ? new Set() : rejectedAmong(introductions);
    for (const id of this.expected()) {
      const predecessor = leadersIn(introductions.get(id)).find((each) => rejected.has(each));
      if (predecessor !== undefined && !rejected.has(id)) this.exclude(id, followsRejected(id, predecessor));
    }
    for (let count = -1; count < this.leftOut.size; ) {
      count = this.leftOut.size;
      for (const id of this.leftOut.keys()) {
        const commitment = this.commitments.get(id);
        if (commitment?.finish == null) continue;
        const leaders = commitment.after.filter((each) => !endsNoLater(each));
        for (const predecessor of [
          ...leaders,
          ...unsafeGiversOf(commitment, introductions, this.agenda.cause?.address),
        ].filter(bids))
          this.exclude(predecessor, `project ${quote(predecessor)} is followed by ${quote(id)}, which takes no part`);
      }
      for (const id of this.expected()) {
        const missing = leadersIn(introductions.get(id), isRevoked).find(
          (predecessor) => !bids(predecessor) && !isKnownToEnd(this.commitments.get(predecessor)),
        );
        if (missing !== undefined)
          this.exclude(id, `project ${quote(id)} follows ${quote(missing)}, which has no place in the plan`);
        const reason = missingHandOver(
          id,
          (each) => (bids(each) ? introductions.get(each) : undefined),
          this.commitments,
          isRevoked,
        );
        if (reason !== undefined) this.exclude(id, reason);
      }
      const ordering = orderByPrecedence(this.expected(), (id) => predecessorsOf(id).filter(bids));
      const cycle = "cycle" in ordering ? ordering.cycle : [];
      for (const id of cycle)
        this.exclude(id, `these projects follow each other in a cycle: ${cycle.map(quote).join(", ")}`);
    }
    return {
      participants: new Map([...introductions].filter(([id]) => bids(id))),
      excludedProjects: [...this.leftOut].map(([id, leftOut]) => {
        const commitment = this.commitments.get(id) ?? {
          id,
          agreedIn: 0,
          finish: null,
          delayCost: 0,
          envelope: [],
          after: [],
        };
        const envelope = commitment.envelope
          .filter(({ resource }) => this.resources.includes(resource))
          .map(({ resource, profile }) => ({ resource, profile: fromSlot(profile, now) }));
        return { ...commitment, envelope, leftOut };
      }),
    };
  }
}

/** Whether its followers can be scheduled without it. */
function isKnownToEnd(commitment: ProjectCommitment | undefined): boolean {
  return commitment !== undefined && (commitment.finish !== null || commitment.withdrawn === true);
}
