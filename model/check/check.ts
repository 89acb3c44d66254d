import { quote } from "../../base/text.ts";
import { type PlacedProject, placeProjects } from "../capacity/usage.ts";
import type { Portfolio } from "../plan/portfolio.ts";
import type { Schedule } from "../schedule/schedule.ts";
import { capacityKept, projectOrderKept } from "./between-projects.ts";
import { budgetsKept } from "./budgets.ts";
import {
  everyActivityOnce,
  everyProjectOnce,
  finishReported,
  modeExists,
  onlyOptionalProjectsRejected,
  poolsFilled,
} from "./coverage.ts";
import { handOversKept } from "./hand-overs.ts";
import { brokenLinksNamed } from "./running-work.ts";
import { timingViolations } from "./timing.ts";
import { unitsKept } from "./units.ts";

function violationsWithin(placed: PlacedProject, now: number): string[] {
  return [
    ...everyActivityOnce(placed),
    ...modeExists(placed),
    ...poolsFilled(placed),
    ...timingViolations(placed, now),
    ...brokenLinksNamed(placed, now),
    ...budgetsKept(placed),
    ...finishReported(placed),
  ];
}

/** Every violation, in words; none for a feasible schedule. The past is not judged. The solver takes no part. */
export function checkSchedule(portfolio: Portfolio, schedule: Schedule): string[] {
  const placed = placeProjects(portfolio, schedule);
  const { now = 0 } = schedule;
  return [
    ...everyProjectOnce(portfolio, schedule),
    ...onlyOptionalProjectsRejected(portfolio, schedule),
    ...placed.flatMap((each) =>
      violationsWithin(each, now).map((violation) => `project ${quote(each.project.id)}: ${violation}`),
    ),
    ...projectOrderKept(placed, schedule),
    ...handOversKept(portfolio, placed, schedule),
    ...capacityKept(portfolio, placed, now),
    ...unitsKept(portfolio, placed, now),
  ];
}
