// The rules that return the payments. docs/mechanisms.md gives the reason for each.
import type { Rebate } from "../../model/statement.ts";
import type { Allocation } from "../allocation.ts";
import type { MechanismContext } from "../auctioneer.ts";
import type { MarketRecord } from "../commit/record.ts";
import { type AloneById, waitOf } from "../mechanisms/envelope/alone.ts";
import { costOfBid } from "../mechanisms/envelope/scorer.ts";
import type { BiddingProject } from "../problem.ts";
import type { OtherPlans } from "./other-plans.ts";

/** By project id. */
export type Rebates = ReadonlyMap<string, Rebate>;

const sum = (values: Iterable<number>) => [...values].reduce((total, value) => total + value, 0);

/**
 * For a first plan. Neither factor depends on anything that the project states: the share comes from the plan at equal
 * weights, and the rate from the plan without it. The payments come to about the cost of all waiting, which is more.
 */
export function rebatesAtEqualWeights(
  { problem, settings }: MechanismContext,
  { absences, equalWaits = new Map() }: OtherPlans,
  alone: AloneById,
): Rebates {
  const costAlone = ({ id, value = Infinity, required }: BiddingProject) => {
    const bid = alone.get(id)?.bid;
    const cost = Math.min(bid ? costOfBid(bid, settings.objective, 0) : value, required ? Infinity : value);
    return cost === Infinity ? 0 : cost;
  };
  const allWaits = sum(equalWaits.values());
  return new Map(
    [...absences].flatMap(([project, { freshCost }]) => {
      const wait = equalWaits.get(project.id);
      if (wait === undefined || freshCost === undefined) return [];
      const rate = Math.max(0, freshCost - sum(problem.projects.filter((each) => each !== project).map(costAlone)));
      return [[project.id, { for: "equal-wait", quantity: wait && wait / allWaits, rate }]];
    }),
  );
}

/** For a first plan under agreed priorities. No weight can be a lie, so all payments go to those who really wait. */
export function rebatesByWait(
  { problem }: MechanismContext,
  awarded: Allocation,
  alone: AloneById,
  income: number,
): Rebates {
  const waits = problem.projects.flatMap((project) => {
    const own = alone.get(project.id);
    return own ? { id: project.id, wait: own.weight * waitOf(own, awarded.bidOf(project)?.finish) } : [];
  });
  const allWaits = sum(waits.map(({ wait }) => wait));
  return new Map(waits.map(({ id, wait }) => [id, { for: "wait", quantity: wait && wait / allWaits, rate: income }]));
}

/** For a later revision. Each slot of new delay is paid at the agreed weight, or else at the lowest that another states. */
export function rebatesByDelay(
  { isAgreed }: MechanismContext,
  awarded: Allocation,
  bystanders: readonly BiddingProject[],
  alone: AloneById,
  standing: MarketRecord,
): Rebates {
  return new Map(
    bystanders.flatMap((project) => {
      const before = standing.projects.find(({ id }) => id === project.id)?.finish ?? Infinity;
      const finish = awarded.bidOf(project)?.finish;
      const weights = [...alone].flatMap(([id, { weight }]) => ((id === project.id) === isAgreed ? weight : []));
      if (finish === undefined || finish <= before || weights.length === 0) return [];
      return [[project.id, { for: "delay", quantity: finish - before, rate: Math.min(...weights) }]];
    }),
  );
}
