// The public folder from which a site makes its own: how to reach the market, and the shared resources.

import { existsSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { formatResourcesFile } from "../../formats/native/writer.ts";
import { readTextFile } from "../../formats/text/text-file.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Resource } from "../../model/plan/resource.ts";
import { ensureKey } from "../folder/key-file.ts";
import {
  type AgentSettings,
  jsonOf,
  KEY_FILE,
  type MarketAccess,
  marketAccessSchema,
  readJson,
  SETTINGS_FILE,
} from "../folder/settings.ts";
import { type Files, fillFolder } from "./folder.ts";

const ACCESS_FILE = "market.json";
export const INVITATION_FOLDER = "invitation";
export const RESOURCES_FILE = "resources.yaml";
/** In a project's folder: the register as the operator last sent it. */
export const RECEIVED_REGISTER = ".register.yaml";
export const RESOURCE_FILE = "resource.yaml";
export const TLS_FILES = { ca: "ca.pem", cert: "client.pem", key: "client.key" };

/** The names that a site's folder uses for other things than its plan. */
const RESERVED =
  /^(agent\.(json|key)|(public|state|schedule|joining|answers)\.json|(bookings|diary)\.ics|resources\.yaml|alive|events|out|revisions|page\.url|report\.html|ca\.pem|client\.(pem|key))$/i;

export class Invitation {
  readonly access: MarketAccess;
  /** The certificate of the market's authority, unless a public one has signed the servers'. */
  readonly authority: string | undefined;
  /** The file of shared resources. A market of an earlier release may have none. */
  readonly resourceFiles: string[];

  constructor(folder: string) {
    this.access = readJson(join(folder, ACCESS_FILE), marketAccessSchema);
    const ca = this.access.tls?.ca;
    this.authority = ca && readTextFile(join(folder, ca)).text;
    this.resourceFiles = [join(folder, RESOURCES_FILE)].filter((path) => existsSync(path));
  }

  static write(folder: string, access: MarketAccess, register: string, authority: string | undefined): Invitation {
    const files = {
      [ACCESS_FILE]: jsonOf({ ...access, tls: access.tls && { ...access.tls, ca: authority && TLS_FILES.ca } }),
      [RESOURCES_FILE]: register,
      ...(authority !== undefined && { [TLS_FILES.ca]: authority }),
    };
    fillFolder(folder, files, "public");
    return new Invitation(folder);
  }

  /** These three give the public key of the agent whose folder they fill. */
  fillPlain(folder: string, settings: Omit<AgentSettings, keyof MarketAccess>, files: Files = {}): string {
    const ca = this.authority;
    const trust = ca === undefined ? {} : { [TLS_FILES.ca]: ca };
    // Whatever paths the invitation names, the site's own stay inside its folder.
    const tls = this.access.tls && {
      ca: ca && TLS_FILES.ca,
      ...(this.access.tls.cert !== undefined && { cert: TLS_FILES.cert, key: TLS_FILES.key }),
    };
    const own: AgentSettings = { ...this.access, tls, ...settings };
    fillFolder(folder, { ...files, ...trust, [SETTINGS_FILE]: jsonOf(own) }, "private");
    return ensureKey(join(folder, KEY_FILE));
  }

  fillProject(
    folder: string,
    plan: Files,
    { reading, formats }: Pick<AgentSettings, "reading" | "formats"> = {},
  ): string {
    const files = { ...copiesOf(this.resourceFiles), ...plan };
    const given = Object.values(reading ?? {}).some(Boolean) ? reading : undefined;
    const settings = { role: "project" as const, files: Object.keys(files), reading: given, formats };
    const register = files[RESOURCES_FILE];
    return this.fillPlain(folder, settings, { ...files, ...(register && { [RECEIVED_REGISTER]: register }) });
  }

  fillResource(folder: string, resource: Resource, calendar: Portfolio["calendar"], allowOperator?: boolean): string {
    const files = { [RESOURCE_FILE]: formatResourcesFile([resource], calendar) };
    return this.fillPlain(folder, { role: "resource", files: [RESOURCE_FILE], allowOperator }, files);
  }
}

export function copiesOf(paths: readonly string[]): Files {
  return Object.fromEntries(paths.map((path) => [basename(path), readFileSync(path)]));
}

export function canKeepName(path: string): boolean {
  return !RESERVED.test(basename(path));
}
