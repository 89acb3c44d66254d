// What holds for planners' files of any format.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { InputError } from "../../base/errors.ts";
import { compareWithStoredDates } from "../../bench/dates/compare.ts";
import type { FileCounts } from "../../formats/import/draft.ts";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { firstSlotOf } from "../../model/time/clock/clock-of.ts";
import { DATA, fileWith, hasData } from "../support/files.ts";
import { mspdiOf, PLANNERS, readPlans, workbookOf } from "../support/plans.ts";
import { allDifferent } from "../support/questions.ts";
import { solve } from "../support/solve.ts";

const withCrane = (Name: string, MaxUnits: number, rest = {}) =>
  mspdiOf([{}], {
    Resources: { Resource: { UID: 1, Name, MaxUnits } },
    Assignments: { Assignment: { TaskUID: 1, ResourceUID: 1 } },
    ...rest,
  });

test("resources of one name are shared; if capacities disagree, a resources file decides", () => {
  const files = { "a.xml": withCrane("Crane", 2), "b.csv": "Name,Duration,Resources\nx,1,CRANE\n" };
  expect(readPlans(files).portfolio.resources).toMatchObject([{ id: "Crane", capacity: [2] }]);
  const three = { ...files, "c.xml": withCrane("crane", 3) };
  expect(() => readPlans(three)).toThrow(
    /c\.xml: line \d+: .*"Crane" has a capacity of 3 here, and of 2 at .*a\.xml.*add a resources file/,
  );
  expect(readPlans({ ...three, "r.csv": "Resource;Capacity\nCrane;4\n" }).portfolio.resources).toMatchObject([
    { capacity: [4] },
  ]);
  expect(readPlans({ ...three, "r.yaml": "resources: [{id: k1, name: Crane, capacity: 5}]" }).tasks[0]!.needs).toEqual({
    k1: 1,
  });
});

test("projects keep their own starts, and their own days off", () => {
  const Calendar = {
    UID: 1,
    Name: "Mine",
    Exceptions: { Exception: { TimePeriod: { FromDate: "2027-03-10T00:00:00" }, DayWorking: 0 } },
  };
  const { portfolio } = readPlans({
    "a.xml": withCrane("x", 1, { StartDate: "2027-03-15T08:00:00" }),
    "b.xml": withCrane("y", 1),
    "c.xml": withCrane("z", 1, { Calendars: { Calendar } }),
  });
  expect(portfolio.projects.map(firstSlotOf)).toEqual([10, 0, 0]);
  expect(portfolio.projects.map(({ ownTime }) => ownTime?.calendars[0]?.exceptions.length)).toEqual([
    undefined,
    undefined,
    1,
  ]);
});

test.each([
  [["3d", "1w"], undefined, 1, [3, 5]],
  [["3d", "2h"], undefined, 4, [12, 1]],
  [["3d", "10min"], undefined, 48, [144, 1]],
  [["3d", "3.33d"], undefined, 3, [9, 10]],
  [["3d", "2h"], "1d", 1, [3, 1]],
])("durations %j with --slot %s make %i slots a day", (durations, slot, slotsPerDay, slots) => {
  const { portfolio, tasks, warnings } = readPlans(
    { "a.csv": `Name,Duration\n${durations.map((each) => `x,${each}\n`).join("")}` },
    { slot },
  );
  expect([portfolio.calendar?.slotsPerDay ?? 1, tasks.map(({ duration }) => duration)]).toEqual([slotsPerDay, slots]);
  expect(warnings.includes("rounded up")).toBe(slot !== undefined || durations[1] === "3.33d");
});

test("at a site, the market's calendar and parts rule", () => {
  const market = "calendar: {start: 2027-02-22, slotsPerDay: 2}\nresources: [{id: crane, capacity: 1, parts: 2}]";
  const plan = "Name,Duration,Start,Resources\nx,3h,2027-03-01,Crane[30%]\n";
  expect(readPlans({ "r.yaml": market, "a.csv": plan }, { market: true }).tasks).toMatchObject([
    { start: 10, finish: 11, duration: 180, needs: { crane: 0.5 } },
  ]);
  expect(() => readPlans({ "r.yaml": market.split("\n")[1]!, "a.csv": plan }, { market: true })).toThrow(
    "the market has no calendar with a start",
  );
});

test("a workbook that unpacks beyond the limit is refused", () => {
  const book = zipSync({ "xl/workbook.xml": new Uint8Array(257 * 2 ** 20) }, { level: 1 });
  expect(() => readPlans({ "a.xlsx": book })).toThrow("it unpacks to more than 256 MiB");
});

describe("damaged files give a portfolio or a clean error", () => {
  const splinters = [
    "",
    "\t",
    "\n",
    ",",
    ";",
    '"',
    "(",
    ")",
    "[",
    "]",
    "<",
    ">",
    "-",
    "%R\t",
    "0",
    "99999999999",
    "1e309",
    "-1",
    "FS+",
    "__proto__",
    "é",
    "2027-02-30",
    "%",
  ];
  const samples = [
    ...PLANNERS.map((path) => [path.split("/").at(-1)!, readFileSync(path)] as const),
    [
      "book.xlsx",
      workbookOf({
        Plan: [
          ["Name", "Duration"],
          ["a", 1],
        ],
      }),
    ] as const,
  ];
  test.each(samples)("%s", (name, bytes) => {
    const edit = fc.tuple(fc.nat(bytes.length), fc.nat(12), fc.constantFrom(...splinters));
    const outcomes = new Set<string>();
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
      const damaged = edits.reduce(
        (text, [at, length, splinter]) =>
          Buffer.concat([text.subarray(0, at), Buffer.from(splinter), text.subarray(at + length)]),
        bytes as Buffer,
      );
      try {
        const { projects } = readPortfolio([fileWith(damaged, name)], { partial: true });
        const numbers = projects.flatMap(({ release, due, activities }) => [
          release,
          due,
          ...activities.flatMap(({ modes, links }) => [modes[0]!.duration, ...links.map(({ lag }) => lag)]),
        ]);
        expect(numbers.every(Number.isInteger)).toBe(true);
        outcomes.add("read");
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        outcomes.add("refused");
      }
    });
    fc.assert(property, { seed: 7, numRuns: Number(process.env.FUZZ_RUNS ?? 300) });
    expect(outcomes).toContain("refused");
  });
});

describe.skipIf(!hasData)("the public samples", () => {
  const folder = join(DATA, "plans");
  const sources = hasData ? readFileSync(join(folder, "SOURCES.md"), "utf8") : "";
  const names = hasData
    ? ["mspdi", "xer", "sheets"].flatMap((kind) => readdirSync(join(folder, kind)).map((name) => `${kind}/${name}`))
    : [];
  const REFUSED: Record<string, string> = {
    "sheets/typed-ragged.csv": 'line 12: the predecessors "D5,D7"',
    "mspdi/mpxj-availability.xml": "has no tasks",
  };

  /** The tasks whose stored dates come from levelling, or lie on days off. */
  const STALE: Record<string, number> = { "xer/ozbuild-15-projects.xer": 7, "mspdi/aspose-summary-links.xml": 5 };

  test.each(names)("%s", async (name) => {
    const path = join(folder, name);
    if (REFUSED[name]) return expect(() => readPortfolio([path])).toThrow(REFUSED[name]);
    const counts: FileCounts[] = [];
    const portfolio = readPortfolio([path], { ...allDifferent([path]), onCounts: (each) => counts.push(each) });
    expect((await solve(portfolio, { rounds: 2 })).projects.every(({ accepted }) => accepted)).toBe(true);
    if (name.startsWith("sheets")) return;

    const facts = sources.split(`## ${name}`)[1]!.split("\n## ")[0]!;
    const fact = (pattern: string) => Number(new RegExp(`(?:${pattern}) (\\d+)`).exec(facts.split("- facts:")[1]!)![1]);
    const { tasks, summaries, links, resources, assignments } = counts[0]!;
    const linkCount = [...facts.matchAll(/(?:\b|_)[FS]{2}=(\d+)/g)].reduce((sum, [, count]) => sum + Number(count), 0);
    expect([tasks + summaries, links, resources, assignments]).toEqual([
      fact("leaves|, tasks|\\), tasks") + fact("summaries"),
      linkCount,
      fact("resources|RSRC"),
      fact("assignments|TASKRSRC"),
    ]);

    const { tasks: compared, differing } = compareWithStoredDates(path);
    expect(differing.filter(({ isExplained }) => !isExplained)).toEqual([]);
    expect(differing.length).toBe(STALE[name] ?? 0);
    expect(compared > 0).toBe(name !== "xer/cp1251.xer");
  });
});

test
  .skipIf(!hasData)
  .each(["many-calendars", "start-on-dates", "updates/update-2", "updates/update-5", "updates/update-6"])(
  "every task of the real schedule %s has Primavera's days, unless a link to its finish ends in its time off",
  (name) => {
    const { tasks, differing } = compareWithStoredDates(join(DATA, "real-xer", `${name}.xer`));
    expect(differing.map(({ id }) => id)).toEqual(
      name === "many-calendars" ? ["COM-1565", "COM-1605", "COM-1665"] : [],
    );
    expect(tasks).toBeGreaterThanOrEqual(50);
  },
);
