// The rules that return the payments. docs/mechanisms.md gives the reason for each.
import { defined } from "../../base/defined.ts";
import type { Rebate } from "../../model/schedule/statement.ts";
import type { Allocation } from "../allocation.ts";
import type { MechanismContext } from "../auctioneer.ts";
import type { MarketRecord } from "../commit/record.ts";
import { type AloneById, waitOf } from "../mechanisms/envelope/alone.ts";
import { costOfBid } from "../mechanisms/envelope/search/scorer.ts";
import type { BiddingProject } from "../problem.ts";
import type { OtherPlans } from "./other-plans.ts";

/** By project id. */
export type Rebates = ReadonlyMap<string, Rebate>;

const sum = (values: Iterable<number>) => [...values].reduce((total, value) => total + value, 0);

/** The part that is shared evenly. A project may wait only for its low weight, which must not raise its share. */
const EVEN_PART = 0.2;
/**
 * The payments come to about the cost of all waiting, and to less where the searches are short. Rebates aim at no more
 * than this part of it, so that they seldom have to be cut.
 */
const SAFE_PART = 2 / 3;

/**
 * For a first plan. Neither factor depends on anything that the project states: the share comes from the plan at equal
 * weights, and the rate from the plan without it.
 */
export function rebatesAtEqualWeights(
  { problem, settings }: MechanismContext,
  { absences, equalWaits }: OtherPlans,
  alone: AloneById,
): Rebates {
  if (equalWaits === undefined) return new Map();
  const { projects } = problem;
  const costAlone = ({ id, value, required }: BiddingProject) => {
    const bid = alone.get(id)?.bid;
    const costs = [bid && costOfBid(bid, settings.objective, 0), required ? undefined : value].flatMap(
      (each) => each ?? [],
    );
    return costs.length > 0 ? Math.min(...costs) : 0;
  };
  const users = projects.filter(({ resources }) => resources.length > 0);
  const waitAtEqualWeights = ({ id }: BiddingProject) =>
    defined(equalWaits.get(id), "a project's wait at equal weights");
  const allWaits = sum(users.map(waitAtEqualWeights));
  // Without one of n projects, about (n − 2) / n of the waiting is left. Among a few, that is margin enough.
  const safePart = Math.min(1, (SAFE_PART * users.length) / Math.max(1, users.length - 2));
  return new Map(
    users.flatMap((project) => {
      const freshCost = absences.get(project)?.freshCost;
      if (freshCost === undefined) return [];
      const waitingCost = Math.max(0, freshCost - sum(projects.filter((each) => each !== project).map(costAlone)));
      const even = 1 / users.length;
      const byWait = allWaits > 0 ? waitAtEqualWeights(project) / allWaits : even;
      const quantity = EVEN_PART * even + (1 - EVEN_PART) * byWait;
      return [[project.id, { for: "equal-wait", quantity, rate: safePart * waitingCost }]];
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
