import { quote } from "../../base/text.ts";
import { type PlacedProject, type PlacedWork, placeProjects } from "../capacity/usage.ts";
import type { Portfolio } from "../plan/portfolio.ts";
import type { Schedule } from "../schedule/schedule.ts";
import { ProjectClocks } from "../time/clock/minute-clock.ts";
import { capacityKept, projectOrderKept } from "./between-projects.ts";
import { budgetsKept } from "./budgets.ts";
import { everyActivityOnce, everyProjectOnce, onlyOptionalProjectsRejected } from "./coverage.ts";
import { handOversKept } from "./hand-overs.ts";
import {
  actualDatesKept,
  earliestDatesKept,
  hardDeadlinesKept,
  levelsOfEffortSpanned,
  pinnedDatesKept,
  slotsMatchTimes,
  type TimedConstraint,
  timedLinksKept,
  workingTimeKept,
} from "./own-time.ts";
import {
  activityDeadlinesKept,
  deadlineKept,
  durationKept,
  earliestStartKept,
  finishReported,
  linksKept,
  modeExists,
  pinnedStartKept,
  releaseKept,
} from "./timing.ts";

type Constraint = (project: PlacedWork, now: number) => string[];

const IN_SLOTS: readonly Constraint[] = [
  durationKept,
  releaseKept,
  earliestStartKept,
  pinnedStartKept,
  linksKept,
  activityDeadlinesKept,
];
const IN_OWN_TIME: readonly TimedConstraint[] = [
  slotsMatchTimes,
  actualDatesKept,
  workingTimeKept,
  earliestDatesKept,
  pinnedDatesKept,
  timedLinksKept,
  hardDeadlinesKept,
  levelsOfEffortSpanned,
];

/** The broken constraints on time among some or all of a project's activities. */
export function timingViolations(placed: PlacedWork, now: number): string[] {
  const clocks = ProjectClocks.of(placed.project);
  const broken = clocks
    ? IN_OWN_TIME.flatMap((kept) => kept(placed, clocks, now))
    : IN_SLOTS.flatMap((kept) => kept(placed, now));
  return [...broken, ...deadlineKept(placed)];
}

function violationsWithin(placed: PlacedProject, now: number): string[] {
  return [
    ...everyActivityOnce(placed),
    ...modeExists(placed),
    ...timingViolations(placed, now),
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
  ];
}
