import { defined } from "../base/defined.ts";
import { SystemError } from "../base/errors.ts";
import { orderByPrecedence } from "../base/precedence.ts";
import { quote } from "../base/text.ts";
import type { Envelope } from "../model/capacity/envelope.ts";
import type { Profile } from "../model/capacity/profile.ts";
import type { HandOverName, HandOverTime } from "../model/plan/hand-over-time.ts";
import type { GivenTimes } from "../protocol/values.ts";
import type { ProjectCommitment } from "./commit/record.ts";
import type { Fleets } from "./units/fleets.ts";

/** The resources and projects of one attempt: all that the mediator knows before any bid. */
export interface AllocationProblem {
  /** The current slot. No capacity is for sale before it. */
  readonly now: number;
  readonly resources: readonly SharedResource[];
  readonly projects: readonly BiddingProject[];
  readonly settledProjects: readonly SettledProject[];
  /** The projects that do not take part. They keep their commitments. */
  readonly excludedProjects: readonly ProjectCommitment[];
  /** The units that move, with the fixed work. Undefined if none does. */
  readonly fleets?: Fleets;
}

export interface SharedResource {
  readonly index: number;
  readonly id: string;
  readonly address: string;
  /** The capacity that projects can bid for. */
  readonly capacity: Profile;
  /** The rest of the capacity, held by excluded projects and fixed work. */
  readonly held: Profile;
  readonly price: number;
  /** The part of `capacity` that does not exist. See `withExtendedCapacity`. */
  readonly lent?: Profile;
}

/** A project that takes part in the commit but does not bid: it has no work left to schedule, or is rejected. */
export interface SettledProject {
  readonly id: string;
  readonly address: string;
  readonly finish: number | null;
  readonly delayCost: number;
  readonly fixed: Envelope;
  readonly withdrawn?: boolean;
  /** The times of its hand-overs, if it has any. */
  readonly given?: GivenTimes;
  /** The projects that it still follows, if its work is fixed and has not begun. */
  readonly after?: readonly string[];
  /** The reason, if this attempt rejects it. */
  readonly rejection?: string;
}

/** A project with work to schedule. */
export interface BiddingProject {
  readonly index: number;
  readonly id: string;
  readonly address: string;
  /** The resources that it can use. */
  readonly resources: readonly SharedResource[];
  /** What its pinned work needs of each of them. */
  readonly pinned: readonly Profile[];
  /** What its running work and its firm contracts take. */
  readonly fixed: Envelope;
  /** Whether any of its remaining work has a committed start. */
  readonly placed: boolean;
  /** The ids of all projects that must finish before it starts. */
  readonly after: readonly string[];
  /** The last finish of those among them that do not bid. */
  readonly earliest: number;
  /** Its predecessors and successors among the bidding projects. */
  readonly predecessors: BiddingProject[];
  readonly successors: BiddingProject[];
  /** Undefined for a project without any. */
  handOvers?: ProjectHandOvers;
  readonly value: number | undefined;
  /** Whether it must be scheduled. A project can be rejected only if it and all its successors have a value. */
  required: boolean;
}

/** One project awaits one hand-over. The opening of the attempt fills in the times. */
export interface HandOverLink extends HandOverName {
  /** Undefined if the negotiation cannot change the time. */
  readonly giver: BiddingProject | undefined;
  readonly receiver: BiddingProject;
  /** Its fixed time, or else its earliest. Undefined if the giver has withdrawn before it. */
  earliest?: HandOverTime;
  /** After this time a required receiver cannot keep its hard constraints. */
  latest?: HandOverTime;
  /** After this time the receiver is delayed. */
  wanted?: HandOverTime;
  /** After this time some of the receiver's work misses its early dates. */
  harmless?: HandOverTime;
}

export interface ProjectHandOvers {
  readonly awaited: HandOverLink[];
  readonly given: HandOverLink[];
  /** Those of its hand-overs whose times are fixed. */
  readonly fixed: GivenTimes;
  /** The times by which projects that take no part need its others. */
  readonly promised: GivenTimes;
  /** Its givers that do not also wait for it, directly or through others. They bid before it. */
  readonly earlierGivers: BiddingProject[];
}

/** The projects that bid before this one: its predecessors, and its givers that do not also wait for it. */
export function leadersOf({ predecessors, handOvers }: BiddingProject): readonly BiddingProject[] {
  return handOvers === undefined ? predecessors : [...predecessors, ...handOvers.earlierGivers];
}

/** Keeps the given order, but moves each project behind its leaders. Missing leaders are added. */
export function inPrecedenceOrder(projects: readonly BiddingProject[]): BiddingProject[] {
  const ordering = orderByPrecedence(projects, leadersOf);
  if ("order" in ordering) return ordering.order;
  throw new SystemError(
    `these projects follow each other in a cycle: ${ordering.cycle.map(({ id }) => quote(id)).join(", ")}`,
  );
}

/** Picks the project's resources from profiles that are listed by resource index. */
export function envelopeFor(project: BiddingProject, profiles: readonly Profile[]): Envelope {
  return project.resources.map(({ id, index }) => ({
    resource: id,
    profile: defined(profiles[index], "a resource's profile"),
  }));
}
