import { expect, test } from "vitest";
import { formatSummary } from "../../cli/output/summary.ts";
import { fileWith } from "../support/files.ts";
import { helpOf } from "../support/help.ts";
import { NAMESAKES, SEVEN_DAYS } from "../support/own-calendars.ts";
import { solvedFile } from "../support/schedule-file.ts";

async function summaryOf(plan: object): Promise<string> {
  const { portfolio, solution } = await solvedFile(fileWith(plan));
  return formatSummary(portfolio, solution);
}

test("a dated plan has its own days, the project that it waited for, and no term of the papers", async () => {
  const summary = await summaryOf(SEVEN_DAYS);
  expect(summary).toMatch(/^plant +2027-03-01 +2027-10-01 +2027-10-01 +2027-10-08 +7 days$/m);
  expect(summary).toContain(
    "plant finishes 7 days later than alone.\n  It waited 7 days for crane (with school: 2027-03-01 to 2027-03-05).",
  );
  expect(summary).toContain("average delay 3.5 days   last finish 2027-10-08   delay cost 5 weighted days");
  expect(summary).not.toMatch(/APD|slot|objective|bound/);
});

test("a due date on a day without a slot stays that day", async () => {
  const [school, plant] = SEVEN_DAYS.projects;
  const summary = await summaryOf({ ...SEVEN_DAYS, projects: [school, { ...plant, due: "2027-10-02" }] });
  expect(summary).toMatch(/^plant +2027-03-01 +2027-10-02 +2027-10-01 +2027-10-08 +6 days$/m);
});

test("a plan without dates keeps the figures of the benchmarks", async () => {
  const projects = NAMESAKES.projects.map((project) => ({ ...project, due: undefined }));
  expect(await summaryOf({ resources: NAMESAKES.resources, projects })).toMatch(
    /^APD 1\.00 +TMS 5 +DPD 1\.41 +(proven optimal|objective 2, lower bound \d)/m,
  );
});

test("the help lists the papers' options apart", () => {
  const groups = helpOf(["solve"]).split("\n\n");
  const groupOf = (option: string) => groups.find((group) => group.includes(`\n  ${option} `))?.split("\n")[0];
  expect(["--out", "--stability", "--mechanism", "--paper-rules"].map(groupOf)).toEqual([
    ...["Options:", "Options:"],
    ...["The papers' mechanisms, for research:", "The papers' mechanisms, for research:"],
  ]);
});
