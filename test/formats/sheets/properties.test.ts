import fc from "fast-check";
import { expect, test } from "vitest";
import { AmbiguousColumnsError } from "../../../formats/sheets/columns/question.ts";
import { readSheet } from "../../support/sheets.ts";
import { csvOf, randomList } from "./random-lists.ts";

const RUNS = Number(process.env.FUZZ_RUNS ?? 400);
const NONSENSE = ["Blorp", "Quux", "Zindle", "Wug", "Frobnik", "Glorb", "Snarf", "Thrum", "Vexil", "Jabber"];

/** All that a schedule is made from. */
function substanceOf(text: string, ignore: string[] = []) {
  const { plan, tasks } = readSheet(text, { columns: { ignore } });
  const rows = tasks.map(({ name, duration, stored, progress, constraints, under, after, needs }) => ({
    name,
    duration,
    stored,
    progress,
    constraints,
    under,
    after,
    needs,
  }));
  return { rows, week: plan.projects[0]!.calendar?.week };
}

test("with meaningless headers and shuffled columns, a list reads the same or is refused as ambiguous", () => {
  const outcomes = { same: 0, ambiguous: 0 };
  const order = fc.shuffledSubarray(NONSENSE, { minLength: NONSENSE.length });
  const property = fc.property(randomList, order, ({ columns }, titles) => {
    // Beside a column of resources, that of one resource is a question.
    const expected = substanceOf(csvOf(columns), columns.some(({ title }) => title === "Resources") ? ["Crane"] : []);
    const disguised = columns
      .map(({ cells }, index) => ({ title: titles[index]!, cells }))
      .sort((a, b) => a.title.localeCompare(b.title));
    try {
      expect(substanceOf(csvOf(disguised)), `${csvOf(columns)}\n${csvOf(disguised)}`).toEqual(expected);
      outcomes.same++;
    } catch (error) {
      if (!(error instanceof AmbiguousColumnsError))
        throw new Error(`${csvOf(columns)}\n${csvOf(disguised)}`, { cause: error });
      outcomes.ambiguous++;
    }
  });
  fc.assert(property, { seed: Number(process.env.FUZZ_SEED ?? 16), numRuns: RUNS });
  // Refusing everything would pass too. Most lists here have a column of plain labels or numbers, which must be asked about.
  if (process.env.FUZZ_RUNS) console.log(outcomes);
  expect(outcomes.same).toBeGreaterThan(0.3 * RUNS);
});
