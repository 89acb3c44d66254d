// The projects' priorities on the operator's roster. They hold from the next negotiation that the operator opens.
import { join } from "node:path";
import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import { type AgreedPriority, DEFAULT_WEIGHT, priorityOf } from "../../model/plan/terms.ts";
import type { FolderFacts } from "../../monitor/live/sections.ts";
import { MONITOR } from "../../protocol/address.ts";
import { type Members, type Roster, readRoster, writeRoster } from "../setup/roster.ts";

export const projectIdsOf = ({ sites }: Members) => sites.flatMap(({ role, id }) => (role === "project" ? id : []));

/** Replaces all agreed priorities. With none, the projects state their own figures again. */
export function writeAgreed(marketFolder: string, agreed: AgreedPriority[]): void {
  const roster = readRoster(join(marketFolder, MONITOR));
  if (agreed.length > 0 || roster.agreed !== undefined) writeRoster(marketFolder, { ...roster, agreed });
}

/** What is undefined stays as it is, and what is null goes back to its default. */
interface PriorityChange {
  readonly weight?: number | null;
  readonly due?: number | null;
}

function rosterWith(marketFolder: string, id: string): Roster {
  const roster = readRoster(join(marketFolder, MONITOR));
  if (!projectIdsOf(roster).includes(id))
    throw new InputError(marketFolder, undefined, `this market has no project ${quote(id)}`);
  return roster;
}

export function agreePriority(marketFolder: string, id: string, { weight, due }: PriorityChange): void {
  const { agreed = [] } = rosterWith(marketFolder, id);
  const before = priorityOf(agreed, id);
  const after = {
    id,
    weight: weight === null ? DEFAULT_WEIGHT : (weight ?? before.weight),
    due: due === null ? undefined : (due ?? before.due),
  };
  writeAgreed(marketFolder, [...agreed.filter((each) => each.id !== id), after]);
}

/** Changes the agreed priority where there are any, and else the weight that the project was admitted with. */
export function changePriority(marketFolder: string, id: string, change: PriorityChange): void {
  const roster = rosterWith(marketFolder, id);
  if (roster.agreed?.length) agreePriority(marketFolder, id, change);
  else if (change.due !== undefined) throw new InputError(marketFolder, undefined, "due dates are not agreed");
  else if (change.weight !== undefined) {
    const priority = change.weight ?? undefined;
    const sites = roster.sites.map((site) =>
      site.role === "project" && site.id === id ? { ...site, priority } : site,
    );
    writeRoster(marketFolder, { ...roster, sites });
  }
}

/** Begins or ends the agreement on due dates. The weights stay as they are. */
export function setAgreement(marketFolder: string, isAgreed: boolean): void {
  const roster = readRoster(join(marketFolder, MONITOR));
  const { priorities } = prioritiesOf(roster);
  const weightOf = (id: string) => priorities.find((each) => each.id === id)?.weight;
  const sites = roster.sites.map((site) => (site.role === "project" ? { ...site, priority: weightOf(site.id) } : site));
  const agreed = isAgreed ? priorities.map(({ weight = DEFAULT_WEIGHT, ...rest }) => ({ ...rest, weight })) : [];
  writeRoster(marketFolder, { ...roster, sites, agreed });
}

export function prioritiesOf({ sites, agreed = [] }: Members): Pick<FolderFacts, "isAgreed" | "priorities"> {
  const isAgreed = agreed.length > 0;
  const projects = sites.filter(({ role }) => role === "project");
  const priorities = projects.map(({ id, priority }) => (isAgreed ? priorityOf(agreed, id) : { id, weight: priority }));
  return { isAgreed, priorities };
}
