// Committed work moves only for a reason. So no site can move another's by what it says of its costs or its deadlines.
import { profileIn } from "../model/capacity/envelope.ts";
import { fromSlot, isNeverNegative, subtract } from "../model/capacity/profile.ts";
import { addressOf } from "../protocol/address.ts";
import type { Agenda } from "../protocol/messages/negotiation.ts";
import { isSameFrom } from "./admission/claims.ts";
import type { FoundPlan } from "./commit/found-plan.ts";
import type { MarketRecord, ProjectCommitment } from "./commit/record.ts";

export const isClockMove = ({ now, settings, cause }: Agenda) => now !== undefined && (settings ?? cause) === undefined;

/** In a standing market, time that passes changes nothing else, unless the operator allows any delay. */
export function keepsPlan(agenda: Agenda): boolean {
  const { open, admit, back, approved } = agenda;
  return isClockMove(agenda) && open !== undefined && admit === undefined && !back && approved !== "all";
}

/**
 * The addresses of the projects that the plan moves for no reason. A move of the clock is none. Nor is an event that
 * leaves room for all others where they are, though they may then finish earlier.
 */
export function movedNeedlessly(agenda: Agenda, plan: FoundPlan, record: MarketRecord): string[] {
  const { next, problem } = plan;
  const cause = agenda.open && agenda.cause?.address;
  if (cause === undefined ? !keepsPlan(agenda) : !leavesRoom(cause, plan, record)) return [];
  return next.projects.flatMap(({ id, finish, envelope, leftOut }) => {
    const [address, before] = [addressOf("project", id), record.projects.find((each) => each.id === id)];
    // An outside agent may bid anew in every revision. Unless it has hand-overs, that concerns nobody else.
    const bidsAnew = problem.projects.some((project) => project.id === id && !project.placed && !project.handOvers);
    if (before?.finish == null || leftOut !== undefined || bidsAnew || address === cause) return [];
    if (cause !== undefined && (finish ?? Infinity) < before.finish) return [];
    const isMoved = problem.resources.some(
      (resource) => !isSameFrom(next.now, profileIn(envelope, resource.id), profileIn(before.envelope, resource.id)),
    );
    return isMoved || finish !== before.finish ? address : [];
  });
}

/** Whether the others' committed envelopes fit beside what the event's site now has. Links and travel can need more. */
function leavesRoom(cause: string, { next, problem }: FoundPlan, record: MarketRecord): boolean {
  const isCause = ({ id }: ProjectCommitment) => addressOf("project", id) === cause;
  const own = next.projects.find(isCause);
  const isLinked =
    own && (own.handOvers || own.after.length > 0 || next.projects.some(({ after }) => after.includes(own.id)));
  if (isLinked || problem.fleets) return false;
  const holders = [...record.projects.filter((each) => !isCause(each)), ...(own ? [own] : [])];
  return next.resources.every(({ id, capacity, parts }) => {
    if (capacity === undefined || parts !== record.resources.find((each) => each.id === id)?.parts) return false;
    const left = holders.reduce((rest, { envelope }) => subtract(rest, profileIn(envelope, id)), capacity);
    return isNeverNegative(fromSlot(left, next.now));
  });
}
