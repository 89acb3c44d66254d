import type { Agenda } from "../protocol/messages/negotiation.ts";
import { Refusal } from "../protocol/roles/interaction.ts";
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
