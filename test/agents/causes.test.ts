import { expect, test } from "vitest";
import { quote } from "../../base/text.ts";
import { checkSchedule } from "../../model/check/check.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Project } from "../../model/plan/project.ts";
import type { Schedule, ScheduledActivity } from "../../model/schedule/schedule.ts";
import { clockOf } from "../../model/time/clock/clock-of.ts";
import { calendarIdOf } from "../../model/time/time-away.ts";
import { portfolioOf } from "../support/files.ts";
import { withRandomLinks } from "../support/random-hand-overs.ts";
import { randomPortfolio } from "../support/random-portfolio.ts";
import { randomTimedPortfolio } from "../support/random-timed-portfolio.ts";
import { justBefore, roomFor, unitsAt, withEntries } from "../support/slip.ts";
import { solve } from "../support/solve.ts";

const SEEDS = Number(process.env.ENTENTE_TEST_SEEDS ?? 16);
const crane = [{ id: "crane", capacity: 1 }];
const needs = { crane: 1 };
const slotsIn = (periods: readonly { from: number; to: number }[]) =>
  periods.flatMap(({ from, to }) => Array.from({ length: to - from }, (_, step) => from + step));

test("a slower mode is explained by the resource that the quicker one lacks", async () => {
  const projects = [
    { id: "school", weight: 9, activities: [{ id: "roof", duration: 10, needs }] },
    { id: "depot", activities: [{ id: "portal", modes: [{ duration: 2, needs }, { duration: 9 }] }] },
  ];
  expect((await solve(portfolioOf({ resources: crane, projects }), {})).projects[1]).toMatchObject({
    finishAlone: 2,
    heldUpBy: [{ resource: "crane", periods: [{ from: 0, to: 2 }], avoided: true }],
    slowerModes: ["portal"],
  });
});

test("a gap that is too short is told from a resource that is taken", async () => {
  const projects = [
    { id: "school", activities: [{ id: "roof", duration: 1, needs, pinnedStart: 9 }] },
    { id: "depot", activities: [{ id: "portal", duration: 10, needs }] },
  ];
  expect((await solve(portfolioOf({ resources: crane, projects }), {})).projects[1]).toMatchObject({
    heldUpBy: [{ resource: "crane", slots: 1, periods: [{ from: 9, to: 10 }], gaps: [{ from: 0, to: 9 }] }],
    activities: [{ critical: true, startSetBy: { kind: "resource", usedBy: "others", from: 9, to: 10 } }],
  });
});

/** Starts the activity a moment sooner, and asks the checker what is wrong with that. */
function expectTrueCause(portfolio: Portfolio, schedule: Schedule, project: Project, entry: ScheduledActivity) {
  const cause = entry.startSetBy!;
  const activity = project.activities.find(({ id }) => id === entry.id)!;
  const date = cause.kind === "date" ? cause.date : undefined;
  if (date === "actual") return expect(activity.actualStart ?? entry.start <= schedule.now!).toBeTruthy();
  if (date === "late") return expect(activity.asLateAsPossible).toBe(true);
  if (activity.levelOfEffort) return expect(cause.kind).toMatch(/link|date/);
  if (cause.kind === "choice") return expect(cause.earliest).toBeLessThanOrEqual(entry.resume ?? entry.start);
  const mode = activity.modes[(entry.mode ?? 1) - 1]!;
  // A resource's own calendar may leave the work no time in those slots, where no capacity is lacking.
  if (
    cause.kind === "resource" &&
    cause.usedBy === "nobody" &&
    mode.calendars?.includes(calendarIdOf(cause.resource))
  ) {
    const clock = clockOf(project);
    const [from, to] = [clock.startOf(cause.from + 1), clock.startOf(cause.to)];
    if (clock.calendarOf(mode, activity).between(from, to) === 0) return;
  }
  // A link to a finish that ends in a pause takes the whole next working day.
  const isFinishLink = activity.links.some(
    ({ predecessor, toEnd }) =>
      toEnd === "finish" && cause.kind === "link" && predecessor === (cause as { activity?: string }).activity,
  );
  const sooner = justBefore(project, entry, isFinishLink);
  // Work that needs a shared resource has no working time before the market's first day.
  if (sooner.times !== undefined && sooner.times.finish === entry.times?.finish)
    return expect(cause.kind).not.toBe("resource");
  const faults = checkSchedule(portfolio, withEntries(schedule, project.id, [sooner])).join("\n");
  // The checker does not judge work that would have begun.
  if (schedule.now && (sooner.resume ?? sooner.start) < schedule.now) return;
  if (date === "now" && sooner.times && schedule.now)
    if ((sooner.times.resume ?? sooner.times.start) < clockOf(project).startOf(schedule.now)) return;
  if (cause.kind === "date")
    return expect(faults).toMatch({ pinned: "pinned", earliest: "its earliest" }[date as string] ?? "the release");
  if (cause.kind === "link")
    return expect(faults).toContain("activity" in cause ? quote(cause.activity) : (cause.project ?? " before "));
  const { resource, usedBy, from, to } = cause;
  const { units } = mode.demands.find((each) => each.resource === resource)!;
  const { capacity } = [...portfolio.resources, ...project.resources].find(({ id }) => id === resource)!;
  const left = roomFor(portfolio, schedule, project).get(resource)!;
  expect(faults).toContain(`resource ${quote(resource)} is overbooked`);
  for (const slot of slotsIn([{ from, to }])) {
    if (usedBy === "nobody") expect(unitsAt(capacity, slot)).toBeLessThan(units);
    if (usedBy === "others")
      expect([unitsAt(left, slot) < units, unitsAt(capacity, slot) >= units]).toEqual([true, true]);
  }
  if (usedBy !== "own") return;
  const holder = schedule.projects
    .find(({ id }) => id === project.id)!
    .activities.find(({ id }) => id === cause.activity)!;
  const { modes } = project.activities.find(({ id }) => id === holder.id)!;
  expect(modes[(holder.mode ?? 1) - 1]!.demands.map((each) => each.resource)).toContain(resource);
  expect([holder.start <= from, holder.finish >= to]).toEqual([true, true]);
}

function expectTrueCauses(portfolio: Portfolio, schedule: Schedule, where: string, seen: Set<string>) {
  for (const [index, project] of portfolio.projects.entries()) {
    const { activities, finish, finishAlone, heldUpBy = [], ...others } = schedule.projects[index]!;
    for (const entry of activities) {
      const cause = entry.startSetBy!;
      seen.add(cause.kind === "date" ? cause.date : cause.kind === "resource" ? cause.usedBy : cause.kind);
      try {
        expectTrueCause(portfolio, schedule, project, entry);
      } catch (error) {
        throw new Error(`${where}, ${project.id}: ${JSON.stringify(entry)}: ${error}`);
      }
    }
    const left = roomFor(portfolio, schedule, project);
    for (const { resource, periods } of heldUpBy) {
      const { capacity } = portfolio.resources.find(({ id }) => id === resource)!;
      for (const slot of slotsIn(periods))
        expect(unitsAt(left.get(resource)!, slot), `${where}, ${resource}`).toBeLessThan(unitsAt(capacity, slot));
    }
    if (finishAlone === undefined || finishAlone === finish) continue;
    expect(heldUpBy[0] ?? others.waitedFor ?? others.waitedUntil ?? others.unhindered, where).toBeDefined();
  }
}

test.each([
  ["in slots", (seed: number) => randomPortfolio(seed, { values: false })],
  ["on mixed calendars", (seed: number) => randomTimedPortfolio(seed)],
  [
    "with hand-overs",
    (seed: number) => withRandomLinks(randomPortfolio(seed, { hardConstraints: false, values: false }), seed, false),
  ],
])("every named cause is true, also in a replan: %s", { timeout: 2000 * SEEDS }, async (_, write) => {
  const seen = new Set<string>();
  for (let seed = 0; seed < SEEDS; seed++) {
    const portfolio = portfolioOf(write(seed));
    const earlier = await solve(portfolio, { seed, rounds: 4 });
    expectTrueCauses(portfolio, earlier, `seed ${seed}`, seen);
    const later = await solve(portfolio, { seed, rounds: 4 }, { earlier, now: 5 + (seed % 15) });
    expectTrueCauses(portfolio, later, `seed ${seed}, replanned`, seen);
  }
  expect([...seen]).toEqual(
    expect.arrayContaining(["link", "release", "earliest", "actual", "own", "others", "nobody"]),
  );
});
