import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readPortfolio } from "../../../formats/import/read-portfolio.ts";
import { iconv } from "../../../formats/libraries.ts";
import { fileWith, folderWith } from "../../support/files.ts";
import { xerOf } from "../../support/plans.ts";
import { craneAwayUntil, negotiate } from "../../support/returned.ts";
import { differencesBetween } from "../../support/structure.ts";

type Row = Record<string, string | number>;

/** "Lift" needs the crane for the week from 2027-03-01, and "Clad" follows it. */
function planWith(lift: Row = {}, tables: Record<string, Row[]> = {}, project: Row = {}): string {
  const task = { proj_id: 1, task_type: "TT_Task", target_drtn_hr_cnt: 40, remain_drtn_hr_cnt: 40 };
  const week = (from: string, to: string) => ({
    early_start_date: `2027-03-${from} 08:00`,
    early_end_date: `2027-03-${to} 17:00`,
  });
  return xerOf({
    PROJECT: [{ proj_id: 1, proj_short_name: "p", plan_start_date: "2027-03-01 08:00", ...project }],
    RSRC: [{ rsrc_id: 1, rsrc_name: "Crane", rsrc_type: "RT_Equip" }],
    TASK: [
      { task_id: 1, task_code: "A", task_name: "Lift", ...task, ...week("01", "05"), ...lift },
      { task_id: 2, task_code: "B", task_name: "Clad", ...task, ...week("08", "12") },
    ],
    TASKPRED: [{ task_id: 2, pred_task_id: 1, pred_type: "PR_FS" }],
    TASKRSRC: [{ task_id: 1, rsrc_id: 1, target_qty_per_hr: 1, restart_date: "2027-03-01 08:00" }],
    ...tables,
  });
}

async function returned(plan: string | Buffer, craneReturns = "2027-03-08") {
  const path = fileWith(plan, "plan.xer");
  const run = await negotiate([craneAwayUntil(craneReturns), path]);
  const differences = differencesBetween(path, readFileSync(path), run.bytesOf(path));
  return {
    ...run,
    bytes: run.bytesOf(path),
    text: run.textOf(path),
    changes: run.changesOf(path),
    changed: Object.fromEntries(differences.map(({ path, after }) => [path, after])),
  };
}

test("only the task that waits gets a constraint, and the list says what moved and why", async () => {
  const { changed, changes } = await returned(planWith());
  expect(Object.entries(changed).filter(([path]) => !path.startsWith("UDF"))).toEqual([
    ["TASK[1]/early_start_date", "2027-03-08 08:00"],
    ["TASK[1]/early_end_date", "2027-03-12 17:00"],
    ["TASK[2]/early_start_date", "2027-03-15 08:00"],
    ["TASK[2]/early_end_date", "2027-03-19 17:00"],
    ["TASKRSRC[1]/restart_date", "2027-03-08 08:00"],
    ["TASK[1]/cstr_type", "CS_MSOA"],
    ["TASK[1]/cstr_date", "2027-03-08 08:00"],
  ]);
  expect(changed).toMatchObject({
    "UDFTYPE[1]/udf_type_label": "Entente marker",
    "UDFVALUE[1]/fk_id": "1",
    "UDFVALUE[1]/udf_text": "Entente 1: cstr_type [CS_MSOA] was [], cstr_date [2027-03-08 08:00] was []",
  });
  expect(changes.map((row) => [row.Task, row["Old start"], row["New start"], row["Why it moved"]])).toEqual([
    ["A", "2027-03-01 08:00", "2027-03-08 08:00", "waits for Crane, which is not available"],
    ["B", "2027-03-08 08:00", "2027-03-15 08:00", 'follows "Lift" (A)'],
  ]);
});

test("a task whose finish is driven by a link waits with a constraint on its finish", async () => {
  const TASKPRED = [{ task_id: 1, pred_task_id: 2, pred_type: "PR_FF" }];
  const { changed } = await returned(planWith({}, { TASKPRED }));
  expect(changed).toMatchObject({ "TASK[1]/cstr_type": "CS_MEOA", "TASK[1]/cstr_date": "2027-03-12 17:00" });
});

test("a file without computed dates gets them, so that the next list can say what moved back", async () => {
  const first = await returned(planWith().replaceAll("early_", "other_"));
  expect(first.changed["TASK[2]/early_start_date"]).toBe("2027-03-15 08:00");
  expect((await returned(first.text, "2027-03-01")).changes.map((row) => row.Task)).toEqual(["A", "B"]);
});

test("a mandatory date that overrules a link stays mandatory when it has to give way", async () => {
  const TASKPRED = [{ task_id: 1, pred_task_id: 2, pred_type: "PR_FS", lag_hr_cnt: 80 }];
  const { changed } = await returned(
    planWith({ cstr_type: "CS_MANDSTART", cstr_date: "2027-03-01 08:00" }, { TASKPRED }),
  );
  expect([changed["TASK[1]/cstr_type"], changed["TASK[1]/cstr_date"]]).toEqual([undefined, "2027-03-08 08:00"]);
});

test("a file in which nothing moves comes back byte for byte", async () => {
  const { text, changes } = await returned(planWith(), "2027-03-01");
  expect([text, changes]).toEqual([planWith(), []]);
});

test("once the crane is free, the task moves forward again, as far as the planner's own constraint allows", async () => {
  const plan = planWith({ cstr_type: "CS_MSOA", cstr_date: "2027-03-02 08:00" });
  const first = await returned(plan);
  expect(first.changed["TASK[1]/cstr_date"]).toBe("2027-03-08 08:00");
  const second = await returned(first.text, "2027-03-01");
  expect(second.startOf("p/A")).toBe("2027-03-02T08:00");
  expect(second.changed).toMatchObject({ "TASK[1]/cstr_date": "2027-03-02 08:00", "UDFVALUE[1]/udf_text": undefined });
  expect(second.changes[0]!["Why it moved"]).toBe("no longer has to wait");
});

test.each([
  ["changed its date", (text: string) => text.replace("CS_MSOA\t2027-03-08", "CS_MSOA\t2027-03-10"), "10"],
  ["deleted its marker", (text: string) => text.replace(/Entente 1:[^\t]*/, ""), "08"],
])("a constraint is the planner's own once they have %s", async (_, edit, day) => {
  const second = await returned(edit((await returned(planWith())).text), "2027-03-01");
  expect(second.startOf("p/A")).toBe(`2027-03-${day}T08:00`);
  expect(second.text).not.toContain("Entente 1:");
});

test("the planner's limit on how late a task may be stays in force as its secondary constraint", async () => {
  const plan = planWith({ cstr_type: "CS_MEOB", cstr_date: "2027-03-31 17:00" });
  const { changed, text } = await returned(plan);
  expect(changed).toMatchObject({ "TASK[1]/cstr_type2": "CS_MEOB", "TASK[1]/cstr_date2": "2027-03-31 17:00" });
  const read = (contents: string) => readPortfolio([fileWith(contents, "plan.xer")]);
  expect(read(text)).toEqual(read(plan));
});

test("the plan's own user fields stay, with its code page and its line ends", async () => {
  const plan = planWith(
    { task_name: "Подъём балок на крышу" },
    {
      UDFTYPE: [{ udf_type_id: 7, table_name: "TASK", udf_type_label: "Зона" }],
      UDFVALUE: [{ udf_type_id: 7, fk_id: 1, udf_text: "Север" }],
    },
  ).replaceAll("\r\n", "\n");
  // Windows-1251 has no character for the byte 0x98, so decoding and encoding would lose it.
  const bytes = Buffer.from(iconv().encode(plan, "cp1251").toString("latin1").replace("Clad", "Clad\x98"), "latin1");
  const { changed, bytes: result } = await returned(bytes);
  expect(Object.keys(changed).filter((path) => /name$|UDF\w+\[1\]/.test(path))).toEqual([
    "UDFTYPE[2]/table_name",
    "UDFTYPE[2]/udf_type_name",
  ]);
  expect(changed["UDFVALUE[2]/udf_type_id"]).toBe("8");
  expect([result.includes("\r"), result.includes(0x98)]).toEqual([false, true]);
});

test.each(["utf16le", "utf16be"])("a file in %s stays so", async (encoding) => {
  const plan = planWith({ task_name: "Hebezeug für\r\nTräger" });
  const path = fileWith(iconv().encode(plan, encoding, { addBOM: true }), "plan.xer");
  const { bytesOf } = await negotiate([craneAwayUntil("2027-03-08"), path]);
  expect(bytesOf(path)).toEqual(iconv().encode((await returned(plan)).text, encoding, { addBOM: true }));
});

test.each([
  ["Entente 3:", "is from a later release of Entente"],
  ["Entente 1: and", "is damaged"],
])("a marker like %s is refused with its line", async (head, cause) => {
  const text = (await returned(planWith())).text.replace("Entente 1:", head);
  const line = text.split("\n").findIndex((each) => each.includes(head)) + 1;
  expect(() => readPortfolio([fileWith(text, "plan.xer")])).toThrow(new RegExp(`line ${line}: the marker .* ${cause}`));
});

test("files of one name come back apart, and the lists beside them are not taken for plans", async () => {
  const folder = folderWith({ "a/plan.xer": planWith(), "b/plan.xer": planWith() });
  const paths = [join(folder, "a/plan.xer"), join(folder, "b/plan.xer")];
  const { out } = await negotiate(paths, { notSame: [paths] });
  const names = ["plan.xer", "plan.xer.changes.csv", "plan-2.xer", "plan-2.xer.changes.csv"];
  expect(
    readPortfolio(
      names.map((name) => join(out, "original", name)),
      { notSame: [names] },
    ).projects,
  ).toHaveLength(2);
  const lists = [names[1]!, names[3]!].map((name) => readFileSync(join(out, "original", name), "utf8"));
  expect(lists.join()).toContain("waits for Crane, which is busy with another project");
});
