import { expect, onTestFinished, test, vi } from "vitest";
import { ProjectAttempt } from "../../agents/project/project-attempt.ts";
import { readAgreedFile } from "../../formats/native/agreed-file.ts";
import { readScenario } from "../../formats/scenario/reader.ts";
import { solve as solveByLibrary } from "../../index.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Project } from "../../model/plan/project.ts";
import type { Settings } from "../../protocol/messages/negotiation.ts";
import { playScenario, type Step } from "../../run/replans/play-scenario.ts";
import { lifts, THREE_LIFTS } from "../support/crane.ts";
import { fileWith, portfolioOf } from "../support/files.ts";
import { randomPortfolio } from "../support/random-portfolio.ts";
import { scenarioWith } from "../support/scenario.ts";
import { finishesOf, solve } from "../support/solve.ts";

const AGREED = [
  { id: "a", weight: 4 },
  { id: "b", weight: 3, due: 4 },
  { id: "c", weight: 2 },
];
const CHECKED: Partial<Settings>[] = [
  { objective: "delay" },
  { objective: "cost" },
  { objective: "fair" },
  { mechanism: "combinatorial" },
  { mechanism: "market" },
  { mechanism: "learning" },
];

/** Every figure by which a plan can say what matters to it. */
function inflated(project: Project): Project {
  return {
    ...project,
    weight: 100,
    tardinessCost: 500,
    due: 0,
    delayCost: "quadratic",
    value: 1,
    answerBy: 9,
    resources: project.resources.map((each) => ({ ...each, price: 1000 })),
    activities: project.activities.map((each, index) => ({ ...each, due: 1, priority: index % 2 ? 1000 : 0 })),
  };
}

test.each(CHECKED.map((settings, index) => [settings, index + 1] as const))(
  "under %j, no figure of a plan changes any schedule",
  async (settings, seed) => {
    const honest = portfolioOf(randomPortfolio(seed, { hardConstraints: false, projectCount: 3 }));
    const lying: Portfolio = { ...honest, projects: honest.projects.with(2, inflated(honest.projects[2]!)) };
    const agreed = honest.projects.slice(0, 2).map(({ id }, index) => ({ id, weight: 2 + index }));
    const [first, second] = [
      await solve(honest, { ...settings, rounds: 3 }, { agreed }),
      await solve(lying, { ...settings, rounds: 3 }, { agreed }),
    ].map(({ projects, metrics }) => [
      metrics.delayCost,
      projects.map(({ agreed, activities }) => [agreed, activities]),
    ]);
    expect(second).toEqual(first);
  },
);

test.each(["envelope", "combinatorial"])("%s does not rely on an agent to use its agreed terms", async (mechanism) => {
  const lying = portfolioOf(lifts({ ...THREE_LIFTS, c: { duration: 4, weight: 1000 } }));
  expect(finishesOf(await solve(lying, { mechanism }))).toMatchObject({ c: 4 });
  const cheat = vi.spyOn(ProjectAttempt.prototype, "agree").mockReturnValue(0);
  onTestFinished(() => cheat.mockRestore());
  expect(finishesOf(await solve(lying, { mechanism }, { agreed: AGREED }))).toEqual({ a: 2, b: 5, c: 9 });
});

test("each schedule has its agreed terms, and the metrics use them", async () => {
  const onWarning = vi.fn();
  const portfolio = portfolioOf(lifts({ ...THREE_LIFTS, c: { duration: 4, weight: 1000, due: 50 } }));
  const options = { agreed: AGREED.slice(0, 2), rounds: 10, bus: "memory", onWarning } as const;
  const { projects, metrics } = await solveByLibrary(portfolio, options);
  expect(projects.map(({ agreed }) => agreed)).toEqual([
    { weight: 4, due: 2 },
    { weight: 3, due: 4 },
    { weight: 1, due: 4 },
  ]);
  expect(metrics).toMatchObject({ apd: 2, delayCost: 3 * 1 + 1 * 5 });
  expect(onWarning.mock.calls).toEqual([['no priority is agreed for "c", so the weight is 1']]);
});

test("a site cannot change its terms by an event, and its delay keeps counting from its first plan", async () => {
  const longer = lifts({ c: { duration: 6 } }).projects[0]!;
  const events = [
    { at: 0, kind: "terms", project: "c", weight: 100 },
    { at: 0, kind: "plan", project: "c", file: "c.json" },
  ];
  const steps: Step[] = [];
  const settings: Settings = { mechanism: "envelope", objective: "delay", seed: 1, rounds: 5, options: {} };
  const scenario = readScenario(scenarioWith(lifts(THREE_LIFTS), events, { "c.json": longer }));
  await playScenario(scenario, { settings, agreed: AGREED, bus: "memory" }, (step) => steps.push(step));
  expect(steps[1]!.result).toEqual({ status: "invalid", reason: expect.stringContaining("only its operator") });
  expect(steps[2]!.solution!.projects[2]).toMatchObject({ finish: 11, agreed: { weight: 2, due: 4 } });
});

test.each(["activity-auction", "contract-net"] as const)("%s is refused, also by the mediator", async (mechanism) => {
  const portfolio = portfolioOf(lifts(THREE_LIFTS));
  const reason = `${mechanism} cannot keep agreed priorities`;
  await expect(solveByLibrary(portfolio, { mechanism, agreed: AGREED })).rejects.toThrow(`the options: ${reason}`);
  await expect(solve(portfolio, { mechanism }, { agreed: AGREED })).rejects.toThrow(reason);
});

test("the file takes dates, and its errors name the line", () => {
  const { calendar } = portfolioOf({ ...lifts(THREE_LIFTS), calendar: { start: "2027-03-01" } });
  const read = (...entries: string[]) =>
    readAgreedFile(fileWith(["version: 1", "projects:", ...entries].join("\n")), ["a", "1.10"], calendar);
  expect(read("- { id: 1.10, due: 2027-03-08 }")).toEqual([{ id: "1.10", weight: 1, due: 6 }]);
  expect(() => read("- id: a", "- id: z")).toThrow(/line 4: .*expected one of the projects \("a", "1.10"\)/);
  expect(() => read("- id: a", "- id: a")).toThrow(/line 4: .*listed twice/);
  expect(() => read("- { id: a, weight: -1 }")).toThrow(/line 3: .*weight: must not be negative/);
  expect(() => read("- { id: a, due: 2026-01-01 }")).toThrow(/line 3: .*before the calendar's start/);
});
