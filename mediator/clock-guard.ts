import { profileIn } from "../model/capacity/envelope.ts";
import { addressOf } from "../protocol/address.ts";
import type { Agenda } from "../protocol/messages/negotiation.ts";
import { Refusal } from "../protocol/roles/interaction.ts";
import { isSameFrom } from "./admission/claims.ts";
import type { FoundPlan } from "./commit/found-plan.ts";
import type { MarketRecord } from "./commit/record.ts";

const LONGEST_USUAL_STEP_SLOTS = 30;

/** Refuses a move of the clock that is probably a typing error, unless the operator insists. */
export function requirePlausibleClock({ now, open, back, force, preview }: Agenda, record: MarketRecord): void {
  if (now === undefined) return;
  if (now < record.now && !back) throw new Refusal(`slot ${now} is past; it is slot ${record.now}`);
  const end = Math.max(...record.projects.flatMap(({ finish }) => finish ?? []));
  const finishesAll = end > record.now && now >= end && now - record.now > LONGEST_USUAL_STEP_SLOTS;
  if (finishesAll && open !== undefined && !force && !preview)
    throw new Refusal(
      `it is slot ${record.now}, and a jump to slot ${now} would count all work as finished; --force does that`,
    );
}

export const isClockMove = ({ now, settings, cause }: Agenda) => now !== undefined && (settings ?? cause) === undefined;

/** In a standing market, time that passes changes nothing else, unless the operator allows any delay. */
export function keepsPlan(agenda: Agenda): boolean {
  const { open, admit, back, approved } = agenda;
  return isClockMove(agenda) && open !== undefined && admit === undefined && !back && approved !== "all";
}

/** The addresses of the projects whose committed work the plan moves. An outside agent that bids anew each time has none. */
export function movedBy({ next, problem }: FoundPlan, record: MarketRecord): string[] {
  return next.projects.flatMap(({ id, finish, envelope, leftOut }) => {
    const before = record.projects.find((each) => each.id === id);
    const bidsAnew = problem.projects.some((project) => project.id === id && !project.placed);
    if (before?.finish == null || leftOut !== undefined || bidsAnew) return [];
    const isMoved = problem.resources.some(
      (resource) => !isSameFrom(next.now, profileIn(envelope, resource.id), profileIn(before.envelope, resource.id)),
    );
    return isMoved || finish !== before.finish ? addressOf("project", id) : [];
  });
}
