import { expect, test } from "vitest";
import * as library from "../index.ts";
import { EXAMPLE, portfolioOf } from "./support/files.ts";

const { checkSchedule, readPortfolio, solve } = library;

test("the library has three functions and four error classes", () => {
  expect(Object.keys(library).sort()).toEqual([
    "InfeasibleError",
    "InputError",
    "SystemError",
    "UnsuitedError",
    "checkSchedule",
    "readPortfolio",
    "solve",
  ]);
});

test("an abort during the search gives the best plan so far, and one before it rejects with its reason", async () => {
  const portfolio = readPortfolio(EXAMPLE);
  const controller = new AbortController();
  const stages: string[] = [];
  const onProgress = ({ stage }: library.Progress) => stages.push(stage) && controller.abort(new Error("enough"));
  const solution = await solve(portfolio, { bus: "memory", rounds: 1e9, signal: controller.signal, onProgress });
  expect([stages[0], checkSchedule(portfolio, solution)]).toEqual(["first plan", []]);
  await expect(solve(portfolio, { signal: controller.signal })).rejects.toThrow("enough");
});

test("errors are instances of the exported classes", async () => {
  const late = portfolioOf({ deadline: 1, activities: [{ id: "a", duration: 2 }] });
  await expect(solve(late, { bus: "memory", rounds: 1 })).rejects.toBeInstanceOf(library.InfeasibleError);
  for (const options of [{ rounds: -1 }, { processes: 0 }, { mechanism: "market", objective: "level" } as const])
    await expect(solve(late, options)).rejects.toBeInstanceOf(library.InputError);
  const pinned = portfolioOf({ activities: [{ id: "a", duration: 2, pinnedStart: 3 }] });
  await expect(solve(pinned, { mechanism: "contract-net" })).rejects.toBeInstanceOf(library.UnsuitedError);
});

test("a link with a type in place of its ends is refused", async () => {
  const portfolio = portfolioOf({
    activities: [
      { id: "a", duration: 2 },
      { id: "b", duration: 1, after: "a" },
    ],
  });
  Object.assign(portfolio.projects[0]!.activities[1]!, { links: [{ predecessor: "a", type: "FS", lag: 0 }] });
  const message = /activity "b".*a link needs fromEnd and toEnd/;
  await expect(solve(portfolio, { bus: "memory" })).rejects.toThrow(message);
  expect(() => checkSchedule(portfolio, { projects: [] })).toThrow(message);
});
