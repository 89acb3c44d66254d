import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { rotatingFile } from "../../monitor/log/rotating-file.ts";
import { SiteQuota } from "../../monitor/log/site-quota.ts";
import { limitedLog } from "../../run/limited-log.ts";
import { folderWith } from "../support/files.ts";

test("the message log keeps two files of the latest lines", () => {
  const path = join(folderWith(), "messages.jsonl");
  const append = rotatingFile(path, 0o600, 4);
  for (const line of "12345") append(`${line}\n`);
  expect([`${path}.1`, path].map((each) => readFileSync(each, "utf8"))).toEqual(["3\n4\n", "5\n"]);
});

test("a site that uses up its share of the message log leaves the others theirs, and gets a new one each hour", () => {
  const quota = new SiteQuota();
  const admitted = (sender: string, timeMs: number) =>
    Array.from({ length: 40 }).filter(() => quota.admits(sender, 2 ** 20, timeMs)).length;
  expect([admitted("project-a", 0), admitted("mediator", 0), quota.admits("project-b", 9, 0)]).toEqual([15, 40, true]);
  expect([quota.exceeded(1), quota.exceeded(3_600_000)]).toEqual([["project-a"], []]);
  expect(admitted("project-a", 3_600_000)).toBe(15);
});

test("an agent logs 60 lines a minute about one sender, and counts the rest", () => {
  const lines: object[] = [];
  const write = (fields: object) => void lines.push(fields);
  let now = 0;
  const log = limitedLog({ info: write, warn: write, error: write }, { now: () => now });
  for (let count = 0; count < 100; count++) log.warn({ from: "project-a" }, `dropped ${count}`);
  log.warn({ from: "project-b" }, "dropped");
  now = 60_000;
  log.info({ sender: "project-a" }, "again");
  expect(lines.slice(59)).toEqual([
    { from: "project-a" },
    { from: "project-b" },
    { omitted: 40 },
    { sender: "project-a" },
  ]);
});
