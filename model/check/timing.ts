// The constraints on time within one project, judged on the project's own clock.

import { quote } from "../../base/text.ts";
import type { PlacedWork } from "../capacity/usage.ts";
import type { Anchor } from "../plan/activity.ts";
import type { WorkClock } from "../time/calendar/work-clock.ts";
import { clockOf } from "../time/clock/clock-of.ts";
import type { ProjectClock } from "../time/clock/project-clock.ts";
import { resumeOf, type Slot, type Tick, type Times } from "../time/ticks.ts";
import { boundOf, countsFromFact, describeBrokenLink, keepsLink, keepsMaxLag, type TimedPlacement } from "./links.ts";

interface WorkToCome extends TimedPlacement {
  readonly calendar: WorkClock;
  /** Of the work that is still to do. */
  readonly start: Tick;
  readonly finish: Tick;
}

/** A project's work with what the constraints need to know of it. */
export interface WorkToJudge extends PlacedWork {
  readonly clock: ProjectClock;
  readonly now: Slot;
  readonly at: (tick: Tick) => number | string;
  readonly timesOf: (activity: string) => Times | undefined;
  /** Without levels of effort. The past is not judged. */
  readonly toCome: readonly WorkToCome[];
}

export function workToJudge({ project, placements, finish }: PlacedWork, now: Slot): WorkToJudge {
  const clock = clockOf(project);
  const times = new Map<string, Times>();
  const toCome: WorkToCome[] = [];
  for (const { activity, mode, scheduled, begun } of placements) {
    const own = clock.timesOf(scheduled);
    times.set(activity.id, own);
    if (!mode || begun || activity.levelOfEffort || activity.actualFinish !== undefined) continue;
    const calendar = clock.calendarOf(mode, activity);
    toCome.push({ activity, mode, times: own, calendar, start: resumeOf(own), finish: own.finish });
  }
  return { project, placements, finish, clock, now, at: clock.writeDate, timesOf: (id) => times.get(id), toCome };
}

type Constraint = (work: WorkToJudge) => string[];

/** A constraint on each activity that is still to come. `faultOf` says what the activity does wrong, if anything. */
function onEach(faultOf: (placement: WorkToCome, work: WorkToJudge) => string | false): Constraint {
  return (work) =>
    work.toCome.flatMap((placement) => {
      const fault = faultOf(placement, work);
      return fault === false ? [] : `activity ${quote(placement.activity.id)} ${fault}`;
    });
}

const slotsMatchTimes: Constraint = ({ placements, clock }) =>
  placements.flatMap(({ begun, scheduled }) => {
    const { id, start, finish } = scheduled;
    const slots = begun ? scheduled : clock.positionAt(clock.timesOf(scheduled));
    if (slots.start === start && slots.finish === finish) return [];
    return `activity ${quote(id)} runs from slot ${start} to ${finish}, but its times lie from ${slots.start} to ${slots.finish}`;
  });

/** A schedule that gives only slots cannot repeat an actual date. */
const actualDatesKept: Constraint = ({ placements, at }) =>
  placements.flatMap(({ activity: { id, actualStart, actualFinish }, scheduled: { times } }) => {
    const compare = (verb: string, actual: Tick | undefined, given: Tick) =>
      actual === undefined || actual === given
        ? []
        : [`activity ${quote(id)} ${verb} at ${at(actual)}, but the schedule says ${at(given)}`];
    return times
      ? [...compare("started", actualStart, times.start), ...compare("finished", actualFinish, times.finish)]
      : [];
  });

const durationKept = onEach(({ mode: { duration }, calendar, start, finish }, { clock, at }) => {
  if (calendar.nextStart(start) !== start) return `starts at ${at(start)}, outside its working time`;
  const isKept = calendar.add(start, duration) === finish;
  return !isKept && `runs from ${at(start)} to ${at(finish)}, but takes ${clock.describeLength(duration)}`;
});

const releaseKept = onEach(({ start }, { project: { release }, at }) => {
  return start < release && `starts at ${at(start)}, before the release at ${at(release)}`;
});

const earliestStartKept = onEach(({ activity: { earliestStart = -Infinity }, start }, { at }) => {
  return start < earliestStart && `starts at ${at(start)}, before its earliest start at ${at(earliestStart)}`;
});

const earliestFinishKept = onEach(({ activity: { earliestFinish = -Infinity }, calendar, finish }, { at }) => {
  const isEarly = finish < earliestFinish && calendar.nextStart(finish) < earliestFinish;
  return isEarly && `finishes at ${at(finish)}, before its earliest finish at ${at(earliestFinish)}`;
});

const pinnedStartKept = onEach(({ activity: { pinnedStart, actualStart }, calendar, start }, { clock, now, at }) => {
  const pinned = pinnedStart === undefined ? start : calendar.nextStart(pinnedStart);
  // In a replan, the rest of work under way may have lost its capacity in the current slot.
  const binds = actualStart !== undefined && now > 0 ? clock.slotOf(pinned) > now : clock.slotOf(pinned) >= now;
  return start !== pinned && binds && `starts at ${at(start)}, but is pinned to ${at(pinned)}`;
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

/** Those from work that has begun may be broken, if the schedule names them. */
const maxLagsKept: Constraint = ({ toCome, clock }) => {
  const open = new Map(toCome.map((placement) => [placement.activity.id, placement]));
  return toCome.flatMap(({ activity, times }) =>
    activity.links.flatMap((link) => {
      const before = link.overridden ? undefined : open.get(link.predecessor);
      if (before === undefined || countsFromFact(link, before.activity) || keepsMaxLag(link, before, times, clock))
        return [];
      const most = clock.describeLength(link.maxLag ?? 0);
      return `activity ${quote(activity.id)} follows ${quote(link.predecessor)} by more than its maximum lag of ${most}`;
    }),
  );
};

const activityDeadlineKept = onEach(({ activity: { deadline = Infinity }, finish }, { at }) => {
  return finish > deadline && `finishes at ${at(finish)}, after its deadline at ${at(deadline)}`;
});

const levelsOfEffortSpanned: Constraint = ({ project: { release }, placements, timesOf, clock, now, at }) =>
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
    const [from, to] = [isPast ? times.start : linked, Math.max(resume, ...boundsOf(levelOfEffort.finishes))];
    if (times.start === from && (isPast ? times.finish >= to : times.finish === to)) return [];
    const runs = `runs from ${at(times.start)} to ${at(times.finish)}`;
    return `the level of effort ${quote(id)} ${runs}, but its links span from ${at(from)} to ${at(to)}`;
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
  maxLagsKept,
  activityDeadlineKept,
  levelsOfEffortSpanned,
  deadlineKept,
];

/** The broken constraints on time among some or all of a project's activities. */
export function timingViolations(placed: PlacedWork, now: Slot): string[] {
  const work = workToJudge(placed, now);
  return CONSTRAINTS.flatMap((kept) => kept(work));
}
