import { cached } from "../../base/collections.ts";
import { moveWeight } from "../../model/schedule/disruption.ts";
import type { Planner } from "./planner.ts";

/** For work in the freeze window that could not be fixed there. */
const WINDOW_FACTOR = 100;

/** Makes the planner weigh each move by how near and how long it is. `until` is the end of the freeze window. */
export function weighMoves(planner: Planner, now: number, slotsPerDay: number | undefined, until = 0): void {
  const { clock } = planner.network;
  const slots = new Map<number, number>();
  const slotOf = (tick: number) => cached(slots, tick, () => clock.slotOf(tick));
  planner.weighMove = (fromTick, toTick) => {
    const [from, to] = [slotOf(fromTick), slotOf(toTick)];
    return moveWeight(from, to, now, slotsPerDay) * (Math.min(from, to) < until ? WINDOW_FACTOR : 1);
  };
}
