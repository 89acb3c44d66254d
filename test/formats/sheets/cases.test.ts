// Small files of the kinds that people keep. The expected values are model-labelled.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import type { FileCounts } from "../../../formats/draft.ts";
import { ROOT } from "../../support/files.ts";
import { solvedDays } from "../../support/sheets.ts";

interface Case {
  readonly why: string;
  readonly files: string[];
  /** The first and the last day by name. Null is any day. */
  readonly tasks?: Record<string, (string | null)[]>;
  /** Two tasks that share no day. */
  readonly apart?: string[];
  readonly lastDay?: string;
}

const FOLDER = join(ROOT, "test/formats/fixtures/sheets");
const CASES: Case[] = readFileSync(join(FOLDER, "expected.jsonl"), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

test.each(CASES)("$why", async ({ why: _, files, tasks = {}, apart, lastDay, ...counts }) => {
  const counted: FileCounts[] = [];
  const days = await solvedDays(
    files.map((name) => join(FOLDER, name)),
    { start: "2027-03-01", onCounts: (each) => counted.push(each) },
  );
  expect(counted[0]).toMatchObject(counts);
  for (const [name, expected] of Object.entries(tasks))
    expect(days[name]).toEqual(expected.map((day) => day ?? expect.any(String)));
  if (lastDay) expect(Object.values(days).flat().sort().at(-1)).toBe(lastDay);
  const [first, second] = (apart ?? []).map((name) => days[name]!).sort();
  if (apart) expect(first![1]! < second![0]!).toBe(true);
});
