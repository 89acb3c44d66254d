// The checker's rules for units, their diaries, and the count of their moves.
import { expect, test } from "vitest";
import { Random } from "../../base/random.ts";
import { formatDiaryFile } from "../../formats/results/diary-file.ts";
import { checkSchedule } from "../../model/check/check.ts";
import type { Schedule } from "../../model/schedule/schedule.ts";
import { visitsOf } from "../../model/units/visits.ts";
import { portfolioOf } from "../support/files.ts";
import { site, withCrane } from "../support/moves.ts";

const CRANE = { units: ["TC1", { name: "TC2", away: { from: 3, to: 4 } }], moveTime: 2, moveCost: 500 };
const SITES = [site("a", [2]), site("b", [2])];

/** Each lift's start and unit. */
function scheduleOf(...lifts: [start: number, unit?: string][]): Schedule {
  const projects = lifts.map(([start, unit], index) => {
    const units = unit ? [{ resource: "crane", unit, from: start, to: start + 2, parts: 1 }] : undefined;
    return {
      id: "ab"[index]!,
      accepted: true,
      finish: start + 2,
      activities: [{ id: "1", start, finish: start + 2, units }],
    };
  });
  return { projects };
}

test.each<[Parameters<typeof scheduleOf>, string | undefined]>([
  [
    [
      [0, "TC1"],
      [4, "TC1"],
    ],
    undefined,
  ],
  [
    [
      [0, "TC1"],
      [1, "TC2"],
    ],
    undefined,
  ],
  [
    [
      [0, "TC1"],
      [3, "TC1"],
    ],
    'the unit "TC1" of "crane" needs 2 slots to travel from "1" of "a" to "1" of "b", and has 1',
  ],
  [
    [
      [0, "TC2"],
      [4, "TC2"],
    ],
    "and has 1",
  ],
  [
    [
      [0, "TC1"],
      [2, "TC2"],
    ],
    'the unit "TC2" of "crane" is away while "1" of "b" needs it',
  ],
  [
    [
      [0, "TC1"],
      [1, "TC1"],
    ],
    'the unit "TC1" of "crane" is booked twice in slot 1',
  ],
  [
    [
      [0, "TC1"],
      [4, "TC3"],
    ],
    '"crane" has no unit "TC3"',
  ],
])("the checker judges the units of %j", (lifts, fault) => {
  const [first] = checkSchedule(portfolioOf(withCrane(CRANE, ...SITES)), scheduleOf(...lifts));
  expect(first).toEqual(fault && expect.stringContaining(fault));
});

test("a schedule that names no units must leave time to travel too", () => {
  const portfolio = portfolioOf(withCrane({ capacity: 1, moveTime: 2 }, ...SITES));
  expect(checkSchedule(portfolio, scheduleOf([0], [4]))).toEqual([]);
  expect(checkSchedule(portfolio, scheduleOf([0], [3]))).toEqual([
    'shared resource "crane" has too few units to work and travel in slot 1',
  ]);
});

test("a diary says where a unit is on each working day, and has the cost of a move once", () => {
  const portfolio = portfolioOf({ ...withCrane(CRANE, ...SITES), calendar: { start: "2027-03-01" } });
  const arrivals = [
    { from: 0, to: 0, cost: 0, first: true },
    { from: 4, to: 6, cost: 500 },
  ];
  const projects = scheduleOf([0, "TC2"], [6, "TC2"]).projects.map((each, index) => ({
    ...each,
    arrivals: [{ resource: "crane", unit: "TC2", ...arrivals[index]! }],
  }));
  const lines = formatDiaryFile(portfolio, projects)!
    .split(/\r?\n/)
    .filter((line) => line.includes("TC2"));
  expect(lines.map((line) => line.replace("crane,TC2,2027-03-", "").replace(",08:00,17:00", ""))).toEqual([
    "01,works,a,1,,",
    "02,works,a,1,,",
    "03,waits,a,,,",
    "04,away,,,,",
    "05,travels,b,,a,500",
    "08,travels,b,,a,",
    "09,works,b,1,,",
    "10,works,b,1,,",
  ]);
});

test("the visits have the least weight of moves that any choice of units has", () => {
  const random = new Random(1);
  for (let trial = 0; trial < 100; trial++) {
    const weights = Array.from({ length: 4 }, () => 1 + (trial % 2) * random.below(9));
    const needs = Array.from({ length: 8 }, () => random.below(4));
    const least = (slot: number, sites: (number | undefined)[]): number => {
      const need = needs[slot];
      if (need === undefined) return 0;
      const costs = sites.map(
        (at, unit) => (at === undefined || at === need ? 0 : weights[need]!) + least(slot + 1, sites.with(unit, need)),
      );
      return Math.min(...costs);
    };
    const held = new Map(
      weights.map((_, each) => [String(each), [1, 0, ...needs.flatMap((need) => [1, Number(need === each)]), 0]]),
    );
    const moves = visitsOf(2, held, (project) => weights[Number(project)]!).filter(({ from }) => from > 0);
    expect(moves.reduce((sum, { project }) => sum + weights[Number(project)]!, 0)).toBe(
      least(0, [undefined, undefined]),
    );
  }
});
