// The projects' priorities on the operator's roster. They hold from the next negotiation that the operator opens.
import { join } from "node:path";
import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import { type AgreedPriority, DEFAULT_WEIGHT, priorityOf } from "../../model/plan/terms.ts";
import { MONITOR } from "../../protocol/address.ts";
import { type Members, readRoster, writeRoster } from "../setup/roster.ts";

export const projectIdsOf = ({ sites }: Members) => sites.flatMap(({ role, id }) => (role === "project" ? id : []));

/** Replaces all agreed priorities. With none, the projects state their own figures again. */
export function writeAgreed(marketFolder: string, agreed: AgreedPriority[]): void {
  const roster = readRoster(join(marketFolder, MONITOR));
  if (agreed.length > 0 || roster.agreed !== undefined) writeRoster(marketFolder, { ...roster, agreed });
}

/** What is undefined stays as it is, and what is null goes back to its default. */
export function agreePriority(
  marketFolder: string,
  id: string,
  { weight, due }: { readonly weight?: number | null; readonly due?: number | null },
): void {
  const roster = readRoster(join(marketFolder, MONITOR));
  if (!projectIdsOf(roster).includes(id))
    throw new InputError(marketFolder, undefined, `this market has no project ${quote(id)}`);
  const { agreed = [] } = roster;
  const before = priorityOf(agreed, id);
  const after = {
    id,
    weight: weight === null ? DEFAULT_WEIGHT : (weight ?? before.weight),
    due: due === null ? undefined : (due ?? before.due),
  };
  writeAgreed(marketFolder, [...agreed.filter((each) => each.id !== id), after]);
}
