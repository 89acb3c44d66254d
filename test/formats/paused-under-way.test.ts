import { expect, test } from "vitest";
import { fileWith } from "../support/files.ts";
import { negotiate } from "../support/returned.ts";

test("interruptible work under way leaves another's fixed date alone", async () => {
  const a = "ID,Task,Duration,Start,Resources,Interruptible,% Complete\n1,Design,5d,2027-03-01,Anna,yes,20%\n";
  const b = "ID,Task,Duration,Start,Resources,Must start on\n1,Audit,1d,2027-03-04,Anna,2027-03-04\n";
  const warnings: string[] = [];
  const paths = [fileWith(a, "a.csv"), fileWith(b, "b.csv")];
  const { startOf, textOf } = await negotiate(paths, { onWarning: (text) => warnings.push(text) });
  expect(startOf("b/1")).toBe("2027-03-04T08:00");
  expect(textOf("a.csv")).toContain("2027-03-01 to 2027-03-03 + 2027-03-05 to 2027-03-08");
  expect(warnings.join()).not.toContain("overloaded");
});
