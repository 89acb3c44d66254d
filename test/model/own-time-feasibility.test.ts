import { expect, test } from "vitest";
import { parseIsoMoment } from "../../formats/import/dated/spans/moments.ts";
import { checkSchedule } from "../../model/check/check.ts";
import { clockOf } from "../../model/time/clock/clock-of.ts";
import { portfolioOf } from "../support/files.ts";
import { MONDAY } from "../support/own-time.ts";

const calendars = [{ id: "site", workingDays: ["mon", "tue", "wed", "thu", "fri", "sat"] }];
const WRITTEN = {
  calendar: MONDAY,
  resources: [{ id: "crane", capacity: 1 }],
  projects: [
    {
      id: "a",
      calendars,
      workCalendar: "site",
      activities: [
        { id: "survey", actualStart: "2027-02-22 08:00", actualFinish: "2027-02-23 17:00", needs: { crane: 1 } },
        { id: "lift", duration: "4h", needs: { crane: 1 }, earliestStart: "2027-03-02" },
        { id: "place", duration: "4h", needs: { crane: 1 }, after: "lift", deadline: "2027-03-05" },
        { id: "cure", duration: "8h", pinnedStart: "2027-03-06" },
        { id: "split", duration: 3, needs: { crane: 1 }, gaps: [{ from: 1, to: 2 }] },
        { id: "watch", levelOfEffort: { starts: "lift", finishes: "cure" } },
      ],
    },
    { id: "b", calendars, activities: [{ id: "other", duration: "1h", needs: { crane: 1 } }] },
  ],
};
const FEASIBLE = {
  survey: ["02-22 08:00", "02-23 17:00"],
  lift: ["03-02 08:00", "03-02 12:00"],
  place: ["03-02 13:00", "03-02 17:00"],
  cure: ["03-06 08:00", "03-06 17:00"],
  split: ["03-08 08:00", "03-10 17:00"],
  watch: ["03-02 08:00", "03-06 17:00"],
  other: ["03-09 08:00", "03-09 09:00"],
};

function violationsWith(changes: Partial<typeof FEASIBLE>): string[] {
  const portfolio = portfolioOf(WRITTEN);
  const dates: Record<string, string[]> = { ...FEASIBLE, ...changes };
  const projects = portfolio.projects.map((project) => {
    const activities = project.activities.map(({ id }) => {
      const [start, finish] = dates[id]!.map((text) => parseIsoMoment(`2027-${text}`)!);
      const times = { start: start!, finish: finish! };
      return { id, ...clockOf(project).positionAt(times) };
    });
    return { id: project.id, accepted: true, finish: Math.max(...activities.map(({ finish }) => finish)), activities };
  });
  return checkSchedule(portfolio, { projects });
}

test("two activities of one project may take turns within a slot, and a gap books nothing", () => {
  expect(violationsWith({})).toEqual([]);
});

test.each([
  [{ survey: ["02-22 08:00", "02-24 17:00"] }, '"survey" finished at 2027-02-23 17:00, but the schedule says'],
  [{ place: ["03-02 12:30", "03-02 17:00"] }, '"place" starts at 2027-03-02 12:30, outside its working time'],
  [{ place: ["03-03 08:00", "03-03 11:00"] }, "to 2027-03-03 11:00, but takes 240 working minutes"],
  [{ place: ["03-01 13:00", "03-01 17:00"] }, 'its FS link allows 2027-03-02 12:00 at the earliest, as "lift"'],
  [{ place: ["03-11 13:00", "03-11 17:00"] }, "after its deadline at 2027-03-06 00:00"],
  [{ lift: ["03-01 08:00", "03-01 12:00"], watch: ["03-01 08:00", "03-06 17:00"] }, "before its earliest start"],
  [{ cure: ["03-05 08:00", "03-05 17:00"], watch: ["03-02 08:00", "03-05 17:00"] }, "is pinned to 2027-03-06 08:00"],
  [{ watch: ["03-02 08:00", "03-05 17:00"] }, "but its links span from 2027-03-02 08:00 to 2027-03-06 17:00"],
  [{ split: ["03-06 08:00", "03-10 17:00"] }, '"split" starts at 2027-03-06 08:00, outside its working time'],
  [{ other: ["03-10 08:00", "03-10 09:00"] }, 'shared resource "crane" is overbooked by 1 in slot 7'],
])("%j is one violation", (changes, words) => {
  expect(violationsWith(changes)).toEqual([expect.stringContaining(words)]);
});
