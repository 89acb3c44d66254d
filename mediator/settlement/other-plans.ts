// The plans that a settlement negotiates and never commits: one without each project, and one at equal weights.
import { isNeverNegative, NOTHING, subtract } from "../../model/capacity/profile.ts";
import { DEFAULT_WEIGHT } from "../../model/plan/terms.ts";
import type { Charge } from "../../model/schedule/statement.ts";
import { stabilityOf } from "../../protocol/mechanisms/repair.ts";
import type { Settings } from "../../protocol/messages/negotiation.ts";
import { withRepricing } from "../agreed/repricing.ts";
import { type Allocation, sharesOf } from "../allocation.ts";
import type { MechanismContext } from "../auctioneer.ts";
import { type AloneById, waitOf } from "../mechanisms/envelope/alone.ts";
import { costOfBid } from "../mechanisms/envelope/search/scorer.ts";
import { EnvelopeSearch } from "../mechanisms/envelope/search/search.ts";
import type { AllocationProblem, BiddingProject } from "../problem.ts";
import { allocationWithin, problemWithout, problemWithValues } from "./other-problems.ts";
import { Timetable } from "./timetable.ts";

/** The shares of the time: of the searches from the awarded plan together, of those from nothing, and at equal weights. */
const SIZES = { resumed: 0.55, fresh: 0.35, equal: 0.1 };
/** A value that no waiting outweighs. */
const PROHIBITIVE_VALUE = 1e12;

export interface Absence {
  readonly charge: Charge;
  /** The others' total in a search that knew nothing of this project's figures, if that found a plan. */
  readonly freshCost: number | undefined;
}

export interface OtherPlans {
  readonly absences: ReadonlyMap<BiddingProject, Absence>;
  /** Each project's wait at equal weights, by id, if that was asked for and a plan was found. */
  readonly equalWaits: ReadonlyMap<string, number> | undefined;
}

/** The payments matter most, so the searches for them come first. */
export async function negotiateOtherPlans(
  context: MechanismContext,
  awarded: Allocation,
  payers: readonly BiddingProject[],
  alone: AloneById,
  withEqualWeights: boolean,
): Promise<OtherPlans> {
  const { problem, settings } = context;
  const timetable = new Timetable(context, SIZES.resumed + SIZES.fresh + (withEqualWeights ? SIZES.equal : 0));
  const finishOf = (project: BiddingProject) =>
    Math.min(alone.get(project.id)?.bid.finish ?? project.earliest, awarded.bidOf(project)?.finish ?? Infinity);
  const parts = payers.map((payer) => ({ payer, part: problemWithout(problem, payer, finishOf(payer)) }));

  const resumed = new Map<BiddingProject, Allocation | undefined>();
  for (const { payer, part } of parts) {
    const start = allocationWithin(part, problem, awarded);
    const search = async (own: MechanismContext) =>
      awarded.bidOf(payer) ? (await EnvelopeSearch.open({ ...own, problem: part })).resume(start) : start;
    resumed.set(payer, await timetable.run(SIZES.resumed / payers.length, search));
  }
  const equalWaits = withEqualWeights
    ? await timetable.run(SIZES.equal, (own) => waitsAtEqualWeights(own, alone))
    : undefined;

  const absences = new Map<BiddingProject, Absence>();
  for (const { payer, part } of parts) {
    const fresh = await timetable.run(SIZES.fresh / payers.length, (own) => searchAfresh(own, part));
    const costOf = (plan: Allocation) => totalCostOf(part.projects, plan, settings);
    const othersCost = costOf(allocationWithin(part, problem, awarded));
    const [best] = [resumed.get(payer) ?? [], fresh ?? []].flat().sort((a, b) => costOf(a) - costOf(b));
    // A better plan that has room for the payer's envelope shows only that the first search missed it.
    const isBlocked = best !== undefined && !hasRoomFor(best, payer, awarded);
    const othersCostWithout = isBlocked ? Math.min(othersCost, costOf(best)) : othersCost;
    absences.set(payer, {
      charge: { for: "presence", othersCost, othersCostWithout, isUnknown: best === undefined || undefined },
      freshCost: fresh && costOf(fresh),
    });
  }
  return { absences, equalWaits };
}

/** What the search minimises, for these projects. A rejected one costs its value. */
function totalCostOf(projects: readonly BiddingProject[], allocation: Allocation, settings: Settings): number {
  return projects.reduce((sum, project) => {
    const bid = allocation.bidOf(project);
    const moves = settings.objective === "cost" ? (allocation.fleets?.moves("cost", project.id).cost ?? 0) : 0;
    return sum + moves + (bid ? costOfBid(bid, settings.objective, stabilityOf(settings)) : (project.value ?? 0));
  }, 0);
}

function hasRoomFor(plan: Allocation, project: BiddingProject, awarded: Allocation): boolean {
  const held = awarded.heldBy(project);
  if (plan.fleets && !plan.fleets.with(project.id, sharesOf(project, held))) return false;
  return project.resources.every((resource, row) =>
    isNeverNegative(subtract(plan.freeOf(resource), held[row] ?? NOTHING)),
  );
}

/** Undefined if it finds no feasible plan, or the user has asked to stop. */
async function searchAfresh(context: MechanismContext, problem: AllocationProblem): Promise<Allocation | undefined> {
  return context.signal.aborted ? undefined : (await EnvelopeSearch.open({ ...context, problem })).tryAfresh();
}

/** Every slot of waiting costs the same here, so no figure that a project states changes the result. */
async function waitsAtEqualWeights(context: MechanismContext, alone: AloneById) {
  const problem = problemWithValues(context.problem, PROHIBITIVE_VALUE);
  const manager = withRepricing(context.manager, problem, ({ id, earliest }) => ({
    weight: DEFAULT_WEIGHT,
    due: alone.get(id)?.bid.finish ?? earliest,
  }));
  const settings = { ...context.settings, objective: "delay" as const, options: { stability: 0 } };
  const plan = await searchAfresh({ ...context, manager, settings }, problem);
  return (
    plan && new Map(problem.projects.map((each) => [each.id, waitOf(alone.get(each.id), plan.bidOf(each)?.finish)]))
  );
}
