import { profileIn } from "../../model/envelope.ts";
import { isNeverNegative, subtract } from "../../model/profile.ts";
import type { Project } from "../../model/project.ts";
import type { ProjectSchedule } from "../../model/schedule.ts";
import { prepareProject } from "../../protocol/commitment.ts";
import { Contractor } from "../../protocol/contract-net.ts";
import { Refusal } from "../../protocol/exchange.ts";
import { introduce } from "../../protocol/negotiation.ts";
import { type Plan, startOf } from "../../scheduling/plan.ts";
import type { Runtime } from "../runtime.ts";
import { Party } from "../two-phase.ts";
import { explain } from "./explanation.ts";
import { Planner } from "./planner.ts";

/** A mechanism's part in the project agent: it says how to answer that mechanism's calls. */
export type Bidder = (contractor: Contractor<Plan>, planner: Planner) => void;

/** The agent beside one private plan. A committed schedule goes to `onCommit`, and never onto the bus. */
export async function runProjectAgent(
  runtime: Runtime,
  project: Project,
  bidders: readonly Bidder[],
  onCommit: (schedule: ProjectSchedule) => void | Promise<void>,
): Promise<void> {
  const { responder } = runtime;
  const planner = new Planner(project);
  const contractor = new Contractor<Plan>(responder);
  const party = new Party<ProjectSchedule>(responder, onCommit);
  for (const bidder of bidders) bidder(contractor, planner);

  responder.answer(introduce, ({ prices }) => {
    planner.learnPrices(prices);
    return { pinned: planner.pinnedEnvelope(), after: [...project.after], value: project.value };
  });

  responder.answer(prepareProject, (terms, { conversationId }) => {
    if (!terms.accepted) {
      if (project.value === undefined) throw new Refusal("this project cannot be rejected");
      const rejected = { id: project.id, accepted: false, reason: terms.reason, finish: null, activities: [] };
      party.prepare(terms.revision, conversationId, rejected);
      return {};
    }
    const plan = contractor.awarded(conversationId);
    const covered = planner
      .envelopeOf(plan)
      .every(({ resource, profile }) => isNeverNegative(subtract(profileIn(terms.granted, resource), profile)));
    if (!covered) throw new Refusal("the grant does not cover the awarded bid");
    if (planner.overrunOf(plan) > 0 || startOf(plan) < terms.notBefore)
      throw new Refusal("the awarded bid breaks a hard constraint");
    party.prepare(terms.revision, conversationId, { ...planner.scheduleOf(plan), ...explain(planner, plan, terms) });
    return {};
  });

  await runtime.join({ role: "project", id: project.id });
}
