import type { ReadOptions } from "../../../formats/import/read-options.ts";
import { readPortfolio } from "../../../formats/import/read-portfolio.ts";
import type { RunSettings } from "../../../formats/settings/schema.ts";
import type { Portfolio } from "../../../model/plan/portfolio.ts";

/** What messages call the settings, and the name under which they are saved. */
export const SETTINGS_NAME = "entente-settings.json";

/** The planner's files, which are held in memory alone, and the settings, which list them in order. */
export interface Inputs {
  readonly uploads: ReadonlyMap<string, Buffer>;
  readonly settings: RunSettings;
}

/** Loaded settings may list files that have not been added. */
export function withOnlyFiles({ uploads, settings }: Inputs, keeps: (name: string) => boolean): Inputs {
  const files = settings.files.filter(({ name }) => uploads.has(name) && keeps(name));
  return { uploads: new Map([...uploads].filter(([name]) => keeps(name))), settings: { ...settings, files } };
}

export function readInputs({ uploads, settings }: Inputs, options: ReadOptions = {}): Portfolio {
  return readPortfolio([...uploads.keys()], { ...options, uploads, settings: { path: SETTINGS_NAME, settings } });
}
