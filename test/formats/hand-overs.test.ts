// Links between projects as files state them.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { InputError } from "../../base/errors.ts";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { formatPortfolioFile } from "../../formats/native/writer.ts";
import { LINK_ENDS } from "../../model/plan/link.ts";
import { fileWith, portfolioOf } from "../support/files.ts";
import { withRandomLinks } from "../support/random-hand-overs.ts";
import { randomPortfolio } from "../support/random-portfolio.ts";
import { randomTimedPortfolio } from "../support/random-timed-portfolio.ts";

const pair = (pour: object, wire: object, shell: object = {}) => ({
  projects: [
    { id: "shell", activities: [{ id: "pour", duration: 5, ...pour }], ...shell },
    { id: "fit-out", activities: [{ id: "wire", duration: 3, ...wire }] },
  ],
});
const afterPour = (more: object = {}) => ({ after: { project: "shell", activity: "pour", ...more } });
const awaitsSlab = (more: object = {}) => ({ awaits: { project: "shell", handOver: "slab", ...more } });

test("a link to another project's activity becomes a numbered hand-over", () => {
  const [shell, fitOut] = portfolioOf(pair({}, afterPour({ type: "SS", lag: 2 }))).projects;
  expect(shell!.activities[0]!.gives).toEqual([{ id: "h1", of: "start" }]);
  expect(fitOut!.activities[0]).toMatchObject({
    links: [],
    awaits: [{ project: "shell", id: "h1", ...LINK_ENDS.SS, lag: 2 }],
  });
});

test("the default due slot allows for the hand-over, if its giver is at hand", () => {
  const written = pair({ gives: "slab" }, awaitsSlab({ lag: 2 }));
  expect(portfolioOf(written).projects.map(({ due }) => due)).toEqual([5, 10]);
  expect(readPortfolio([fileWith(written.projects[1]!)], { partial: true }).projects[0]!.due).toBe(3);
});

test("a portfolio with links is written as it was read", () => {
  for (let seed = 0; seed < 2; seed++) {
    const random = (seed % 2 ? randomTimedPortfolio : randomPortfolio)(seed, { projectCount: 3 });
    const portfolio = portfolioOf(withRandomLinks(random, seed, true));
    const linksIn = ({ projects }: typeof portfolio) =>
      projects.map(({ due, activities }) => [due, activities.map(({ gives, awaits }) => [gives, awaits])]);
    expect(linksIn(portfolioOf(formatPortfolioFile(portfolio))), `seed ${seed}`).toEqual(linksIn(portfolio));
  }
});

test("a Ghent file's successor in another project is a link", () => {
  const rcmp = readFileSync(join(import.meta.dirname, "fixtures/sheds.rcmp"), "utf8");
  const [first, second] = portfolioOf(rcmp.replace("1 1:4", "2 1:4 2:3")).projects;
  expect(first!.activities[1]!.gives).toEqual([{ id: "h1", of: "finish" }]);
  expect(first!.activities[3]!.links.map(({ predecessor }) => predecessor)).toEqual(["2"]);
  expect(second!.activities[2]!.awaits).toEqual([{ project: "p1", id: "h1", ...LINK_ENDS.FS, lag: 0 }]);
});

test.each([
  ["an unknown activity", pair({}, afterPour({ activity: "poor" })), 'unknown predecessor "poor" of project "shell"'],
  ["an unknown project", pair({}, afterPour({ project: "hull" })), 'project "hull", and no file has that project'],
  ["an unknown hand-over", pair({}, awaitsSlab()), 'awaits "slab" of project "shell", which gives no such hand-over'],
  ["an unknown giver", pair({}, awaitsSlab({ project: "hull" })), "and there is no such project"],
  ["the project's own hand-over", pair({ gives: "slab", ...awaitsSlab() }, {}), "which is its own"],
  ["the wrong end", pair({ gives: "slab" }, awaitsSlab({ type: "SS" })), "the link's type must be FS or FF"],
  ["an id that is given twice", pair({ gives: ["slab", "slab"] }, {}), 'duplicate hand-over "slab"'],
  [
    "a cycle of activities",
    pair({ after: { project: "fit-out", activity: "wire" } }, afterPour()),
    'form a cycle: "pour" of "shell" -> "wire" of "fit-out" -> "pour" of "shell"',
  ],
  ["a cycle through a whole project", pair({}, afterPour(), { after: "fit-out" }), 'the finish of "fit-out"'],
])("%s is refused with its place", (_, written, words) => {
  const read = () => portfolioOf(JSON.stringify(written, null, 1));
  expect(read).toThrow(InputError);
  expect(read).toThrow(/plan\.yaml: line \d+/);
  expect(read).toThrow(words);
});
