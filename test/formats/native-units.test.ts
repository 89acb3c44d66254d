import { expect, test } from "vitest";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { formatPortfolioFile } from "../../formats/native/writer.ts";
import { fileWith, portfolioOf } from "../support/files.ts";
import { site, withCrane } from "../support/moves.ts";

const dated = (crane: object) => ({
  ...withCrane(crane, site("a", [1]), site("b", [1])),
  calendar: { start: "2027-03-01", slotsPerDay: 2 },
});

test("units give the capacity, dates and lengths become slots, and all of it is written back", () => {
  const away = ["2027-03-02", { from: "2027-03-05 14:00", to: "2027-03-08" }, { from: 40 }];
  const exceptions = [
    { from: 20, to: 22, capacity: 3 },
    { from: 24, to: 26, capacity: 1 },
  ];
  const portfolio = portfolioOf(
    dated({ units: ["TC1", { name: "TC2", away }], exceptions, moveTime: { a: "1d", b: "1h" }, moveCost: 500 }),
  );
  expect(portfolio.resources[0]).toMatchObject({
    capacity: [2, 2, 2, 1, 5, 2, 3, 1, 8, 2, 2, 3, 2, 2, 2, 1, 14, 2, 1],
    units: [
      { name: "TC1" },
      { name: "TC2", away: [{ from: 2, to: 4 }, { from: 9, to: 12 }, { from: 40 }] },
      { name: "crane 3", away: [{ from: 0, to: 20 }, { from: 22 }] },
    ],
    moveTime: [
      { project: "a", value: 2 },
      { project: "b", value: 1 },
    ],
    moveCost: 500,
  });
  expect(portfolioOf(formatPortfolioFile(portfolio)).resources).toEqual(portfolio.resources);
});

test.each([
  [{}, "has no capacity"],
  [{ capacity: 3, units: ["A", "B"] }, "has a capacity of 3, but units names 2"],
  [{ units: ["A", "A"] }, 'two units are "A"'],
  [{ units: [{ name: "A", away: { from: "2027-03-09", to: "2027-03-02" } }] }, "does not end after it begins"],
  [{ capacity: 1, moveTime: "-1d" }, "a negative move time is not possible"],
  [{ capacity: 1, moveTime: "soon" }, "moveTime"],
])("%j is refused", (crane, cause) => {
  expect(() => portfolioOf(dated(crane))).toThrow(cause);
});

test("a list by project that lacks a user, or names a stranger, gets a warning", () => {
  const warnings: string[] = [];
  readPortfolio([fileWith(dated({ capacity: 1, moveTime: { a: 1, c: 2 } }))], {
    onWarning: (text) => warnings.push(text),
  });
  expect(warnings).toEqual([
    expect.stringContaining('unknown project "c"'),
    expect.stringContaining('does not list the project "b"'),
  ]);
});
