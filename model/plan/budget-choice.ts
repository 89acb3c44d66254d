// Finds one mode for each activity so that no budget is exceeded: a knapsack problem in several dimensions.
import { itemAt } from "../../base/defined.ts";

/** One amount for each budget. */
type Amounts = readonly number[];

const WEIGHTINGS = 60;
const MOST_PARTIAL_SUMS = 1000;

/** `options` has, for each activity, what each of its modes spends. Gives a mode's index for each, if it finds a choice. */
export function chooseWithin(limits: Amounts, options: readonly (readonly Amounts[])[]): number[] | undefined {
  return chooseByWeights(limits, options) ?? chooseByPartialSums(limits, options);
}

export function totalOf(limits: Amounts, chosen: readonly Amounts[]): number[] {
  return limits.map((_, budget) => chosen.reduce((sum, amounts) => sum + itemAt(amounts, budget), 0));
}

const plus = (first: Amounts, second: Amounts) => first.map((amount, budget) => amount + itemAt(second, budget));
const isWithin = (amounts: Amounts, limits: Amounts) => amounts.every((each, budget) => each <= itemAt(limits, budget));

/** Each activity takes its cheapest mode, and the budgets that are exceeded count for more in the next try. */
function chooseByWeights(limits: Amounts, options: readonly (readonly Amounts[])[]): number[] | undefined {
  let weights = limits.map((limit) => 1 / Math.max(limit, 1e-9));
  for (let round = 0; round < WEIGHTINGS; round++) {
    const choice = options.map((modes) => {
      const costs = modes.map((amounts) => amounts.reduce((sum, each, at) => sum + each * itemAt(weights, at), 0));
      return costs.indexOf(Math.min(...costs));
    });
    const total = totalOf(
      limits,
      choice.map((mode, activity) => itemAt(itemAt(options, activity), mode)),
    );
    if (isWithin(total, limits)) return choice;
    weights = weights.map((weight, at) => weight * (itemAt(total, at) > itemAt(limits, at) ? 1 + 0.9 ** round : 1));
  }
  return undefined;
}

interface PartialSum {
  readonly total: Amounts;
  readonly mode: number;
  readonly before?: PartialSum;
}

/** Dynamic programming over the sums that no other sum beats in every budget. It is exact while they are few. */
function chooseByPartialSums(limits: Amounts, options: readonly (readonly Amounts[])[]): number[] | undefined {
  const least = options.map((modes) => limits.map((_, at) => Math.min(...modes.map((each) => itemAt(each, at)))));
  const shareOf = ({ total }: PartialSum) =>
    total.reduce((sum, each, at) => sum + each / Math.max(itemAt(limits, at), 1e-9), 0);
  // Every sum starts with the least that all activities spend, so that a hopeless one is dropped early.
  let sums: PartialSum[] = [{ total: totalOf(limits, least), mode: -1 }];
  for (const [activity, modes] of options.entries()) {
    const extras = modes.map((amounts) => amounts.map((each, at) => each - itemAt(itemAt(least, activity), at)));
    const candidates = sums
      .flatMap((before) => extras.map((extra, mode) => ({ total: plus(before.total, extra), mode, before })))
      .filter(({ total }) => isWithin(total, limits))
      .sort((a, b) => shareOf(a) - shareOf(b));
    sums = [];
    for (const candidate of candidates) {
      if (sums.length === MOST_PARTIAL_SUMS) break;
      if (!sums.some(({ total }) => isWithin(total, candidate.total))) sums.push(candidate);
    }
  }
  const choice: number[] = [];
  for (let sum = sums[0]; sum?.before !== undefined; sum = sum.before) choice.push(sum.mode);
  return sums.length === 0 ? undefined : choice.reverse();
}
