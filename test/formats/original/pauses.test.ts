import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { scheduleWithMpxj } from "../../../bench/mpxj/judge.ts";
import { readPortfolio } from "../../../formats/import/read-portfolio.ts";
import { findPython } from "../../../formats/mpxj/mpxj.ts";
import type { Element } from "../../../formats/mspdi/write/xml.ts";
import { NO_SETTINGS } from "../../../formats/settings/schema.ts";
import { isoText } from "../../../model/time/calendar/dates.ts";
import { fileWith } from "../../support/files.ts";
import { hasMpxj, inspectedDates, negotiate } from "../../support/returned.ts";
import { after, at, hours, onCrane, startsOn, task, withCrane, xer } from "../../support/tool-plans.ts";

const tasks = [{ project: "a", id: "1", interruptible: true }];
const settings = { path: "settings.json", settings: { ...NO_SETTINGS, tasks } };
/** It has the crane from Thursday the 4th to Monday the 8th, unless told otherwise. */
const rival = (day = 4, days = 3) => fileWith(withCrane([{ days, ...startsOn(day) }], [1]), "rival.xml");
const textOf = ({ start = 0, finish = 0 } = {}) => [start, finish].map((each) => isoText(each).slice(8, 10)).join("-");

async function run(text: string, name: string, other = rival()) {
  const path = fileWith(text, name);
  const result = await negotiate([path, other], { settings, formats: ["original", "mspdi", "csv", "xlsx"] });
  const again = await negotiate([result.pathOf(path), other], { settings });
  expect(again.textOf(path), "a second run").toBe(result.textOf(path));
  return {
    ...result,
    path: result.pathOf(path),
    text: result.textOf(path),
    days: ["a/1", "a/2"].map((id) => textOf(result.dates.get(id))).join(" "),
    reasons: result.changesOf(path).map((row) => row["Why it moved"]),
  };
}

/** Replaces the first match of each pattern, which must have one. */
function edited(text: string, ...changes: [string | RegExp, string][]): string {
  return changes.reduce((before, [pattern, replacement]) => {
    expect(before).toMatch(pattern);
    return before.replace(pattern, replacement);
  }, text);
}

const xmlWith = (first: Element = {}, assignment: Element = {}) =>
  withCrane(
    [
      { days: 5, Start: at(1), Finish: at(5, 17), ...first },
      { days: 1, Start: at(8), Finish: at(8, 17), ...after(1) },
    ],
    [{ UID: 7, TaskUID: 1, Finish: at(5, 17), Start: at(1), Units: 1, Work: hours(40), ...assignment }],
  );
const xerWith = (link = {}) =>
  xer(
    {
      CALENDAR: [{ clndr_id: 1, clndr_name: "Site", clndr_type: "CA_Base" }],
      TASK: [task("1", 5, { status_code: "TK_NotStart", act_start_date: "" }), task("2", 1)],
      TASKPRED: [{ task_pred_id: 1, task_id: 2, pred_task_id: 1, pred_type: "PR_FS", lag_hr_cnt: 0, ...link }],
      TASKRSRC: [onCrane("1", { taskrsrc_id: 1 })],
    },
    { proj_short_name: "a", last_recalc_date: "2027-03-01 08:00" },
  );
const CSV = `ID,Task,Duration,Start,Finish,Predecessors,Resources,% Complete
1,Lift,5d,2027-03-01,2027-03-05,,Crane,
2,Fix,1d,2027-03-08,2027-03-08,1,,
`;

test.each([
  ["a.xml", xmlWith()],
  ["a.xml", xmlWith({ Type: 1 })],
  ["a.xer", xerWith()],
  ["a.xer", xerWith().replace("TT_Task", "TT_Rsrc")],
  ["a.csv", CSV],
])("%s comes back with its pause, which follows the crane and goes when that is free", async (name, text) => {
  const first = await run(text, name);
  expect(first.days).toBe("01-10 11-11");
  expect(first.reasons[0]).toBe("pauses while Crane is not available");
  expect(first.reasons[1]).toMatch(/^follows /);
  expect(textOf(inspectedDates([first.path]).get("a/1"))).toBe("01-10");
  const second = await run(first.text, name, rival(2, 1));
  expect(second.days).toBe("01-08 09-09");
  const free = await run(second.text, name, rival(22));
  expect(free.days).toBe("01-05 08-08");
  expect(free.text).not.toMatch(/Entente \d|Entente pauses|PT0H| to /);
});

describe("in MS Project XML", () => {
  const day = (from: number, work: number) => ({ Type: 1, Start: at(from), Finish: at(from, 17), Value: hours(work) });

  test("the planner's own split and contour stay", async () => {
    const TimephasedData = [day(1, 8), day(2, 0), day(3, 4), day(4, 8), day(5, 2)];
    const first = await run(xmlWith({ days: 4 }, { Work: hours(22), WorkContour: 8, TimephasedData }), "a.xml");
    expect(first.days).toBe("01-10 11-11");
    expect(first.text).toContain("Pauses [0/8h 24h]");
    const free = await run(first.text, "a.xml", rival(22));
    expect(free.days).toBe("01-05 08-08");
    expect([...free.text.matchAll(/<Value>PT(\d+)/g)].map(([, work]) => work).join()).toBe("8,0,4,8,2");
  });

  test("a task without resources that waits to finish is split too", async () => {
    const link = (PredecessorUID: number, Type: number) => ({ PredecessorLink: { PredecessorUID, Type } });
    const { path, days, out } = await run(
      withCrane([{ days: 2, ...link(3, 0) }, { days: 9, ...link(1, 3) }, { days: 5 }], []),
      "a.xml",
    );
    expect(days).toBe("01-05 01-11");
    for (const file of [path, join(out, "a.xml")]) expect(textOf(inspectedDates([file]).get("a/1"))).toBe("01-05");
  });

  test("a task that is lengthened has its new duration and no old gap", async () => {
    const { text } = await run(xmlWith(), "a.xml");
    const longer = edited(text, [/(?<=<Duration>)PT40H/, "PT48H"], [/(?<=<Work>)PT40H/, "PT48H"]);
    expect((await run(longer, "a.xml")).days).toBe("01-11 12-12");
    expect((await run(longer, "a.xml", rival(22))).days).toBe("01-08 09-09");
  });

  test("work that has stopped at its pause goes on when the crane is free", async () => {
    const { text } = await run(xmlWith(), "a.xml");
    const progress = `<Stop>${at(3, 17)}</Stop><Resume>${at(9)}</Resume><PercentComplete>60</PercentComplete><ActualStart>${at(1)}</ActualStart>`;
    const actual: [string, string] = ["<TimephasedData><Type>1<", "<TimephasedData><Type>2<"];
    const begun = edited(
      text,
      ["<Tasks>", `<StatusDate>${at(4, 17)}</StatusDate><Tasks>`],
      ["</Duration>", `</Duration>${progress}`],
      ["<Units>", `<ActualStart>${at(1)}</ActualStart><ActualWork>${hours(24)}</ActualWork><Units>`],
      ...[actual, actual, actual],
    );
    expect((await run(begun, "a.xml", rival(5, 2))).days).toBe("01-10 11-11");
    const sooner = await run(begun, "a.xml", rival(5, 1));
    expect(sooner.days).toBe("01-09 10-10");
    expect(sooner.text).toContain(`<Resume>${at(8)}`);
    expect((await run(sooner.text, "a.xml", rival(22))).days).toBe("01-08 09-09");
  });
});

describe("in XER", () => {
  test("the task's own calendar is found again after Primavera has given new ids", async () => {
    const { text } = await run(xerWith(), "a.xer");
    const renumbered = edited(
      text,
      ["%R\t1\tSite", "%R\t71\tSite"],
      ["%R\t2\tEntente", "%R\t72\tEntente"],
      ["TT_Task\t2", "TT_Task\t72"],
      ["TT_Task\t1", "TT_Task\t71"],
    );
    expect((await run(renumbered, "a.xer", rival(22))).days).toBe("01-05 08-08");
  });

  test("work that has stopped at its pause does not take the crane back", async () => {
    const { text } = await run(xerWith(), "a.xer");
    const begun = edited(
      text,
      ["2027-03-01 08:00\r", "2027-03-05 08:00\r"],
      ["40\t40\tTK_NotStart\t", "40\t16\tTK_Active\t2027-03-01 08:00"],
    );
    expect((await run(begun, "a.xer", rival(5, 2))).days).toBe("01-10 11-11");
    expect((await run(begun, "a.xer", rival(22))).days).toBe("01-08 09-09");
  });

  test("no calendar is given that would lengthen a lag", async () => {
    const { text, days } = await run(xerWith({ pred_type: "PR_SS", lag_hr_cnt: 32 }), "a.xer");
    expect(days).toBe("01-10 05-05");
    expect(text).not.toContain("Entente pauses");
  });
});

test("a list names the parts, and progress counts in them", async () => {
  const { text } = await run(CSV, "a.csv");
  const parts = "2027-03-01 to 2027-03-03 + 2027-03-09 to 2027-03-10";
  expect(text).toContain(parts);
  const withShare = (list: string, share: number) => edited(list, [/,Crane,[^,]*,/, `,Crane,${share}%,`]);
  const paused = await run(withShare(text, 60), "a.csv");
  expect([paused.days, paused.text.includes(parts)]).toEqual(["01-10 11-11", true]);
  expect((await run(withShare(paused.text, 80), "a.csv", rival(22))).days).toBe("01-10 11-11");
  expect((await run(withShare(text, 60), "a.csv", rival(4, 1))).text).toContain("03-03 + 2027-03-05 to 2027-03-08");
  expect((await run(edited(text, [",5d,", ",6d,"]), "a.csv")).days).toBe("01-11 12-12");
});

test("exports read back as the task that it was", async () => {
  const { out } = await run(CSV, "a.csv");
  for (const name of ["a.xml", "a.csv", "a.xlsx"]) {
    const [activity] = readPortfolio([join(out, name)]).projects[0]!.activities;
    expect([activity!.interruptible, activity!.modes[0]!.duration], name).toEqual([true, 5]);
  }
  expect(readFileSync(join(out, "a.csv"), "utf8")).toContain("2027-03-01 to 2027-03-03 + 2027-03-09 to 2027-03-10");
});

test.skipIf(!hasMpxj)("MPXJ finds the split in XML, and reaches the dates in XER", { timeout: 120_000 }, async () => {
  const [xml, primavera] = [await run(xmlWith(), "a.xml"), await run(xerWith(), "a.xer")];
  const [script, paths] = [join(import.meta.dirname, "../../returned/splits.py"), [xml.path, join(xml.out, "a.xml")]];
  const env = { ...process.env, PYTHONPATH: join(import.meta.dirname, "../../../formats/mpxj/python") };
  const splits = JSON.parse(execFileSync(findPython()!, ["-B", script, ...paths], { env, encoding: "utf8" }));
  const parts = ["2027-03-01T08:00 2027-03-03T17:00", "2027-03-09T08:00 2027-03-10T17:00"];
  expect(splits).toMatchObject([{ 1: parts }, { 1: parts }]);
  const [inXer, ...inXml] = scheduleWithMpxj([primavera.path, ...paths]).map((each) => each.tasks.map(textOf));
  expect(inXer).toEqual(["01-10", "11-11"]);
  expect(inXml.map((dates) => dates[1])).toEqual(["11-11", "11-11"]);
});

test("progress on a row that has moved raises no doubt about its dates", async () => {
  const { text } = await run(CSV, "a.csv", rival(1));
  const warnings: string[] = [];
  readPortfolio([fileWith(edited(text, [",Crane,,", ",Crane,40%,"]), "a.csv")], {
    onWarning: (each) => warnings.push(each),
  });
  expect(warnings.join()).not.toContain("dates differ");
});
