// With nothing changed nothing moves, whatever the seed, unless the plan gets better by more than the moves cost.
import { expect, test } from "vitest";
import { parseScheduleFile } from "../../formats/results/schedule-reader.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import { disruptionOf } from "../../model/schedule/disruption.ts";
import type { Solution } from "../../run/local-market.ts";
import { Interrupted } from "../../run/outcome.ts";
import { scheduleFileOf } from "../../run/output/run-folder.ts";
import { portfolioOf } from "../support/files.ts";
import { randomPortfolioWithMoves } from "../support/random-moves.ts";
import { randomPortfolio } from "../support/random-portfolio.ts";
import { randomTimedPortfolio } from "../support/random-timed-portfolio.ts";
import { randomWork } from "../support/random-work.ts";
import { solve } from "../support/solve.ts";

const COUNT = 16;
const KINDS = [
  (seed: number) => randomPortfolio(seed, { values: false }),
  randomTimedPortfolio,
  randomPortfolioWithMoves,
  randomWork,
];

const savedAs = (portfolio: Portfolio, solution: Solution) =>
  parseScheduleFile({ path: "schedule.json", text: scheduleFileOf(portfolio, solution) });

/** Without finished work, whose place the plan gives, and levels of effort, which follow the rest. */
function movesBetween(portfolio: Portfolio, before: Solution, after: Solution) {
  return portfolio.projects.flatMap(({ activities }, project) =>
    activities.flatMap(({ id, levelOfEffort }, index) => {
      const [was, is] = [before, after].map(({ projects }) => projects[project]?.activities[index]);
      const [old, now] = [was, is].map((each) =>
        JSON.stringify([each?.start, each?.finish, each?.times, each?.people]),
      );
      return levelOfEffort || !was || !is || old === now ? [] : { id, from: was.start, to: is.start, old, now };
    }),
  );
}

test.each(Array.from({ length: COUNT }, (_, seed) => seed))("portfolio %i over three weeks", async (seed) => {
  const portfolio = portfolioOf(KINDS[seed % KINDS.length]!(Math.floor(seed / KINDS.length) + 1));
  let standing = await solve(portfolio, { rounds: 8 });
  for (const [week, now] of [0, 2 + (seed % 5), 9].entries()) {
    const stop = new AbortController();
    const isStopped = (seed + week) % 3 === 0;
    const watch = {
      signal: stop.signal,
      onProgress: ({ rounds = 0 }) => void (isStopped && rounds > 0 && stop.abort()),
    };
    const options = { earlier: savedAs(portfolio, standing), now, ...watch };
    const next = await solve(portfolio, { seed: 100 * seed + week, rounds: 8 }, options).catch((error: unknown) =>
      error instanceof Interrupted ? standing : Promise.reject(error),
    );
    const moves = movesBetween(portfolio, standing, next);
    const label = `slot ${now}: ${JSON.stringify(moves.slice(0, 2))}`;
    const [before = 0, after = 0] = await Promise.all([standing, next].map((each) => costOf(portfolio, each, now)));
    expect(before - after, label).toBeGreaterThanOrEqual(
      moves.length === 0 ? 0 : 0.1 * disruptionOf(moves.slice(0, 1), now) - 1e-9,
    );
    standing = next;
  }
});

/** All that the projects bid for this schedule: also soft deadlines and priorities of tasks. */
async function costOf(portfolio: Portfolio, earlier: Solution, now: number): Promise<number> {
  const kept = await solve(portfolio, { rounds: 0, options: { stability: 1e6 } }, { earlier, now });
  expect(movesBetween(portfolio, earlier, kept), `kept in slot ${now}`).toEqual([]);
  return kept.figures?.objective ?? 0;
}
