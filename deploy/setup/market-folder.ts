// What `entente init` writes: one folder for each agent and each server, an invitation, and a compose file.

import { join } from "node:path";
import { InputError } from "../../base/errors.ts";
import type { PlanOptions } from "../../formats/import/read-options.ts";
import { formatProjectFile, formatResourcesFile } from "../../formats/native/writer.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Project } from "../../model/plan/project.ts";
import type { Resource } from "../../model/plan/resource.ts";
import { addressOf, addressOfIdentity, DIRECTOR, MEDIATOR, MONITOR } from "../../protocol/address.ts";
import { writeCalendar } from "../folder/calendar-file.ts";
import { readProjectSite } from "../site/site-data.ts";
import { AUTHORITY_KEY } from "../tls/authority.ts";
import { type BrokerPlan, fillBrokerFolders } from "./broker-folders.ts";
import { composeFile } from "./compose.ts";
import { fillFolder } from "./folder.ts";
import { canKeepName, copiesOf, INVITATION_FOLDER, Invitation, TLS_FILES } from "./invitation.ts";
import { ROSTER_VERSION, type Roster, type Site, writeRoster } from "./roster.ts";
import { isSamePlan } from "./same-plan.ts";

const REPLICAS = 3;
/** What a project's folder holds if it cannot have its own file. */
export const CONVERTED_PLAN = "plan.yaml";

export function writeMarket(
  folder: string,
  market: string,
  plan: BrokerPlan,
  portfolio: Portfolio,
  inputs: readonly string[],
  reading: PlanOptions,
  agreed?: Roster["agreed"],
): Roster {
  const { urls, routes, tls, authorityKey, verifyClients } = plan;
  const files = { ca: tls?.ca && TLS_FILES.ca, ...(verifyClients && { cert: TLS_FILES.cert, key: TLS_FILES.key }) };
  const access = { version: 1 as const, market, servers: [...urls], tls: tls && files };
  const register = formatResourcesFile(portfolio.resources, portfolio.calendar);
  const invitation = Invitation.write(join(folder, INVITATION_FOLDER), access, register, tls?.ca);

  const originals = inputs.filter(canKeepName).map((path) => ({ path, project: readAlone(path, invitation, reading) }));
  const projectSite = (project: Project): Site => {
    const original = originals.find((each) => each.project && isSamePlan(each.project, project));
    const own = join(folder, addressOf("project", project.id));
    const publicKey = original
      ? invitation.fillProject(own, copiesOf([original.path]), { reading })
      : invitation.fillProject(own, { [CONVERTED_PLAN]: formatProjectFile(project, portfolio.resources) });
    return { role: "project", id: project.id, publicKey };
  };
  const resourceSite = (resource: Resource): Site => {
    const own = join(folder, addressOf("resource", resource.id));
    const publicKey = invitation.fillResource(own, resource, portfolio.calendar, true);
    return { role: "resource", id: resource.id, publicKey };
  };
  const sites = [...portfolio.projects.map(projectSite), ...portfolio.resources.map(resourceSite)];
  const staff = {
    [DIRECTOR]: invitation.fillPlain(join(folder, DIRECTOR), { role: DIRECTOR }),
    [MEDIATOR]: invitation.fillPlain(join(folder, MEDIATOR), { role: MEDIATOR, replicas: routes ? REPLICAS : 1 }),
    [MONITOR]: invitation.fillPlain(join(folder, MONITOR), { role: MONITOR }),
  };
  if (authorityKey !== undefined) fillFolder(join(folder, MONITOR), { [AUTHORITY_KEY]: authorityKey }, "private");
  writeCalendar(join(folder, MONITOR), portfolio.calendar);
  const brokers = fillBrokerFolders(folder, plan);
  // The servers of a cluster belong on different machines.
  if (routes === undefined) {
    const addresses = [...Object.keys(staff), ...sites.map(addressOfIdentity)];
    const compose = composeFile(addresses, brokers.join(), urls[0] ?? "", tls !== undefined);
    fillFolder(folder, { "docker-compose.yml": compose }, "public");
  }
  const roster: Roster = { version: ROSTER_VERSION, market, brokers, staff, sites, released: [], agreed };
  writeRoster(folder, roster);
  return roster;
}

/** The project of a file that a site could use as it is, comments and all. */
function readAlone(path: string, { resourceFiles }: Invitation, reading: PlanOptions): Project | undefined {
  try {
    return readProjectSite([...resourceFiles, path], reading).project;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
