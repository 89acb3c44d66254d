import { expect, test } from "vitest";
import { Notes } from "../../../formats/import/dated/notes.ts";
import { readFile } from "../../../formats/import/read-file.ts";
import type { TaskListLayout } from "../../../formats/sheets/headers/layout.ts";
import { formatDateLike } from "../../../formats/sheets/update/date-writer.ts";
import { fileWith } from "../../support/files.ts";
import { readSheet } from "../../support/sheets.ts";

const FRIDAY_AFTERNOON = Date.UTC(2027, 9, 8, 17, 30) / 60_000;

test("the header, the line of each task and the meaning of each column are known", () => {
  const text =
    'Plan\n\nID;Name;Start;Finish;Entente\nA;"Dig\ndeep";15.03.27;16.03.27;2\n\nB;Pour;17.03.27;18.03.27;1\n';
  const layouts: TaskListLayout[] = [];
  readFile(fileWith(text, "plan.csv"), { onLayout: (layout) => layouts.push(layout) }, new Notes());
  const [layout] = layouts;
  expect(layout).toMatchObject({
    delimiter: ";",
    headerLine: 3,
    dates: { hasTimes: false },
  });
  expect(readSheet(text).tasks.map(({ id, at }) => `${id} ${at.line}`)).toEqual(["A 4", "B 7"]);
  expect(layout!.columns.map(({ meaning }) => meaning)).toEqual(["id", "name", "start", "finish", "marker"]);
  expect(layout!.dates.format(FRIDAY_AFTERNOON)).toBe("08.10.27");
});

test.each([
  ["2027-03-15", "dmy", "2027-10-08"],
  ["2027-03-15T08:00:00", "dmy", "2027-10-08T17:30:00"],
  ["15/03/2027", "dmy", "08/10/2027"],
  ["Mon 3/15/27", "mdy", "Fri 10/8/27"],
  ["March 15, 2027 8:00 AM", "mdy", "October 8, 2027 5:30 PM"],
  ["15/Mar/27 12:00 AM", "dmy", "08/Oct/27 5:30 PM"],
  ["15-MAR-27 A", "dmy", "08-OCT-27"],
  ["lundi 15 mars 2027", "dmy", "vendredi 08 octobre 2027"],
  ["15 marca 2027", "dmy", "08 października 2027"],
  ["2027年3月15日", "dmy", "2027年10月8日"],
  ["2027. 3. 15. 오전 8:00", "dmy", "2027. 10. 8. 오후 5:30"],
  ["46461", "dmy", "46668"],
  ["20270315", "dmy", "20271008"],
] as const)("a date written like %s", (example, order, text) => {
  expect(formatDateLike(example, FRIDAY_AFTERNOON, order)).toBe(text);
});

test("a column without a header and without values is blank", () => {
  const layouts: TaskListLayout[] = [];
  const path = fileWith("Name,,Duration,Notes\nDig,,2,\nPour,,3,\n", "plan.csv");
  readFile(path, { onLayout: (layout) => layouts.push(layout) }, new Notes());
  expect(layouts[0]!.blankColumns).toEqual([1]);
});
