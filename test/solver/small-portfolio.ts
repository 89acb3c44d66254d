// Seeded portfolios of 6 to 14 activities on scarce resources, and their exact optima.

import { Random } from "../../base/random.ts";
import { solveWithCpSat } from "../../bench/peers/cp-sat.ts";
import { checkSchedule } from "../../model/check/check.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import { measure } from "../../model/schedule/metrics.ts";
import type { Schedule } from "../../model/schedule/schedule.ts";
import type { Objective } from "../../protocol/messages/negotiation.ts";
import { drawsOf, some } from "./draws.ts";

export interface Case {
  readonly portfolio: Portfolio;
  readonly objective: Objective;
  readonly optimum: number | "infeasible";
}

export function costOf(portfolio: Portfolio, schedule: Schedule, objective: Objective): number {
  const { tms, delayCost, resourceCost, moveCost = 0 } = measure(portfolio, schedule);
  const lost = portfolio.projects.reduce(
    (sum, { value }, index) => sum + (schedule.projects[index]!.accepted ? 0 : value!),
    0,
  );
  return objective === "makespan" ? tms : delayCost + lost + (objective === "cost" ? resourceCost + moveCost : 0);
}

/** Moves and pauses, which decide between plans of equal cost. */
export function tiesOf(portfolio: Portfolio, schedule: Schedule): number {
  const pauses = schedule.projects.flatMap(({ activities }) => activities.flatMap((each) => each.interruptions ?? []));
  return (measure(portfolio, schedule).moves ?? 0) + pauses.length;
}

/** Each feature of the model is in a part of the portfolios. */
export function smallPortfolio(random: Random, objective: Objective) {
  const { between, maybe, smallSizes } = drawsOf(random);
  const [modes, lags, leads, dips, weights, values, follows, budgets] = [0.4, 0.4, 0.5, 0.3, 0.5, 0.15, 0.15, 0.3].map(
    (share) => random.chance(share),
  );
  const resource = (id: string) => ({
    id,
    capacity: between(1, 4),
    price: between(0, 3),
    exceptions: some(dips ? between(0, 2) : 0, () => {
      const from = between(0, 15);
      return { from, to: from + between(1, 4), capacity: between(0, 4) };
    }),
  });
  const resources = some(between(1, 3), (index) => resource(`r${index}`));
  const projects = smallSizes().map((size, number) => {
    const localResources = some(random.chance(0.4) ? 1 : 0, () => resource("own"));
    const mode = () => ({
      duration: between(1, 6),
      needs: Object.fromEntries(
        [...resources, ...localResources].flatMap(({ id, capacity }) =>
          random.chance(0.6) ? [[id, between(1, capacity)]] : [],
        ),
      ),
      spends: budgets ? { money: between(0, 9) } : undefined,
    });
    const activities = some(size, (index) => ({
      id: `a${index}`,
      modes: some(modes ? between(1, 3) : 1, mode),
      after: [...new Set(some(index === 0 ? 0 : between(0, 2), () => random.below(index)))].map((before) => ({
        activity: `a${before}`,
        type: lags ? random.pick(["FS", "FS", "SS", "FF", "SF"]) : "FS",
        lag: lags ? between(leads ? -4 : 0, 3) : 0,
      })),
    }));
    const amount = activities.reduce((sum, each) => sum + (random.pick(each.modes)!.spends?.money ?? 0), 0);
    return {
      id: `p${number}`,
      release: between(0, 4),
      weight: weights ? between(1, 5) : 1,
      delayCost: weights && random.chance(0.3) ? "quadratic" : "linear",
      value: maybe(values && objective !== "makespan" ? 0.6 : 0, () => between(5, 60)),
      after: maybe(follows && number > 0 ? 0.5 : 0, () => `p${random.below(number)}`),
      localResources,
      budgets: budgets ? [{ id: "money", amount }] : undefined,
      activities,
    };
  });
  return { version: 1, resources, projects };
}

type Native = ReturnType<typeof smallPortfolio>;

/** Deadlines, pins and the end of a hire that the schedule just keeps. One in ten loses a slot, and may be impossible. */
function tightened({ resources, projects }: Native, schedule: Schedule, random: Random) {
  const cut = random.chance(0.1) ? 1 : 0;
  const [hasPins, hireEnds] = [random.chance(0.3), random.chance(0.25)];
  const last = Math.max(...schedule.projects.map(({ finish }) => finish ?? 1));
  return {
    resources: resources.map((each) =>
      hireEnds ? { ...each, exceptions: [...each.exceptions, { from: Math.max(7, last - cut), capacity: 0 }] } : each,
    ),
    projects: projects.map((project, number) => {
      const { finish, activities } = schedule.projects[number]!;
      return {
        ...project,
        deadline: finish === null || hireEnds || random.chance(0.2) ? undefined : finish - cut,
        activities: project.activities.map((activity, index) => ({
          ...activity,
          pinnedStart: hasPins && random.chance(0.2) ? activities[index]?.start : undefined,
        })),
      };
    }),
  };
}

/** Half of the cases have tight constraints, which are taken from the best schedule under other weights. */
export async function smallCases(seeds: readonly number[], read: (native: object) => Portfolio) {
  const solveAll = async (cases: readonly Omit<Case, "optimum">[]) => {
    const answers = await solveWithCpSat(cases.map((each) => ({ ...each, seconds: 600, workers: 1, seed: 1 })));
    return answers.map(({ status, projects }, index) => {
      if (status === "INFEASIBLE") return undefined;
      if (status !== "OPTIMAL" || checkSchedule(cases[index]!.portfolio, { projects: projects! }).length > 0)
        throw new Error(`the oracle ended with ${status}, or with a schedule that fails the check`);
      return { projects: projects! };
    });
  };
  const drafts = seeds.map((seed) => {
    const random = new Random(seed);
    const objective = random.pick<Objective>(["delay", "delay", "delay", "cost", "makespan"])!;
    return { seed, random, objective, native: smallPortfolio(random, objective), isTight: seed % 2 === 0 };
  });
  const tight = drafts.filter(({ isTight }) => isTight);
  const hidden = await solveAll(
    tight.map(({ native, random }) => {
      const projects = native.projects.map((each) => ({ ...each, value: undefined, weight: 1 + random.below(9) }));
      return { portfolio: read({ ...native, projects }), objective: "delay" };
    }),
  );
  const cases = drafts.map((draft) => {
    const schedule = hidden[tight.indexOf(draft)];
    const native = schedule ? tightened(draft.native, schedule, draft.random) : draft.native;
    return { seed: draft.seed, native, portfolio: read(native), objective: draft.objective };
  });
  const best = await solveAll(cases);
  return cases.map((each, index) => ({
    ...each,
    optimum: best[index] ? costOf(each.portfolio, best[index], each.objective) : ("infeasible" as const),
  }));
}
