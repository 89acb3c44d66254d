// The market's register of shared resources, as the text of a resources file.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { formatResourcesFile } from "../../formats/native/writer.ts";
import { readTextFile } from "../../formats/text/text-file.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Resource } from "../../model/plan/resource.ts";
import { INVITATION_FOLDER, RESOURCES_FILE } from "./invitation.ts";

export const registerPathIn = (marketFolder: string) => join(marketFolder, INVITATION_FOLDER, RESOURCES_FILE);

/** A market of an earlier release has no such file if it began without resources and dates. */
export function readRegister(marketFolder: string): string {
  const path = registerPathIn(marketFolder);
  return existsSync(path) ? readTextFile(path).text : formatResourcesFile([]);
}

/** The text may come from another party, so it cannot refer to a file. */
export function parseRegister(text: string, name = RESOURCES_FILE): Portfolio {
  return readPortfolio([name], { partial: true, uploads: new Map([[name, Buffer.from(text)]]) });
}

/** With these resources in place of any that have their ids. */
export function registerWithEntries({ resources, calendar }: Portfolio, changed: readonly Resource[]): string {
  const byId = new Map([...resources, ...changed].map((each) => [each.id, each]));
  return formatResourcesFile([...byId.values()], calendar);
}

export function registerWithout(register: string, leftOut: readonly { id: string }[]): string {
  const { resources, calendar } = parseRegister(register);
  return formatResourcesFile(
    resources.filter(({ id }) => !leftOut.some((each) => each.id === id)),
    calendar,
  );
}

/** The register with the resource of this entry. Throws if it does not fit in. */
export function registerWith(register: string, id: string, entry: string): string {
  const name = "resource.yaml";
  const [listed, own] = [parseRegister(register), parseRegister(entry, name)];
  const [resource] = own.resources;
  if (resource?.id !== id || own.resources.length > 1 || own.projects.length > 0)
    throw new InputError(name, undefined, `expected the resource ${quote(id)}, and nothing else`);
  if (!isDeepStrictEqual(own.calendar, listed.calendar))
    throw new InputError(name, undefined, "its calendar differs from the market's; leave the calendar out of the file");
  const text = registerWithEntries(listed, [resource]);
  parseRegister(text);
  return text;
}
