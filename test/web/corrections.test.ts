import { expect, test } from "vitest";
import { NO_SETTINGS } from "../../formats/settings/schema.ts";
import { type Correction, correctionSchema } from "../../web/planner/correction.ts";
import { describeCorrection } from "../../web/planner/correction-text.ts";
import { decisionsIn, takenBack } from "../../web/planner/decisions.ts";
import { applyCorrection } from "../../web/planner/server/apply-correction.ts";

const lift = { of: "task", project: "north", id: "2", name: "Lift" } as const;
const DECISIONS: [Correction, string][] = [
  [{ of: "answer", decisions: { same: [["Crane", "TC"]] } }, "Crane and TC are one resource"],
  [{ of: "answer", decisions: { leaveOut: ["south"] } }, "south is left out"],
  [{ of: "project", id: "north", values: { due: "2027-05-03" } }, "north: due date 3 May 2027"],
  [{ of: "resource", id: "Crane", values: { units: ["A", "B"] } }, "Crane: units A, B"],
  [{ of: "resource", id: "Crane", values: { moveCost: { north: 800 } } }, "Crane: move cost north: 800"],
  [{ of: "away", id: "Crane", from: "2027-03-04", to: "2027-03-04", unit: "A" }, "Crane: A away on 4 Mar 2027"],
  [{ of: "exceptions", id: "Crane", from: 3, to: 6, capacity: 1 }, "Crane: capacity 1 from period 3 to period 5"],
  [
    { of: "hires", id: "Crane", from: "2027-03-08", units: 1, dayRate: 900 },
    "Crane: 1 more hired from 8 Mar 2027 on, at 900 a day",
  ],
  [{ ...lift, values: { pinnedStart: "2027-03-10" } }, "Lift in north: fixed start 10 Mar 2027"],
  [{ ...lift, after: "1", afterName: "Dig", values: { maxLag: "2d" } }, "Lift in north, after Dig: maximum lag 2d"],
];

test("each decision is listed in words, and taking all back leaves no settings", () => {
  const settings = DECISIONS.map(([correction]) => correction).reduce(applyCorrection, NO_SETTINGS);
  const listed = decisionsIn(settings);
  expect(listed.map((each) => describeCorrection(each))).toEqual(DECISIONS.map(([, text]) => text));
  const sent = listed.map((each) => correctionSchema.parse(JSON.parse(JSON.stringify(takenBack(each)))));
  expect(sent.reduce(applyCorrection, settings)).toEqual(NO_SETTINGS);
});
