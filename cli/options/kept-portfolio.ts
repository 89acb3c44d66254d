import { resolve } from "node:path";
import { InputError } from "../../base/errors.ts";
import { fileNameOf } from "../../formats/settings/reading.ts";
import { readBytes } from "../../formats/text/text-file.ts";
import { isKeptPortfolio } from "../../run/portfolio/portfolio-folder.ts";
import { savedPortfolios } from "../../run/portfolio/saved-portfolios.ts";
import type { Upload } from "../../web/server/upload.ts";

export const PORTFOLIO_HELP = "its folder, or its name in the list";

export function pathOfPortfolio(which: string): string {
  if (isKeptPortfolio(which)) return resolve(which);
  const [found, twin] = savedPortfolios().filter(({ name }) => name === which);
  if (found !== undefined && twin === undefined) return found.path;
  const cause = found
    ? "several portfolios have this name, so give the folder"
    : "no portfolio has this folder or name";
  throw new InputError(which, undefined, `${cause}; entente portfolio list shows them`);
}

/** As if they were dropped on the page. */
export function uploadsOf(paths: readonly string[]): Upload[] {
  const twice = paths.find((path, index) => paths.findIndex((other) => fileNameOf(other) === fileNameOf(path)) < index);
  if (twice !== undefined) throw new InputError(twice, undefined, "two of these files have this name; rename one");
  return paths.map((path) => ({ name: fileNameOf(path), bytes: readBytes(path) }));
}
