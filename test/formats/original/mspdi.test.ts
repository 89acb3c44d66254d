import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readPortfolio } from "../../../formats/import/read-portfolio.ts";
import type { Element } from "../../../formats/mspdi/write/xml.ts";
import { fileWith } from "../../support/files.ts";
import { mspdiOf } from "../../support/plans.ts";
import { craneAwayUntil, inspectedDates, negotiate } from "../../support/returned.ts";
import { differencesBetween } from "../../support/structure.ts";

const week = (from: string, to: string) => ({ Start: `2027-03-${from}T08:00:00`, Finish: `2027-03-${to}T17:00:00` });

/** Task 2 needs the crane for the week from 2027-03-01, task 3 follows it, and task 1 is their summary. */
function planWith(lift: Element = {}, rest: Element = {}, clad: Element = {}): string {
  return mspdiOf(
    [
      { days: 10, ...week("01", "12") },
      { days: 5, OutlineLevel: 2, ...week("01", "05"), ...lift },
      { days: 5, OutlineLevel: 2, ...week("08", "12"), PredecessorLink: { PredecessorUID: 2 }, ...clad },
    ],
    {
      Resources: { Resource: { UID: 1, Name: "Crane" } },
      Assignments: { Assignment: { UID: 1, TaskUID: 2, ResourceUID: 1, Units: 1 } },
      ...rest,
    },
  );
}

async function returned(plan: string, craneReturns = "2027-03-08") {
  const path = fileWith(plan, "plan.xml");
  const run = await negotiate([craneAwayUntil(craneReturns), path]);
  const differences = differencesBetween(path, readFileSync(path), run.bytesOf(path));
  const changed = Object.fromEntries(differences.map(({ path, after }) => [path.replace("Tasks/", ""), after]));
  return { ...run, text: run.textOf(path), changed };
}

const read = (text: string) => readPortfolio([fileWith(text, "plan.xml")]);

test("the task that waits gets a constraint at its place in the schema, and the others only their dates", async () => {
  const plan = planWith({ CalendarUID: -1, Notes: "a &amp; b", Baseline: { Number: 0, ...week("01", "05") } });
  const { changed, text } = await returned(plan);
  expect(changed).toEqual({
    "Task[1]/Start": "2027-03-08T08:00:00",
    "Task[1]/Finish": "2027-03-19T17:00:00",
    "Task[2]/Start": "2027-03-08T08:00:00",
    "Task[2]/Finish": "2027-03-12T17:00:00",
    "Task[2]/ConstraintType": "4",
    "Task[2]/ConstraintDate": "2027-03-08T08:00:00",
    "Task[2]/ExtendedAttribute[188744015]/FieldID": "188744015",
    "Task[2]/ExtendedAttribute[188744015]/Value":
      "Entente 1: ConstraintType [4] was [], ConstraintDate [2027-03-08T08:00:00] was []",
    "Task[3]/Start": "2027-03-15T08:00:00",
    "Task[3]/Finish": "2027-03-19T17:00:00",
    "ExtendedAttributes/ExtendedAttribute[188744015]/FieldID": "188744015",
    "ExtendedAttributes/ExtendedAttribute[188744015]/FieldName": "Text29",
    "ExtendedAttributes/ExtendedAttribute[188744015]/Alias": "Entente marker",
  });
  const names = text.match(/(?<=\n {6}<)(Constraint\w+|CalendarUID|Notes|ExtendedAttribute|Baseline)/g);
  expect(names).toEqual(["ConstraintType", "CalendarUID", "ConstraintDate", "Notes", "ExtendedAttribute", "Baseline"]);
});

test.each<[string, Element, Record<string, string>]>([
  ["no constraint", {}, { ConstraintType: "4" }],
  ["an empty constraint", { ConstraintType: 0, ConstraintDate: "" }, { ConstraintDate: "2027-03-08T08:00:00" }],
  [
    "finish no later than",
    { ConstraintType: 7, ConstraintDate: "2027-03-31T17:00:00" },
    { ConstraintType: "4", Deadline: "2027-03-31T17:00:00" },
  ],
  [
    "start no later than",
    { ConstraintType: 5, ConstraintDate: "2027-03-22T08:00:00" },
    { ConstraintType: "4", Deadline: "2027-03-26T17:00:00" },
  ],
  [
    "finish no earlier than",
    { ConstraintType: 6, ConstraintDate: "2027-03-05T17:00:00" },
    { ConstraintDate: "2027-03-12T17:00:00" },
  ],
  ["a levelling delay", { LevelingDelay: 4800 }, { ConstraintType: "4", LevelingDelay: "0" }],
  ["manual dates", { Manual: 1, ManualStart: "2027-03-01T08:00:00" }, { ManualStart: "2027-03-08T08:00:00" }],
])("a task with %s waits, and is as before once the crane is free", async (_, lift, expected) => {
  const plan = planWith(lift);
  const first = await returned(plan);
  for (const [name, value] of Object.entries(expected)) expect(first.changed[`Task[2]/${name}`]).toBe(value);
  expect(read(first.text)).toEqual(read(plan));
  expect((await returned(first.text)).text).toBe(first.text);
  const { text } = await returned(first.text, "2027-03-01");
  const left = differencesBetween("plan.xml", Buffer.from(plan), Buffer.from(text)).map(({ path }) => path);
  // The field's name stays, and Project must not add its own delay to the negotiated start.
  expect(left.filter((path) => path.startsWith("Tasks"))).toHaveLength(lift.LevelingDelay ? 3 : 0);
});

test("a latest date that a follower must pass becomes its deadline, as Project would put it above the link", async () => {
  const plan = planWith({}, {}, { ConstraintType: 7, ConstraintDate: "2027-03-12T17:00:00" });
  const { changed, text } = await returned(plan);
  expect(changed).toMatchObject({ "Task[3]/ConstraintType": "0", "Task[3]/Deadline": "2027-03-12T17:00:00" });
  expect(read(text)).toEqual(read(plan));
  expect((await returned(text, "2027-03-01")).changed).toMatchObject({ "Task[3]/ConstraintType": "7" });
});

test("a fixed date that overrules a link stays fixed when it has to give way", async () => {
  const fixed = { ...week("01", "05"), ConstraintType: 2, ConstraintDate: "2027-03-01T08:00:00" };
  const plan = mspdiOf(
    [
      { days: 20, ...week("01", "26") },
      { days: 5, ...fixed, PredecessorLink: { PredecessorUID: 1 } },
    ],
    {
      Resources: { Resource: { UID: 1, Name: "Crane" } },
      Assignments: { Assignment: { UID: 1, TaskUID: 2, ResourceUID: 1, Units: 1 } },
    },
  );
  const { text, dates, startOf } = await returned(plan);
  expect(startOf("plan/2")).toBe("2027-03-08T08:00");
  expect(inspectedDates([fileWith(text, "plan.xml")])).toEqual(dates);
  expect((await returned(text)).text).toBe(text);
  expect((await returned(text, "2027-03-01")).startOf("plan/2")).toBe("2027-03-01T08:00");
});

test("a manual task that comes back still needs its resource throughout", async () => {
  const Assignment = { UID: 1, TaskUID: 2, ResourceUID: 1, ...week("01", "05") };
  const plan = planWith({ Manual: 1 }, { Assignments: { Assignment } });
  expect(read((await returned(plan, "2027-03-03")).text)).toEqual(read(plan));
});

test("work under way that has waited comes back no longer than it was", async () => {
  const [ActualStart, Stop] = ["2027-03-01T08:00:00", "2027-03-02T17:00:00"];
  const progress = {
    ActualStart,
    PercentComplete: 40,
    RemainingDuration: "PT24H0M0S",
    Stop,
    Resume: "2027-03-03T08:00:00",
  };
  const TimephasedData = [
    { Type: 2, UID: 1, ...week("01", "02"), Value: "PT16H0M0S" },
    { Type: 1, UID: 1, ...week("03", "05"), Value: "PT24H0M0S" },
  ];
  const Assignment = { UID: 1, TaskUID: 2, ResourceUID: 1, ActualStart, ...week("01", "05"), TimephasedData };
  const plan = planWith(progress, { Assignments: { Assignment } });
  const { changed, text } = await returned(plan);
  expect(changed).toMatchObject({ "Task[2]/Resume": "2027-03-08T08:00:00", "Task[2]/Finish": "2027-03-10T17:00:00" });
  expect(read(text)).toEqual(read(plan));
});

test("work that the status date has passed is held there, as Project would leave it in the past", async () => {
  const done = { days: 1, ...week("01", "01"), PercentComplete: 100 };
  const late = { days: 2, ...week("02", "03"), PredecessorLink: { PredecessorUID: 1 } };
  const follower = { days: 1, ...week("04", "04"), PredecessorLink: { PredecessorUID: 2 } };
  const { changed, text } = await returned(mspdiOf([done, late, follower], { StatusDate: "2027-03-05T17:00:00" }));
  expect(changed["Task[2]/ConstraintDate"]).toBe("2027-03-08T08:00:00");
  expect(changed).not.toHaveProperty(["Task[3]/ConstraintType"]);
  expect((await returned(text)).text).toBe(text);
});

test("a file that comes back gets no warning about the dates that Entente gave it", async () => {
  const { text } = await returned(planWith());
  const warnings: string[] = [];
  readPortfolio([fileWith(text, "plan.xml")], { onWarning: (each) => warnings.push(each), onNotes: () => {} });
  expect(warnings).toEqual([]);
});

test("an assignment and its timephased work move with their task, and its baseline does not", async () => {
  const days = (Type: number, from: string, to: string) => ({ Type, UID: 1, ...week(from, to), Value: "PT16H0M0S" });
  const TimephasedData = [days(1, "01", "02"), days(1, "03", "05"), days(4, "01", "05")];
  const Assignment = { UID: 1, TaskUID: 2, ResourceUID: 1, ...week("01", "05"), TimephasedData };
  const { changed } = await returned(planWith({}, { Assignments: { Assignment } }), "2027-03-04");
  const moved = Object.entries(changed).filter(([path]) => path.startsWith("Assignments"));
  expect(moved.map(([, value]) => value!.slice(8, 16))).toEqual([
    ...["04T08:00", "10T17:00"],
    ...["04T08:00", "05T17:00"],
    ...["08T08:00", "10T17:00"],
  ]);
});

test("the marker takes a field that the plan does not use", async () => {
  const ExtendedAttributes = { ExtendedAttribute: { FieldID: 188744015, Alias: "Zone" } };
  const { changed } = await returned(
    planWith({ ExtendedAttribute: { FieldID: 188744014, Value: "x" } }, { ExtendedAttributes }),
  );
  expect(changed["ExtendedAttributes/ExtendedAttribute[188744013]/FieldName"]).toBe("Text27");
});

test("prefixes, comments and a file on one line stay as they are", async () => {
  const compact = (text: string) => text.replace(/>\s+</g, "><").replace("<Tasks>", "<!-- <Task> --><Tasks>");
  const prefixed = (text: string) => text.replace(/<(\/?)(?=[A-Z])/g, "<$1p:").replace("xmlns=", "xmlns:p=");
  const { text } = await returned(compact(planWith()));
  expect([text.includes("<!-- <Task> -->"), text.trim().includes("\n")]).toEqual([true, false]);
  const path = fileWith(prefixed(compact(planWith())), "plan.xml");
  expect((await negotiate([craneAwayUntil("2027-03-08"), path])).textOf(path)).toBe(prefixed(text));
});
