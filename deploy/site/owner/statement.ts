// The statement of use and hire: what each site has had and has booked in a period, and what that comes to.
import { areaWithin, NOTHING } from "../../../model/capacity/profile.ts";
import type { StatementRow } from "../../../web/resource/state.ts";
import { type Selection, spreadsheetOf } from "./diary.ts";
import type { StandingBookings } from "./standing-bookings.ts";

/** Each slot has the price that held then. A move counts in the period in which it begins. */
export function statementOf(standing: StandingBookings, { from, to }: Selection): StatementRow[] {
  const { use, now, past, resource, state, format } = standing;
  const arrivals = (state.units?.arrivals ?? []).filter((each) => !each.first && each.from >= from && each.from < to);
  const slotsPerDay = format.timeline?.calendar.slotsPerDay ?? 1;
  const projects = [...new Set([...use.keys(), ...arrivals.map(({ project }) => project)])].sort();
  const rows = projects.map((project) => {
    const unitSlotsIn = (first: number, end: number) =>
      areaWithin(use.get(project) ?? NOTHING, Math.max(from, first), Math.min(to, end)) / resource.scale;
    const hire = past.prices.reduce(
      (sum, { from, price }, index) => sum + price * unitSlotsIn(from, past.prices[index + 1]?.from ?? Infinity),
      0,
    );
    const moves = arrivals.filter((each) => each.project === project);
    return {
      project,
      used: rounded(unitSlotsIn(0, now) / slotsPerDay),
      booked: rounded(unitSlotsIn(now, Infinity) / slotsPerDay),
      hire: rounded(hire),
      moves: moves.length,
      moveCost: rounded(moves.reduce((sum, { cost }) => sum + cost, 0)),
    };
  });
  return rows.filter(({ used, booked, moves }) => used + booked + moves > 0);
}

const rounded = (amount: number) => Number(amount.toFixed(2));

export function formatStatementCsv(standing: StandingBookings, selection: Selection): string {
  const { name, revision, format } = standing;
  const unit = format.timeline ? "Unit-days" : "Unit-slots";
  const period = [format.start(selection.from), format.timeline ? format.finish(selection.to) : selection.to - 1];
  return spreadsheetOf([
    [
      "Resource",
      "Revision",
      "From",
      "To",
      "Site",
      `${unit} used`,
      `${unit} booked`,
      "Hire",
      "Moves",
      "Move cost",
      "Total",
    ],
    ...statementOf(standing, selection).map(({ project, used, booked, hire, moves, moveCost }) => [
      name,
      revision,
      ...period,
      project,
      used,
      booked,
      hire,
      moves,
      moveCost,
      rounded(hire + moveCost),
    ]),
  ]);
}
