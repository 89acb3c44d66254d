// The constraints on time within one project, judged on the project's own clock.

import { quote } from "../../base/text.ts";
import type { PlacedWork } from "../capacity/usage.ts";
import type { Anchor } from "../plan/activity.ts";
import { clockOf } from "../time/clock/clock-of.ts";
import type { ProjectClock } from "../time/clock/project-clock.ts";
import { resumeOf, type Slot, type Tick, type Times } from "../time/ticks.ts";
import { boundOf, describeBrokenLink, keepsLink, type TimedPlacement } from "./links.ts";

/** A project's work with what the constraints need to know of it. */
export interface WorkToJudge extends PlacedWork {
  readonly clock: ProjectClock;
  readonly now: Slot;
  readonly timesOf: (activity: string) => Times | undefined;
  /** Without levels of effort. The past is not judged. */
  readonly toCome: readonly TimedPlacement[];
}

export function workToJudge({ project, placements, finish }: PlacedWork, now: Slot): WorkToJudge {
  const clock = clockOf(project);
  const times = new Map<string, Times>();
  const toCome: TimedPlacement[] = [];
  for (const { activity, mode, scheduled, begun } of placements) {
    const own = clock.timesOf(scheduled);
    times.set(activity.id, own);
    if (mode && !begun && !activity.levelOfEffort && activity.actualFinish === undefined)
      toCome.push({ activity, mode, times: own });
  }
  return { project, placements, finish, clock, now, timesOf: (id) => times.get(id), toCome };
}

type Constraint = (work: WorkToJudge) => string[];

/** A constraint on each activity that is still to come. `faultOf` says what the activity does wrong, if anything. */
function onEach(faultOf: (placement: TimedPlacement, work: WorkToJudge) => string | undefined): Constraint {
  return (work) => {
    const violations: string[] = [];
    for (const placement of work.toCome) {
      const fault = faultOf(placement, work);
      if (fault !== undefined) violations.push(`activity ${quote(placement.activity.id)} ${fault}`);
    }
    return violations;
  };
}

const starts = (times: Times, clock: ProjectClock) => `starts at ${clock.writeDate(resumeOf(times))}`;
const finishes = (times: Times, clock: ProjectClock) => `finishes at ${clock.writeDate(times.finish)}`;

const slotsMatchTimes: Constraint = ({ placements, clock }) =>
  placements.flatMap(({ begun, scheduled }) => {
    const { id, start, finish } = scheduled;
    const slots = begun ? scheduled : clock.positionAt(clock.timesOf(scheduled));
    if (slots.start === start && slots.finish === finish) return [];
    return `activity ${quote(id)} runs from slot ${start} to ${finish}, but its times lie from ${slots.start} to ${slots.finish}`;
  });

/** A schedule that gives only slots cannot repeat an actual date. */
const actualDatesKept: Constraint = ({ placements, clock }) =>
  placements.flatMap(({ activity: { id, actualStart, actualFinish }, scheduled: { times } }) => {
    if (times === undefined) return [];
    const compare = (verb: string, actual: Tick | undefined, scheduled: Tick) =>
      actual === undefined || actual === scheduled
        ? []
        : [
            `activity ${quote(id)} ${verb} at ${clock.writeDate(actual)}, but the schedule says ${clock.writeDate(scheduled)}`,
          ];
    return [...compare("started", actualStart, times.start), ...compare("finished", actualFinish, times.finish)];
  });

const durationKept = onEach(({ activity, mode, times }, { clock }) => {
  const [calendar, start] = [clock.calendarOf(mode, activity), resumeOf(times)];
  if (calendar.nextStart(start) !== start) return `${starts(times, clock)}, outside its working time`;
  if (calendar.add(start, mode.duration) === times.finish) return undefined;
  return `runs from ${clock.writeDate(start)} to ${clock.writeDate(times.finish)}, but takes ${clock.describeLength(mode.duration)}`;
});

const releaseKept = onEach(({ times }, { project: { release }, clock }) =>
  resumeOf(times) < release ? `${starts(times, clock)}, before the release at ${clock.writeDate(release)}` : undefined,
);

const earliestStartKept = onEach(({ activity: { earliestStart = -Infinity }, times }, { clock }) =>
  resumeOf(times) < earliestStart
    ? `${starts(times, clock)}, before its earliest start at ${clock.writeDate(earliestStart)}`
    : undefined,
);

const earliestFinishKept = onEach(({ activity, mode, times }, { clock }) => {
  const { earliestFinish } = activity;
  if (earliestFinish === undefined || clock.calendarOf(mode, activity).nextStart(times.finish) >= earliestFinish)
    return undefined;
  return `${finishes(times, clock)}, before its earliest finish at ${clock.writeDate(earliestFinish)}`;
});

const pinnedStartKept = onEach(({ activity, mode, times }, { clock, now }) => {
  if (activity.pinnedStart === undefined) return undefined;
  const pinned = clock.calendarOf(mode, activity).nextStart(activity.pinnedStart);
  if (resumeOf(times) === pinned || clock.slotOf(pinned) < now) return undefined;
  return `${starts(times, clock)}, but is pinned to ${clock.writeDate(pinned)}`;
});

const linksKept: Constraint = ({ toCome, timesOf, clock }) =>
  toCome.flatMap((placement) =>
    placement.activity.links.flatMap((link) => {
      const before = link.overridden ? undefined : timesOf(link.predecessor);
      if (before === undefined || keepsLink(link, before, placement, clock)) return [];
      const source = `${quote(link.predecessor)} ${link.fromEnd === "finish" ? "finishes" : "starts"}`;
      return describeBrokenLink(link, source, before, placement, clock);
    }),
  );

const activityDeadlineKept = onEach(({ activity: { deadline = Infinity }, times }, { clock }) =>
  times.finish > deadline ? `${finishes(times, clock)}, after its deadline at ${clock.writeDate(deadline)}` : undefined,
);

const levelsOfEffortSpanned: Constraint = ({ project: { release }, placements, timesOf, clock, now }) =>
  placements.flatMap(({ activity, mode, scheduled: { start, finish, times } }) => {
    const { id, levelOfEffort, actualStart, actualFinish } = activity;
    if (!levelOfEffort || !mode || !times || actualFinish !== undefined || (start < now && finish <= now)) return [];
    const boundsOf = (anchors: readonly Anchor[]) =>
      anchors.flatMap((anchor) => {
        const before = timesOf(anchor.activity);
        return before === undefined ? [] : boundOf(anchor, before, clock);
      });
    const calendar = clock.calendarOf(mode, activity);
    const [first = release] = boundsOf(levelOfEffort.starts).sort((a, b) => a - b);
    const linked = actualStart ?? calendar.nextStart(Math.max(release, first));
    // A start in the past is a fact, and from then on it must only last long enough.
    const isPast = start < now || (now > 0 && linked < clock.startOf(now));
    const resume = isPast || actualStart !== undefined ? calendar.nextStart(release) : linked;
    const span = {
      start: isPast ? times.start : linked,
      finish: boundsOf(levelOfEffort.finishes).reduce((a, b) => Math.max(a, b), resume),
    };
    if (times.start === span.start && (isPast ? times.finish >= span.finish : times.finish === span.finish)) return [];
    const range = ({ start, finish }: Times) => `from ${clock.writeDate(start)} to ${clock.writeDate(finish)}`;
    return `the level of effort ${quote(id)} runs ${range(times)}, but its links span ${range(span)}`;
  });

const deadlineKept: Constraint = ({ project: { deadline = Infinity }, finish, placements }) =>
  finish > deadline && placements.some(({ begun }) => !begun)
    ? [`it finishes at ${finish}, after its deadline at ${deadline}`]
    : [];

const CONSTRAINTS = [
  slotsMatchTimes,
  actualDatesKept,
  durationKept,
  releaseKept,
  earliestStartKept,
  earliestFinishKept,
  pinnedStartKept,
  linksKept,
  activityDeadlineKept,
  levelsOfEffortSpanned,
  deadlineKept,
];

/** The broken constraints on time among some or all of a project's activities. */
export function timingViolations(placed: PlacedWork, now: Slot): string[] {
  const work = workToJudge(placed, now);
  return CONSTRAINTS.flatMap((kept) => kept(work));
}
