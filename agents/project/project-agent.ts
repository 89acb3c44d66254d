import { profileIn } from "../../model/envelope.ts";
import { isNeverNegative, subtract } from "../../model/profile.ts";
import type { Project } from "../../model/project.ts";
import type { ProjectSchedule } from "../../model/schedule.ts";
import { quote } from "../../model/text.ts";
import { type ProjectTerms, prepareProject } from "../../protocol/commitment.ts";
import { Contractor } from "../../protocol/contract-net.ts";
import { Refusal } from "../../protocol/exchange.ts";
import { introduce, ping } from "../../protocol/negotiation.ts";
import { type Plan, startOf } from "../../scheduling/plan.ts";
import { join } from "../membership.ts";
import type { Runtime } from "../runtime.ts";
import { Party, type Storage } from "../two-phase.ts";
import { explain } from "./explanation.ts";
import { Planner } from "./planner.ts";

/** The private side of a bid: the plan, and what the mechanism says that it costs. */
type Offer = Plan & Pick<ProjectSchedule, "costs">;

/** Says how to answer one mechanism's calls. */
export type Bidder = (contractor: Contractor<Offer>, planner: Planner, runtime: Runtime) => void;

/** A part of a plan that a mechanism cannot honour. Only `what` may go onto the bus. */
export interface Obstacle {
  readonly what: string;
  readonly activity?: string;
}

/** A mechanism's part in the project agent. */
export interface ProjectPart {
  readonly bidder: Bidder;
  readonly obstacleIn?: (project: Project) => Obstacle | undefined;
}

/**
 * The agent beside one private plan. A committed schedule goes to its storage, and never onto the bus. `editions` are
 * those of the shared resources with which the plan was read.
 */
export async function runProjectAgent(
  runtime: Runtime,
  project: Project,
  mechanisms: ReadonlyMap<string, ProjectPart>,
  storage: Storage<ProjectSchedule>,
  editions: ReadonlyMap<string, string> = new Map(),
): Promise<void> {
  const { responder } = runtime;
  const planner = new Planner(project);
  const contractor = new Contractor<Offer>(responder);
  const party = new Party(runtime, storage);
  for (const { bidder } of mechanisms.values()) bidder(contractor, planner, runtime);

  responder.answer(ping, () => ({}));

  responder.answer(introduce, ({ attempt, mechanism, resources }, { conversationId }) => {
    const stale = resources.find(
      ({ resource, edition }) => planner.network.sharedIds.includes(resource) && edition !== editions.get(resource),
    );
    if (stale !== undefined) {
      const reason = `its copy of ${quote(stale.resource)} differs from the owner's in calendar, parts or skills`;
      runtime.log.error({}, reason);
      throw new Refusal(reason);
    }
    contractor.open(conversationId, attempt);
    planner.learnPrices(resources);
    const obstacle = mechanisms.get(mechanism)?.obstacleIn?.(project);
    if (obstacle !== undefined) runtime.log.warn(obstacle, `${mechanism} cannot honour this part of the plan`);
    return {
      pinned: planner.pinnedEnvelope(),
      after: [...project.after],
      obstacle: obstacle?.what,
      value: project.value,
    };
  });

  const scheduleFor = (terms: ProjectTerms, conversationId: string): ProjectSchedule => {
    if (!terms.accepted) {
      if (project.value === undefined) throw new Refusal("this project cannot be rejected");
      return { id: project.id, accepted: false, reason: terms.reason, finish: null, activities: [] };
    }
    const plan = contractor.awarded(conversationId);
    const covered = planner
      .envelopeOf(plan)
      .every(({ resource, profile }) => isNeverNegative(subtract(profileIn(terms.granted, resource), profile)));
    if (!covered) throw new Refusal("the grant does not cover the awarded bid");
    if (planner.overrunOf(plan) > 0 || startOf(plan) < terms.notBefore)
      throw new Refusal("the awarded bid breaks a hard constraint");
    return { ...planner.scheduleOf(plan), ...explain(planner, plan, terms), costs: plan.costs };
  };

  responder.answer(prepareProject, (terms, { conversationId }) => {
    party.prepare(terms.base, () => scheduleFor(terms, conversationId));
    return {};
  });

  await join(runtime, { role: "project", id: project.id }, party);
}
