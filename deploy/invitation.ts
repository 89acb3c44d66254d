// The public folder from which a site makes its own: how to reach the market, and the shared resources.
import { existsSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { PlanOptions } from "../formats/draft.ts";
import { formatResourcesFile } from "../formats/native/writer.ts";
import { readTextFile } from "../formats/text/text-file.ts";
import type { Portfolio } from "../model/portfolio.ts";
import type { Resource } from "../model/resource.ts";
import type { PlanFormat } from "../run/output/plan-files.ts";
import { type Files, fillAgentFolder, fillFolder } from "./folder.ts";
import { type AgentSettings, jsonOf, readJson, type Venue, venueSchema } from "./settings.ts";

const VENUE_FILE = "market.json";
const RESOURCES_FILE = "resources.yaml";
const RESOURCE_FILE = "resource.yaml";
export const TLS_FILES = { ca: "ca.pem", cert: "client.pem", key: "client.key" };

/** The names that a site's folder uses for other things than its plan. */
const RESERVED =
  /^(agent\.(json|key)|(public|state|schedule)\.json|resources\.yaml|alive|events|out|report\.html|ca\.pem|client\.(pem|key))$/i;

export class Invitation {
  readonly venue: Venue;
  /** The file of shared resources, unless the market has none. */
  readonly catalogue: string[];

  constructor(private readonly folder: string) {
    this.venue = readJson(join(folder, VENUE_FILE), venueSchema);
    this.catalogue = [join(folder, RESOURCES_FILE)].filter((path) => existsSync(path));
  }

  static write(folder: string, venue: Venue, { resources, calendar }: Portfolio, ca: string | undefined): Invitation {
    const files = {
      [VENUE_FILE]: jsonOf(venue),
      ...((resources.length > 0 || calendar) && { [RESOURCES_FILE]: formatResourcesFile(resources, calendar) }),
      ...(ca !== undefined && { [TLS_FILES.ca]: ca }),
    };
    fillFolder(folder, files, "public");
    return new Invitation(folder);
  }

  /** These three give the public key of the agent whose folder they fill. */
  fillPlain(folder: string, settings: Omit<AgentSettings, keyof Venue>, files: Files = {}): string {
    const ca = this.venue.tls?.ca;
    const trust = ca === undefined ? {} : { [TLS_FILES.ca]: readTextFile(join(this.folder, ca)).text };
    // Whatever paths the invitation names, the site's own stay inside its folder.
    const tls = this.venue.tls && {
      ca: ca && TLS_FILES.ca,
      ...(this.venue.tls.cert !== undefined && { cert: TLS_FILES.cert, key: TLS_FILES.key }),
    };
    return fillAgentFolder(folder, { ...this.venue, tls, ...settings }, { ...files, ...trust });
  }

  fillProject(
    folder: string,
    plan: Files,
    { reading = {}, formats }: { reading?: PlanOptions; formats?: PlanFormat[] } = {},
  ): string {
    const files = { ...copiesOf(this.catalogue), ...plan };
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
