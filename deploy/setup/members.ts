// Admits a site to the roster, or shuts it out.
import { join } from "node:path";
import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import { addressOfIdentity, MONITOR } from "../../protocol/address.ts";
import { replaceFile } from "../../run/output/durable-file.ts";
import type { SiteRequest } from "./invitation-list.ts";
import { readRegister, registerPathIn, registerWith } from "./register.ts";
import { type Roster, readRoster, type Site, writeRoster } from "./roster.ts";

const isSame = (first: Pick<Site, "role" | "id">, second: Pick<Site, "role" | "id">) =>
  first.role === second.role && first.id === second.id;

/** Whether the roster has this site under another key. */
export function wouldReplace({ sites }: Roster, site: Site): boolean {
  return sites.some((each) => isSame(each, site) && each.publicKey !== site.publicKey);
}

export function isKeyOfAnother({ staff, sites }: Roster, site: Site): boolean {
  const others = sites.filter((each) => !isSame(each, site)).map(({ publicKey }) => publicKey);
  return [...Object.values(staff), ...others].includes(site.publicKey);
}

/** `source` names the request in an error. Without a `priority`, a project keeps any that it was admitted with. */
export function addSite(
  marketFolder: string,
  source: string,
  { entry, ...site }: SiteRequest,
  { priority, replace }: { readonly priority?: number; readonly replace?: boolean },
): void {
  const before = readRoster(join(marketFolder, MONITOR));
  if (wouldReplace(before, site) && !replace)
    throw new InputError(
      source,
      undefined,
      `the ${site.role} ${quote(site.id)} has another key already; --replace changes it`,
    );
  if (isKeyOfAnother(before, site)) throw new InputError(source, undefined, "another agent has this key");
  if (entry !== undefined)
    replaceFile(registerPathIn(marketFolder), registerWith(readRegister(marketFolder), site.id, entry));
  const earlier = before.sites.find((each) => isSame(each, site));
  const sites = [
    ...before.sites.filter((each) => each !== earlier),
    { ...site, priority: priority ?? earlier?.priority },
  ];
  const released = before.released.filter((each) => each !== addressOfIdentity(site));
  // Agreed priorities go before those of admission, so they must have this one too.
  const agreed =
    priority === undefined || !before.agreed?.length
      ? before.agreed
      : [
          ...before.agreed.filter(({ id }) => id !== site.id),
          { ...before.agreed.find(({ id }) => id === site.id), id: site.id, weight: priority },
        ];
  writeRoster(marketFolder, { ...before, sites, released, agreed });
}

/** The next negotiation frees what the site holds. */
export function revokeSite(marketFolder: string, role: Site["role"], id: string): void {
  const before = readRoster(join(marketFolder, MONITOR));
  const address = addressOfIdentity({ role, id: id.normalize("NFC") });
  const sites = before.sites.filter((each) => addressOfIdentity(each) !== address);
  if (sites.length === before.sites.length && !before.released.includes(address))
    throw new InputError(marketFolder, undefined, `this market has no ${role} ${quote(id)}`);
  writeRoster(marketFolder, { ...before, sites, released: [...new Set([...before.released, address])] });
}
