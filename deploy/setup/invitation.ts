// The public folder from which a site makes its own: how to reach the market, and the shared resources.

import { existsSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { PlanOptions } from "../../formats/import/read-options.ts";
import { formatResourcesFile } from "../../formats/native/writer.ts";
import { readTextFile } from "../../formats/text/text-file.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Resource } from "../../model/plan/resource.ts";
import type { PlanFormat } from "../../run/output/plan-files.ts";
import { type AgentSettings, jsonOf, type MarketAccess, marketAccessSchema, readJson } from "../folder/settings.ts";
import { type Files, fillAgentFolder, fillFolder } from "./folder.ts";

const ACCESS_FILE = "market.json";
const RESOURCES_FILE = "resources.yaml";
const RESOURCE_FILE = "resource.yaml";
export const TLS_FILES = { ca: "ca.pem", cert: "client.pem", key: "client.key" };

/** The names that a site's folder uses for other things than its plan. */
const RESERVED =
  /^(agent\.(json|key)|(public|state|schedule)\.json|resources\.yaml|alive|events|out|report\.html|ca\.pem|client\.(pem|key))$/i;

export class Invitation {
  readonly access: MarketAccess;
  /** The file of shared resources, unless the market has none. */
  readonly resourceFiles: string[];

  constructor(private readonly folder: string) {
    this.access = readJson(join(folder, ACCESS_FILE), marketAccessSchema);
    this.resourceFiles = [join(folder, RESOURCES_FILE)].filter((path) => existsSync(path));
  }

  static write(
    folder: string,
    access: MarketAccess,
    { resources, calendar }: Portfolio,
    ca: string | undefined,
  ): Invitation {
    const files = {
      [ACCESS_FILE]: jsonOf(access),
      ...((resources.length > 0 || calendar) && { [RESOURCES_FILE]: formatResourcesFile(resources, calendar) }),
      ...(ca !== undefined && { [TLS_FILES.ca]: ca }),
    };
    fillFolder(folder, files, "public");
    return new Invitation(folder);
  }

  /** These three give the public key of the agent whose folder they fill. */
  fillPlain(folder: string, settings: Omit<AgentSettings, keyof MarketAccess>, files: Files = {}): string {
    const ca = this.access.tls?.ca;
    const trust = ca === undefined ? {} : { [TLS_FILES.ca]: readTextFile(join(this.folder, ca)).text };
    // Whatever paths the invitation names, the site's own stay inside its folder.
    const tls = this.access.tls && {
      ca: ca && TLS_FILES.ca,
      ...(this.access.tls.cert !== undefined && { cert: TLS_FILES.cert, key: TLS_FILES.key }),
    };
    return fillAgentFolder(folder, { ...this.access, tls, ...settings }, { ...files, ...trust });
  }

  fillProject(
    folder: string,
    plan: Files,
    { reading = {}, formats }: { reading?: PlanOptions; formats?: PlanFormat[] } = {},
  ): string {
    const files = { ...copiesOf(this.resourceFiles), ...plan };
    return this.fillPlain(
      folder,
      {
        role: "project",
        files: Object.keys(files),
        reading: Object.values(reading).some(Boolean) ? reading : undefined,
        formats,
      },
      files,
    );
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
