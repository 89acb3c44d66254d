import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import type { FileCounts } from "../../formats/import/draft.ts";
import { ROOT } from "./files.ts";
import { solvedDays } from "./sheets.ts";

interface Case {
  readonly why: string;
  readonly files: string[];
  /** The first and the last day by name. Null is any day. */
  readonly tasks?: Record<string, (string | null)[]>;
  /** Two tasks that share no day. */
  readonly apart?: string[];
  /** The earliest first day, by name. */
  readonly notBefore?: Record<string, string>;
  readonly lastDay?: string;
}

/** Those that `expected.jsonl` lists in a folder of `test/formats/fixtures`. */
export function casesIn(name: string): Case[] {
  const folder = join(ROOT, "test/formats/fixtures", name);
  const lines = readFileSync(join(folder, "expected.jsonl"), "utf8").trim().split("\n");
  return lines
    .map((line): Case => JSON.parse(line))
    .map((each) => ({ ...each, files: each.files.map((file) => join(folder, file)) }));
}

export async function expectCase(each: Case): Promise<void> {
  const { why: _, files, tasks = {}, notBefore = {}, apart, lastDay, ...counts } = each;
  const counted: FileCounts[] = [];
  const days = await solvedDays(files, { start: "2027-03-01", onCounts: (each) => counted.push(each) });
  expect(counted[0] ?? {}).toMatchObject(counts);
  for (const [name, expected] of Object.entries(tasks))
    expect(days[name]).toEqual(expected.map((day) => day ?? expect.any(String)));
  for (const [name, day] of Object.entries(notBefore)) expect(days[name]![0]! >= day).toBe(true);
  if (lastDay) expect(Object.values(days).flat().sort().at(-1)).toBe(lastDay);
  const [first, second] = (apart ?? []).map((name) => days[name]!).sort();
  if (apart) expect(first![1]! < second![0]!).toBe(true);
}
