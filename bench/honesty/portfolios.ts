import { readdirSync } from "node:fs";
import { join } from "node:path";
import { Random } from "../../base/random.ts";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { generatePortfolio } from "../../model/plan/generator.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";

const EXAMPLE = join(import.meta.dirname, "../../examples/riverside");
const HIGHEST_WEIGHT = 5;

export function examplePortfolio(): Portfolio {
  return readPortfolio(readdirSync(EXAMPLE).map((name) => join(EXAMPLE, name)));
}

/** As from `entente generate`, with a random whole weight for each project. */
export function weightedPortfolio(seed: number, projects: number, activities: number): Portfolio {
  const portfolio = generatePortfolio({ projects, activities, resources: 2, tightness: 1.5, seed });
  const random = new Random(seed);
  return {
    ...portfolio,
    projects: portfolio.projects.map((project) => ({ ...project, weight: 1 + random.below(HIGHEST_WEIGHT) })),
  };
}
