import type { ReadOptions } from "../../../formats/import/read-options.ts";
import { readPortfolio } from "../../../formats/import/read-portfolio.ts";
import type { RunSettings } from "../../../formats/settings/schema.ts";
import type { Portfolio } from "../../../model/plan/portfolio.ts";
import type { MarketOptions } from "../../../run/local-market.ts";
import type { PortfolioFolder } from "../../../run/portfolio/portfolio-folder.ts";
import type { Draft } from "../../../run/portfolio/record.ts";

/** What messages call the settings, and the name under which they are saved. */
export const SETTINGS_NAME = "entente-settings.json";

export type RunOptions = Pick<MarketOptions, "bus" | "signal" | "onProgress">;

/** The planner's files, and the settings, which list them in order. */
export interface Inputs {
  readonly uploads: ReadonlyMap<string, Buffer>;
  readonly settings: RunSettings;
}

export function inputsOf(folder: PortfolioFolder, { plans, settings }: Pick<Draft, "plans" | "settings">): Inputs {
  return { uploads: new Map(plans.map(({ name, hash }) => [name, folder.read(hash)])), settings };
}

/** Loaded settings may list files that have not been added. */
export function withOnlyFiles({ uploads, settings }: Inputs, keeps: (name: string) => boolean): Inputs {
  const files = settings.files.filter(({ name }) => uploads.has(name) && keeps(name));
  return { uploads: new Map([...uploads].filter(([name]) => keeps(name))), settings: { ...settings, files } };
}

export const readOptionsOf = ({ uploads, settings }: Inputs) => ({
  uploads,
  settings: { path: SETTINGS_NAME, settings },
});

export function readInputs(inputs: Inputs, options: ReadOptions = {}): Portfolio {
  return readPortfolio([...inputs.uploads.keys()], { ...options, ...readOptionsOf(inputs) });
}
