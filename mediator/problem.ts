import type { Envelope } from "../model/envelope.ts";
import { SystemError } from "../model/errors.ts";
import { orderByPrecedence } from "../model/precedence.ts";
import { NOTHING, type Profile } from "../model/profile.ts";
import { quote } from "../model/text.ts";
import type { ProjectCommitment } from "./commit/record.ts";

/** The parties to one negotiation, as far as the mediator knows them. */
export interface AllocationProblem {
  /** The current slot. No capacity is for sale before it. */
  readonly now: number;
  readonly resources: readonly SharedResource[];
  readonly projects: readonly BiddingProject[];
  readonly settledProjects: readonly SettledProject[];
  /** The projects that take no part, and keep what they hold. */
  readonly excludedProjects: readonly ProjectCommitment[];
}

/** A shared resource. */
export interface SharedResource {
  readonly index: number;
  readonly id: string;
  readonly address: string;
  /** What is for sale, and what bystanders and fixed work hold beside it. */
  readonly capacity: Profile;
  readonly held: Profile;
  readonly price: number;
}

/** A project that is a party to the revision, and has nothing to bid for. */
export interface SettledProject {
  readonly id: string;
  readonly address: string;
  readonly finish: number | null;
  readonly delayCost: number;
  readonly fixed: Envelope;
  readonly withdrawn?: boolean;
  /** Given if this attempt rejects it. */
  readonly rejection?: string;
}

/** A project with work to place. */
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
  /** Whether any of its other work has a committed place. */
  readonly placed: boolean;
  /** The ids of all projects that must finish before it starts, and the last finish of those that are no buyers. */
  readonly after: readonly string[];
  readonly earliest: number;
  /** The buyers that must finish before it starts, and those that wait for it. */
  readonly predecessors: BiddingProject[];
  readonly successors: BiddingProject[];
  readonly value: number | undefined;
  /** False when it has a value, and so has every project that waits for it. */
  required: boolean;
}

/** The buyers in their order, with every leader, listed or not, pulled in front of its followers. */
export function inPrecedenceOrder(projects: readonly BiddingProject[]): BiddingProject[] {
  const ordering = orderByPrecedence(projects, ({ predecessors }) => predecessors);
  if ("order" in ordering) return ordering.order;
  throw new SystemError(
    `these projects follow each other in a cycle: ${ordering.cycle.map(({ id }) => quote(id)).join(", ")}`,
  );
}

/** The part of the profiles, one for each seller of the market, that concerns the buyer. */
export function envelopeFor(project: BiddingProject, profiles: readonly Profile[]): Envelope {
  return project.resources.map(({ id, index }) => ({ resource: id, profile: profiles[index] ?? NOTHING }));
}
