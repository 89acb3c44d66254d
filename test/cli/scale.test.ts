import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { generatePortfolio } from "../../model/plan/generator.ts";
import { descendantsOf, entente, start } from "../support/command.ts";
import { folderWith, portfolioOf } from "../support/files.ts";
import { solve } from "../support/solve.ts";
import { PATIENCE } from "../support/standing-market.ts";

const RECIPE = { projects: 6, activities: 30, resources: 6, tightness: 1.5, seed: 1 };
const flagsOf = (recipe: object) => Object.entries(recipe).map(([name, value]) => `--${name}=${value}`);

async function generated(recipe: object): Promise<string[]> {
  const out = folderWith();
  expect(await entente(["generate", ...flagsOf(recipe), "--out", out])).toMatchObject({ status: 0 });
  return readdirSync(out).map((name) => join(out, name));
}

test("generate gives one portfolio for one seed, printed or in a folder, and tighter ones are later", async () => {
  const portfolio = generatePortfolio(RECIPE);
  expect([portfolio.resources.length, portfolio.projects.map(({ activities }) => activities.length)]).toEqual([
    6,
    Array(6).fill(30),
  ]);
  expect(readPortfolio(await generated(RECIPE))).toEqual(portfolio);
  expect(portfolioOf((await entente(["generate", ...flagsOf(RECIPE)])).stdout)).toEqual(portfolio);
  expect(generatePortfolio({ ...RECIPE, seed: 2 })).not.toEqual(portfolio);
  const [loose, tight] = await Promise.all(
    [0.3, 2].map((tightness) => solve(generatePortfolio({ ...RECIPE, tightness }), { rounds: 2 })),
  );
  expect(tight!.metrics.apd).toBeGreaterThan(2 * loose!.metrics.apd);
});

test("--processes sets how many host the agents, and does not change the schedule", async () => {
  const args = ["solve", ...(await generated(RECIPE)), "--rounds", "20", "--json"];
  const { child, result } = start([...args, "--processes", "3"]);
  const hosts = () => descendantsOf(child.pid!).filter(({ command }) => command.includes("agent-process"));
  await vi.waitFor(() => expect(hosts()).toHaveLength(3), PATIENCE);
  const { stdout, stderr } = await result;
  expect(stderr).toBe("");
  expect(JSON.parse(stdout).projects).toEqual(
    JSON.parse((await entente([...args, "--bus", "memory"])).stdout).projects,
  );
});

test("beyond 40 agents, the command says that it groups them", async () => {
  const { status, stderr } = await entente([
    "solve",
    ...(await generated({ projects: 38, activities: 3, resources: 1 })),
    "--rounds",
    "1",
  ]);
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/more than 40 agents, so the 41 are grouped into \d+ processes/),
  ]);
});
