import { SystemError } from "../../model/errors.ts";
import { orderByPrecedence } from "../../model/precedence.ts";
import { fromSlot } from "../../model/profile.ts";
import { quote } from "../../model/text.ts";
import { addressOf } from "../../protocol/address.ts";
import type { Agenda } from "../../protocol/negotiation.ts";
import type { Introduction } from "../../protocol/opening.ts";
import type { MarketRecord, ProjectCommitment } from "../commit/record.ts";
import { followsRejected, rejectedAmong } from "./project-roles.ts";

/** Who takes part in one attempt. A project that does not is a bystander, and keeps what the record says it holds. */
export class Attendance {
  readonly projects: readonly string[];
  readonly resources: readonly string[];
  private readonly commitments: ReadonlyMap<string, ProjectCommitment>;
  /** The reason, by project. */
  private readonly leftOut = new Map<string, string>();

  constructor(
    private readonly agenda: Agenda,
    record: MarketRecord,
  ) {
    const staying = (role: "project" | "resource", ids: readonly string[]) =>
      [...new Set(ids)].filter((id) => !agenda.open?.released.includes(addressOf(role, id)));
    this.resources = staying("resource", [...agenda.resources, ...record.resources]);
    this.projects = staying("project", [...agenda.projects, ...record.projects.map(({ id }) => id)]);
    this.commitments = new Map(
      record.projects.flatMap((each) => (this.projects.includes(each.id) ? [[each.id, each]] : [])),
    );
    for (const id of this.projects) {
      const absent = !agenda.projects.includes(id) || agenda.absent?.includes(id);
      if (absent) this.leftOut.set(id, `${addressOf("project", id)} is not there`);
    }
  }

  /** The projects that have not been left out so far. */
  expected(): string[] {
    return this.projects.filter((id) => !this.leftOut.has(id));
  }

  /** Only an open market goes on without a project. */
  leaveOut(id: string, reason: string): void {
    if (this.agenda.open === undefined) throw new SystemError(reason);
    this.leftOut.set(id, reason);
  }

  /** Also leaves out those whose order with other projects could not be kept otherwise. */
  finalise(
    introductions: ReadonlyMap<string, Introduction>,
    now: number,
  ): {
    participants: Map<string, Introduction>;
    excludedProjects: ProjectCommitment[];
  } {
    const bids = (id: string) => introductions.has(id) && !this.leftOut.has(id);
    const predecessorsOf = (id: string) => introductions.get(id)?.after ?? [];
    // Such a follower can be neither placed nor rejected, and would bar every revision for the others.
    const rejected = this.agenda.open === undefined ? new Set() : rejectedAmong(introductions);
    for (const id of this.expected()) {
      const predecessor = predecessorsOf(id).find((each) => rejected.has(each));
      if (predecessor !== undefined && !rejected.has(id)) this.leaveOut(id, followsRejected(id, predecessor));
    }
    for (let count = -1; count < this.leftOut.size; ) {
      count = this.leftOut.size;
      for (const id of this.leftOut.keys()) {
        const { finish = null, after = [] } = this.commitments.get(id) ?? {};
        for (const predecessor of finish === null ? [] : after.filter(bids))
          this.leaveOut(predecessor, `project ${quote(predecessor)} is followed by ${quote(id)}, which takes no part`);
      }
      for (const id of this.expected()) {
        const missing = predecessorsOf(id).find(
          (predecessor) => !bids(predecessor) && this.commitments.get(predecessor)?.finish == null,
        );
        if (missing !== undefined)
          this.leaveOut(id, `project ${quote(id)} follows ${quote(missing)}, which has no place in the plan`);
      }
      const ordering = orderByPrecedence(this.expected(), (id) => predecessorsOf(id).filter(bids));
      const cycle = "cycle" in ordering ? ordering.cycle : [];
      for (const id of cycle)
        this.leaveOut(id, `these projects follow each other in a cycle: ${cycle.map(quote).join(", ")}`);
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
        const envelope = commitment.envelope.map(({ resource, profile }) => ({
          resource,
          profile: fromSlot(profile, now),
        }));
        return { ...commitment, envelope, leftOut };
      }),
    };
  }
}
