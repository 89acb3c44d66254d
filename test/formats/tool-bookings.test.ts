// What MS Project and Primavera files book, and what their planners have fixed. The expected values are model-labelled.
import { describe, expect, test } from "vitest";
import type { Element } from "../../formats/mspdi/write/xml.ts";
import { casesIn, expectCase } from "../support/cases.ts";
import { mspdiOf, readPlans, solvePlans } from "../support/plans.ts";
import {
  after,
  at,
  hours,
  onCrane,
  type Row,
  startsOn,
  type Tasks,
  task,
  withCrane,
  xer,
} from "../support/tool-plans.ts";

test.each(casesIn("bookings"))("$why", expectCase);

describe("an assignment", () => {
  const week = { Start: at(1), Finish: at(5, 17) };
  const spread = (from: number, to: number, work: number) => ({
    Type: 1,
    Start: at(from),
    Finish: at(to, 17),
    Value: hours(work),
  });

  test.each<[string, Element, number]>([
    ["more work than its units do", { Work: hours(80) }, 2],
    ["less work in the same period", { Work: hours(20), ...week }, 0.5],
    ["less work, and no period", { Work: hours(20) }, 1],
    ["overtime", { Work: hours(50), OvertimeWork: hours(10), ...week }, 1],
    ["a bell", { Work: hours(40), WorkContour: 6, ...week }, 2],
    [
      "work spread by hand",
      { Work: hours(40), WorkContour: 8, TimephasedData: [spread(1, 1, 24), spread(2, 5, 16)] },
      3,
    ],
    ["overspent work", { Work: hours(40), RemainingWork: "-PT0H1M0S" }, 1],
  ])("in MS Project with %s books its peak", (_, fields, units) => {
    const text = withCrane([{ days: 5, ...week }], [{ TaskUID: 1, Units: 1, ...fields }], { MaxUnits: 5 });
    expect(readPlans({ "a.xml": text }).tasks[0]!.needs).toEqual({ Crane: units });
  });

  const lateHalf = Object.fromEntries(Array.from({ length: 10 }, (_, step) => [`pct_usage_${step + 11}`, 10]));
  test.each<[string, Row, number, object | undefined]>([
    ["more work than its rate does", { remain_qty: 80 }, 2, undefined],
    ["a curve", { remain_qty: 40, curv_id: 1 }, 2, { from: 1200, to: 2400 }],
    ["work spread by hand", { remain_qty: 40, remain_crv: "0:8;24:8;16:16;0:8" }, 3, { from: 480, to: 1920 }],
  ])("in Primavera with %s books its peak while it works", (_, fields, units, during) => {
    const tables = { RSRCRATE: [{ rsrc_id: 1, max_qty_per_hr: 5 }], RSRCCURVDATA: [{ curv_id: 1, ...lateHalf }] };
    const [read] = readPlans({
      "a.xer": xer({ ...tables, TASK: [task("a", 5)], TASKRSRC: [onCrane("a", fields)] }),
    }).tasks;
    expect([read!.needs, read!.modes[0]!.demands[0]!.during]).toEqual([{ Crane: units }, during]);
  });

  test("with a damaged spread is refused", () => {
    const text = xer({ TASK: [task("a", 5)], TASKRSRC: [onCrane("a", { remain_crv: "8:x" })] });
    expect(() => readPlans({ "a.xer": text })).toThrow(/line \d+: remain_crv must have pairs of hours/);
  });
});

describe("a limit", () => {
  const TASK = [task("a", 1), task("b", 2)];
  const inTurn = { a: ["03-01", "03-01"], b: ["03-02", "03-03"] };
  const lastDayOf = async (tables: Record<string, Row[]>) =>
    Object.values(await solvePlans({ "a.xer": xer({ TASK, ...tables }) }))
      .flat()
      .sort()
      .at(-1);

  test("is that of the shift in which the work is done", async () => {
    const SHIFTPER = [6, 18].map((hour) => ({ shift_id: 1, shift_period_id: hour, shift_start_hr_num: hour }));
    const crews = (day: number, night: number) => ({
      ...{ SHIFTPER, TASKRSRC: [onCrane("a"), onCrane("b")] },
      RSRCRATE: [6, 18].map((id) => ({ rsrc_id: 1, shift_period_id: id, max_qty_per_hr: id === 6 ? day : night })),
    });
    expect([await lastDayOf(crews(1, 2)), await lastDayOf(crews(2, 1))]).toEqual(["03-03", "03-02"]);
  });

  test("holds for a role that only its resource can fill", async () => {
    const TASKRSRC = [onCrane("a"), onCrane("b", { rsrc_id: "", role_id: 7 })];
    const roles = { ROLES: [{ role_id: 7, role_name: "Lifting" }], RSRCROLE: [{ role_id: 7, rsrc_id: 1 }] };
    expect(await lastDayOf({ ...roles, TASKRSRC })).toBe("03-03");
  });

  test("of a shared resource is not lifted by an oversized task", async () => {
    const big = withCrane(
      [{ Name: "big", ConstraintType: 4, ConstraintDate: at(15) }, { Name: "a" }],
      [{ TaskUID: 1, Units: 3 }, 2],
    );
    expect(await solvePlans({ "a.xml": big, "b.xml": withCrane([{ Name: "b", days: 2 }], [1]) })).toMatchObject({
      b: ["03-01", "03-02"],
      a: ["03-03", "03-03"],
    });
  });

  test("holds within float where the file levels only so", async () => {
    const SCHEDOPTIONS = [{ proj_id: 1, level_within_float_flag: "Y" }];
    const tables = { SCHEDOPTIONS, TASKRSRC: [onCrane("a"), onCrane("b")] };
    expect(await lastDayOf(tables)).toBe("03-02");
    const days = await solvePlans({ "a.xer": xer({ ...tables, TASK: [...TASK, task("long", 3)] }) });
    expect([inTurn.a, ["03-03", "03-03"]]).toContainEqual(days.a);
    expect([inTurn.b, ["03-01", "03-02"]]).toContainEqual(days.b);
    expect(days.a![0]).not.toBe(days.b![0]);
  });
});

describe("a summary's resource", () => {
  const under = (fields: Tasks[number]) => ({ OutlineLevel: 2, ...fields });
  const areApart = (one: string[], other: string[]) => one[1]! < other[0]! || other[1]! < one[0]!;

  test("serves its tasks side by side, and other work of the plan waits", async () => {
    const days = await solvePlans({
      "a.xml": withCrane([{}, under({ days: 2 }), under({ days: 2 }), { days: 3 }], [1, 4]),
    });
    expect(days.t2).toEqual(days.t3);
    expect(areApart(days.t2!, days.t4!)).toBe(true);
  });

  test("serves two summaries in turn", async () => {
    const days = await solvePlans({ "a.xml": withCrane([{}, under({ days: 2 }), {}, under({ days: 3 })], [1, 3]) });
    expect(areApart(days.t2!, days.t4!)).toBe(true);
  });

  test("is held by the project's own row too", async () => {
    const days = await solvePlans({ "a.xml": withCrane([{ days: 2 }], [0]), "b.xml": withCrane([{ Name: "b" }], [1]) });
    expect(areApart(days.t1!, days.b!)).toBe(true);
  });
});

describe("a fixed date", () => {
  const heavy = {
    "b.yaml":
      "version: 1\ncalendar: { start: 2027-03-01 }\nresources: [{ id: Crane, capacity: 1 }]\nprojects: [{ id: b, weight: 1000, activities: [{ id: hoist, name: hoist, duration: 3, needs: { Crane: 1 } }] }]",
  };

  test("holds if the work before it can take turns", async () => {
    const PredecessorLink = [1, 2].map((PredecessorUID) => ({ PredecessorUID, Type: 1 }));
    const text = withCrane([{ days: 2 }, { days: 3 }, { ...startsOn(8), PredecessorLink }], [1, 2]);
    expect(await solvePlans({ "a.xml": text, ...heavy })).toMatchObject({
      t3: ["03-08", "03-08"],
      hoist: ["03-08", "03-10"],
    });
  });

  test("holds in each of two projects whose earlier work must interleave", async () => {
    const plan = (Name: string, day: number) => withCrane([{ days: 2 }, { Name, ...startsOn(day), ...after(1) }], [1]);
    const days = await solvePlans({ "a.xml": plan("a", 5), "c.xml": plan("c", 3), ...heavy });
    expect(days).toMatchObject({ a: ["03-05", "03-05"], c: ["03-03", "03-03"], hoist: ["03-05", "03-09"] });
  });

  test("holds for one of two that collide", async () => {
    const days = await solvePlans({ "a.xml": withCrane([startsOn(1), { days: 2, ...startsOn(1) }], [1, 2]), ...heavy });
    expect(days.t1).toEqual(["03-01", "03-01"]);
  });
});

test("the successor of a manual summary follows the summary's own finish", async () => {
  const text = mspdiOf([{ Manual: 1, Start: at(1), Finish: at(5, 17) }, { OutlineLevel: 2 }, after(1)]);
  expect((await solvePlans({ "a.xml": text })).t3).toEqual(["03-08", "03-08"]);
});

test("the successor of an inserted project follows its dates", async () => {
  const text = mspdiOf([{ IsSubproject: 1, Start: at(1), Finish: at(5, 17) }, after(1)]);
  expect((await solvePlans({ "a.xml": text })).t2).toEqual(["03-08", "03-08"]);
});

test("Primavera's levelling priority decides which project waits", async () => {
  const plan = (id: string, days: number, priority_num: number) =>
    xer({ TASK: [task(id, days)], TASKRSRC: [onCrane(id)] }, { proj_short_name: id, priority_num });
  expect((await solvePlans({ "a.xer": plan("long", 10, 1), "b.xer": plan("short", 2, 10) })).long![0]).toBe("03-01");
});

test("a finish at the end of a short working day meets a link, where Primavera's dates show that", async () => {
  const TASK = [task("a", 2), task("b", 1, { clndr_id: 2, remain_drtn_hr_cnt: 4, early_end_date: at(2, 12) })];
  const CALENDAR = [{ clndr_id: 1 }, { clndr_id: 2, day_hr_cnt: 4 }];
  const text = xer({ CALENDAR, TASK, TASKPRED: [{ pred_task_id: "a", task_id: "b", pred_type: "PR_FF" }] });
  expect((await solvePlans({ "a.xer": text })).b).toEqual(["03-02", "03-02"]);
});
