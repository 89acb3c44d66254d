import type { Portfolio } from "../portfolio.ts";
import type { Schedule } from "../schedule.ts";
import { quote } from "../text.ts";
import { type PlacedProject, placeProjects } from "../usage.ts";
import { capacityKept, projectOrderKept } from "./between-projects.ts";
import { everyActivityOnce, everyProjectOnce, onlyOptionalProjectsRejected } from "./coverage.ts";
import {
  deadlineKept,
  durationKept,
  earliestStartKept,
  finishReported,
  linksKept,
  modeExists,
  pinnedStartKept,
  releaseKept,
} from "./timing.ts";

const WITHIN_A_PROJECT: readonly ((project: PlacedProject, now: number) => string[])[] = [
  everyActivityOnce,
  modeExists,
  durationKept,
  releaseKept,
  earliestStartKept,
  pinnedStartKept,
  linksKept,
  deadlineKept,
  finishReported,
];

/** Every violation, in words; none for a feasible schedule. The past is not judged. The solver takes no part. */
export function checkSchedule(portfolio: Portfolio, schedule: Schedule): string[] {
  const placed = placeProjects(portfolio, schedule);
  const { now = 0 } = schedule;
  return [
    ...everyProjectOnce(portfolio, schedule),
    ...onlyOptionalProjectsRejected(portfolio, schedule),
    ...placed.flatMap((each) =>
      WITHIN_A_PROJECT.flatMap((constraint) => constraint(each, now)).map(
        (violation) => `project ${quote(each.project.id)}: ${violation}`,
      ),
    ),
    ...projectOrderKept(placed, schedule),
    ...capacityKept(portfolio, placed, now),
  ];
}
