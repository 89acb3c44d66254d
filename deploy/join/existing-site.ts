// `entente join` in the folder of a site that has been made before.
import { join, resolve } from "node:path";
import { InputError } from "../../base/errors.ts";
import { joinDecisions } from "../../formats/import/question.ts";
import type { PlanOptions } from "../../formats/import/read-options.ts";
import { formatResourcesFile } from "../../formats/native/writer.ts";
import { OWNER_ONLY, replaceFile } from "../../run/output/durable-file.ts";
import { readKey } from "../folder/key-file.ts";
import { jsonOf, KEY_FILE, readJson, SETTINGS_FILE, settingsSchema } from "../folder/settings.ts";
import type { SiteRequest } from "../setup/invitation-list.ts";
import { answersIn } from "../site/plan-answers.ts";
import { readProjectSite, readResourceSite } from "../site/site-data.ts";

export function siteSettingsIn(folder: string) {
  const path = join(folder, SETTINGS_FILE);
  const { role, ...settings } = readJson(path, settingsSchema);
  if (role === "project" || role === "resource") return { role, ...settings };
  throw new InputError(path, undefined, `this is the folder of the ${role}, and not of a site`);
}

/** Reads the site's files with these further options and answers, and keeps them if that succeeds. */
export function rereadSite(folder: string, more: PlanOptions): SiteRequest {
  const settings = siteSettingsIn(folder);
  const { role, files = [], reading: kept = {} } = settings;
  const given = Object.entries(more).filter(([, value]) => value !== undefined);
  const reading = { ...kept, ...Object.fromEntries(given), ...joinDecisions([kept, more]) };
  const paths = files.map((name) => resolve(folder, name));
  const answered = { ...reading, ...joinDecisions([reading, answersIn(folder)]) };
  const site = role === "project" ? readProjectSite(paths, answered) : readResourceSite(paths, reading);
  if (given.length > 0) replaceFile(join(folder, SETTINGS_FILE), jsonOf({ ...settings, reading }), OWNER_ONLY);
  const { publicKey } = readKey(join(folder, KEY_FILE));
  return "project" in site
    ? { role, id: site.project.id, publicKey }
    : { role, id: site.resource.id, publicKey, entry: formatResourcesFile([site.resource], site.calendar) };
}
