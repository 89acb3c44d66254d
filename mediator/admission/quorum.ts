import { SystemError } from "../../base/errors.ts";
import { addressOf } from "../../protocol/address.ts";
import { refusalCodeOf } from "../../protocol/roles/interaction.ts";
import type { ProjectCommitment } from "../commit/record.ts";
import { RecordBehindError } from "../commit/recorder.ts";
import type { AttemptOpening } from "./attempt-opening.ts";
import type { Attendance } from "./attendance.ts";

/** An event has failed for a reason that concerns its own site alone. */
export class OwnFaultError extends SystemError {}

/**
 * Throws if the sites show the record to be lost or old. One site alone does not, if all others accept the record or the
 * mediator has written it itself. That site stays excluded.
 */
export function requireCurrentRecord({ record }: AttemptOpening, attendance: Attendance, isCurrent: boolean): void {
  const claims = attendance.disagreements().filter((error) => refusalCodeOf(error) === "record-behind");
  if (claims.length === 0) return;
  const members = [
    ...record.projects.flatMap(({ id, finish }) => ((finish ?? 0) > record.now ? addressOf("project", id) : [])),
    ...record.resources.map(({ id }) => addressOf("resource", id)),
  ];
  const others = members.filter((each) => each !== claims[0]?.address && !attendance.released.includes(each));
  const isContradicted = others.length > 0 && others.every((address) => attendance.witnesses.has(address));
  if (claims.length === 1 && (isCurrent || isContradicted)) return;
  throw new RecordBehindError(
    `${claims.map(({ message }) => message).join("; ")}, so the mediator's record is lost or old`,
  );
}

/** Throws unless those who take part can do what the attempt is for. */
export function requireQuorum(
  { agenda, record, now, cause }: AttemptOpening,
  attendance: Attendance,
  projects: readonly string[],
  excludedProjects: readonly ProjectCommitment[],
): void {
  const resources = attendance.expectedResources();
  const addresses = [
    ...projects.map((id) => addressOf("project", id)),
    ...resources.map((id) => addressOf("resource", id)),
  ];
  const reasons = new Map([
    ...excludedProjects.map(({ id, leftOut }) => [addressOf("project", id), leftOut] as const),
    ...[...attendance.excludedResources].map(([id, reason]) => [addressOf("resource", id), reason] as const),
  ]);
  if (cause !== undefined && !addresses.includes(cause.address)) {
    const reason = reasons.get(cause.address);
    if (reason !== undefined && !attendance.atFault.has(cause.address)) throw new SystemError(reason);
    throw new OwnFaultError(reason ?? `${cause.address} is not in the plan; the operator has yet to admit it`);
  }

  // The clock and a resource's capacity can change while every project keeps what it holds.
  const needsNoProject = record.revision > 0 && agenda.settings === undefined && (cause ?? agenda.now) !== undefined;
  const isEmptied = agenda.now !== undefined && (reasons.size === 0 || attendance.resources.length === 0);
  if (projects.length === 0 && !(needsNoProject && (addresses.length > 0 || isEmptied)))
    throw new SystemError(["no project takes part", ...excludedProjects.map(({ leftOut }) => leftOut)].join("; "));

  if (now >= record.now) return;
  // The record has the bookings only from its own slot on, so the sites must tell the earlier ones.
  const reason =
    excludedProjects.find(({ finish }) => finish !== null && finish > now)?.leftOut ??
    [...attendance.excludedResources.values()][0];
  if (reason !== undefined) throw new SystemError(`the clock can go back only with every site, and ${reason}`);
}
