// Returned files whose tools would otherwise miss the negotiated dates, or lose the planner's.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { scheduleWithMpxj } from "../../../bench/mpxj/judge.ts";
import { readPortfolio } from "../../../formats/import/read-portfolio.ts";
import { iconv } from "../../../formats/libraries.ts";
import { formatMspdi } from "../../../formats/mspdi/write/writer.ts";
import { inWindowsCodePage } from "../../../formats/xer/update/code-page.ts";
import { Timeline } from "../../../model/time/slots/timeline.ts";
import { fileWith, folderWith } from "../../support/files.ts";
import { mspdiOf } from "../../support/plans.ts";
import { craneAwayUntil, hasMpxj, inspectedDates, negotiate } from "../../support/returned.ts";
import { solve } from "../../support/solve.ts";

const SLOW = { timeout: 120_000 };
const fixture = (name: string) => join(import.meta.dirname, "../fixtures/returned", name);
const textOf = (name: string) => readFileSync(fixture(name), "utf8").replaceAll("\r", "");

async function returned(plan: string, name: string, craneReturns = "2027-03-08") {
  const path = fileWith(plan, name);
  const run = await negotiate([craneAwayUntil(craneReturns), path]);
  return { ...run, path: run.pathOf(path), text: run.textOf(path) };
}

afterEach(() => vi.unstubAllEnvs());

test("a manual summary keeps its dates", async () => {
  const plan = textOf("manual-summary-lost/a.xml");
  const { text, startOf } = await returned(plan, "a.xml");
  expect(startOf("a/3")).toBe("2027-03-08T08:00");
  expect(text).toContain(/<Task><UID>1<.*/.exec(plan)![0]);
});

test("a manual task that is marked as done keeps the start that it came back with", async () => {
  const plan = textOf("manual-summary-lost/a.xml").replace("<Name>Lift</Name>", "$&<Manual>1</Manual>");
  const { text } = await returned(plan, "a.xml");
  const done = await returned(text.replace("<Name>Lift</Name>", "$&<PercentComplete>100</PercentComplete>"), "a.xml");
  expect(done.startOf("a/3")).toBe("2027-03-08T08:00");
  expect(done.text).toMatch(/Lift.*<Start>2027-03-08T08/);
});

test("a manual task that had to leave its weekend gets it back", async () => {
  const dates = { Start: "2027-03-06T08:00:00", Finish: "2027-03-07T17:00:00" };
  const plan = mspdiOf([{ UID: 1, Name: "Lift", Manual: 1, ...dates, days: 2 }], {
    Resources: { Resource: { UID: 1, Name: "Crane", Type: 1 } },
    Assignments: { Assignment: { UID: 1, TaskUID: 1, ResourceUID: 1, Units: 1 } },
  });
  const first = await returned(plan, "a.xml", "2027-03-10");
  expect(first.startOf("a/1")).toBe("2027-03-10T08:00");
  expect((await returned(first.text, "a.xml", "2027-03-01")).text).toMatch(
    /<Start>2027-03-06T08.*<Finish>2027-03-07T17/s,
  );
});

test("an expected finish moves with its task, and comes back with it", async () => {
  const first = await returned(textOf("expected-finish/a.xer"), "a.xer", "2027-03-03");
  expect(first.text).toContain("expect_end_date [2027-03-09 17:00] was [2027-03-05 17:00]");
  expect(inspectedDates([first.path])).toEqual(first.dates);
  expect((await returned(first.text, "a.xer", "2027-03-03")).text).toBe(first.text);
  expect((await returned(first.text, "a.xer", "2027-03-01")).text).not.toContain("2027-03-09 17:00\t2027-03-09");
});

test("an expected finish does not turn a pause into work", async () => {
  const path = fileWith(textOf("expected-finish/a.xer"), "a.xer");
  const crane = fileWith("Resource,Capacity,From,To\nCrane,1,,\nCrane,0,2027-03-02,2027-03-03\n", "crane.csv");
  const text = (await negotiate([crane, path])).textOf(path);
  expect(text).toContain("expect_end_date [2027-03-09 17:00] was [2027-03-05 17:00]; Pauses [16h]");
  expect(text).toContain("Entente pauses 1: Five");
  expect(text).toContain("cstr_date [2027-03-10 08:00] was []");
});

test.each(["0", "false"])(
  "a plan with ScheduleFromStart %s runs forward while it waits, and stays due",
  async (flag) => {
    const plan = textOf("from-finish/a.xml").replace("<ScheduleFromStart>0", `<ScheduleFromStart>${flag}`);
    const first = await returned(plan, "a.xml");
    expect(first.text).toMatch(/<ScheduleFromStart>1<.*<FinishDate>2027-03-19T17/);
    const second = await returned(first.text, "a.xml");
    expect([second.text, second.portfolio.projects[0]!.due]).toEqual([first.text, first.portfolio.projects[0]!.due]);
    const free = await returned(first.text, "a.xml", "2027-03-01");
    expect(free.text).toMatch(/<ScheduleFromStart>0<.*<FinishDate>2027-03-12T17/);
    expect(free.text).not.toMatch(/Entente \d/);
  },
);

test.skipIf(!hasMpxj)("MPXJ's schedulers reach the negotiated dates of both", SLOW, async () => {
  const paths = [fixture("expected-finish/a.xer"), fixture("from-finish/a.xml")];
  for (const path of paths) {
    const { pathOf, dates, changesOf } = await negotiate([path, join(path, "../rival.xml")]);
    const { tasks } = scheduleWithMpxj([pathOf(path)])[0]!;
    expect([tasks.length, changesOf(path).length]).toEqual([2, 2]);
    for (const { id, start, finish } of tasks) expect(dates.get(`a/${id}`)).toMatchObject({ start, finish });
  }
});

const LIFT = textOf("expected-finish/a.xer").replace("\t2027-03-05 17:00\n", "\t\n");
const calendarOf = (rest: string) =>
  `calendar: { start: 2027-03-01 }\nresources:\n  - { id: Crane, capacity: 1, ${rest} }\n`;

test.each([
  ["time away in a table", "crane.csv", "Resource,Capacity,From,To\nCrane,1,,\nCrane,0,2027-03-01,2027-03-02\n"],
  ["the working days in a table", "crane.csv", "Resource,Capacity,Working days\nCrane,1,Wed-Fri\n"],
  ["a calendar in the register", "crane.yaml", calendarOf("calendar: { holidays: [2027-03-01, 2027-03-02] }")],
  [
    "the data date of another plan",
    "b.xer",
    LIFT.replace("\ta\t2027-03-01 08:00\t2027-03-01", "\tb\t2027-03-01 08:00\t2027-03-03")
      .replace("2027-02-15", "2027-03-03")
      .replace("A1\tLift", "B1\tUnload")
      .replace("A2\tNext", "B2\tSweep")
      .replace("%R\t1\t2\t1\t1\t1\tPR_FS\t0", "%R\t1\t2\t1\t1\t1\tPR_FS\t800")
      .replace("%R\t1\t1\t1\t1\t1\t1\t40\t40", "%R\t1\t2\t1\t1\t1\t1\t16\t16"),
  ],
])("a task that waits for %s gets a constraint", async (_, name, other) => {
  const path = fileWith(LIFT, "a.xer");
  const run = await negotiate([path, fileWith(other, name)]);
  expect(run.startOf("a/A1")).toBe("2027-03-03T08:00");
  expect(run.textOf(path)).toContain("cstr_date [2027-03-03 08:00] was []");
  expect(run.changesOf(path)[0]!["Why it moved"]).toMatch(/waits for Crane|latest data date/);
  expect(inspectedDates([run.pathOf(path)]).get("a/A2")).toEqual(run.dates.get("a/A2"));
});

test("a start date that lies in a resource's time away is not taken for the task's start", async () => {
  const plan = LIFT.replace("\texpect_end_date", "\tcstr_type\tcstr_date").replace(
    "17:00\t\n",
    "17:00\tCS_MSOA\t2027-03-03 08:00\n",
  );
  expect((await returned(plan, "a.xer")).text).toContain("cstr_date [2027-03-08 08:00] was [2027-03-03 08:00]");
});

test.each([
  ["after %T", "%T\tTASK\n", "$&stray\n"],
  ["after %F", "\texpect_end_date\n", "$&stray\n"],
])("a stray line %s stays, and the XER file gets its changes", async (_, place, withLine) => {
  const plan = textOf("expected-finish/a.xer");
  const [plain, stray] = [await returned(plan, "a.xer"), await returned(plan.replace(place, withLine), "a.xer")];
  expect(stray.text).toContain("\nstray\n");
  expect(stray.text.replace("stray\n", "")).toBe(plain.text);
});

test.skipIf(!hasMpxj)("an XER file that is made from Primavera XML is in a Windows code page", SLOW, async () => {
  const { out } = await negotiate([fixture("accents.pmxml.xml")]);
  expect(readFileSync(join(out, "original/accents.pmxml.xer"), "latin1")).toContain("Façade Übergabe");
});

test.each([
  ["Dźwig żółty", "cp1250"],
  ["Подъём балок", "cp1251"],
  ["Façade, Подъём, رافعة", "utf8"],
])("%s is written in %s", (text, encoding) => {
  expect(inWindowsCodePage(text)).toEqual(iconv().encode(text, encoding));
});

test.skipIf(!hasMpxj)("too old a release of MPXJ is refused, with the least one", SLOW, () => {
  const folder = folderWith();
  mkdirSync(join(folder, "mpxj-14.5.1.dist-info"));
  writeFileSync(join(folder, "mpxj-14.5.1.dist-info/METADATA"), "Name: mpxj\nVersion: 14.5.1\n");
  vi.stubEnv("PYTHONPATH", folder);
  expect(() => readPortfolio([fileWith(textOf("accents.pmxml.xml"), "plan.xml")])).toThrow(
    /plan\.xml: .*pip install --upgrade mpxj.*14\.5\.1 is installed, and 15\.0 or later is needed/,
  );
});

test("in a project with its own time, a share that is done counts in exports without an actual start", async () => {
  const run = await negotiate([fileWith(mspdiOf([{ UID: 1, Name: "Lift", days: 4 }]), "a.xml")]);
  const [project] = run.portfolio.projects;
  const activities = project!.activities.map((activity) => ({ ...activity, done: 0.25 }));
  const portfolio = { ...run.portfolio, projects: [{ ...project!, activities }] };
  const [schedule] = (await solve(portfolio, { rounds: 1 })).projects;
  const xml = formatMspdi({
    project: portfolio.projects[0]!,
    schedule: schedule!,
    shared: [],
    timeline: Timeline.of(portfolio.calendar)!,
  });
  expect(xml).toMatch(/<PercentComplete>25<.*<ActualStart>2027-03-01T08.*<RemainingDuration>PT24H/s);
});
