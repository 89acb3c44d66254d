// The portfolios in the user's data folder.
import { existsSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import envPaths from "env-paths";
import { messageOf } from "../../base/text.ts";
import type { SavedView } from "../../web/planner/state.ts";
import { uniqueName } from "../output/original-files.ts";
import { safeNameOf } from "../output/plan-files.ts";
import { isKeptPortfolio, PortfolioFolder } from "./portfolio-folder.ts";

export const home = () => join(envPaths("entente", { suffix: "" }).data, "portfolios");
const namesAtHome = () => (existsSync(home()) ? readdirSync(home()) : []);

/** The latest first. `dir` is a folder elsewhere, which may hold one too. */
export function savedPortfolios(dir?: string): SavedView[] {
  const paths = new Set([...(dir === undefined ? [] : [dir]), ...namesAtHome().map((name) => join(home(), name))]);
  return [...paths]
    .filter(isKeptPortfolio)
    .map(describe)
    .sort((a, b) => b.savedAt - a.savedAt);
}

/** The latest portfolio that was started with just these files. */
export function portfolioStartedWith(paths: readonly string[]): string | undefined {
  const isIt = ({ path, error }: SavedView) =>
    error === undefined && isDeepStrictEqual(new PortfolioFolder(path).record.startedWith, paths);
  return savedPortfolios().find(isIt)?.path;
}

/** After its folder, or else with the first number that is free. */
export function nameForNew(dir?: string): string {
  if (dir !== undefined) return basename(dir);
  const taken = namesAtHome();
  for (let count = 1; ; count++) if (!taken.includes(`Portfolio ${count}`)) return `Portfolio ${count}`;
}

export function pathForNew(name: string): string {
  return join(home(), uniqueName(safeNameOf(name), new Set(namesAtHome().map((each) => each.toLowerCase()))));
}

function describe(path: string): SavedView {
  try {
    const { name, savedAt, draft } = new PortfolioFolder(path).record;
    return { path, name, savedAt, files: draft.plans.map(({ givenName }) => givenName), revision: draft.standing };
  } catch (error) {
    return { path, name: path, savedAt: 0, files: [], error: messageOf(error) };
  }
}
