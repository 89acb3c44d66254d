// The layouts of other tools' exports. These files were written from the tools' documentation, not by the tools.
import { expect, test } from "vitest";
import { sheetJs } from "../../../formats/libraries.ts";
import { fileWith } from "../../support/files.ts";
import { workbookOf } from "../../support/plans.ts";
import { readSheet, solvedDays } from "../../support/sheets.ts";

function msProjectWith(...assignments: string[][]) {
  return workbookOf({
    Task_Table: [
      ["ID", "Name", "Duration"],
      [1, "Paint", "2 days"],
      [2, "Dry", "1 day"],
      [3, "Paint", "2 days"],
    ],
    Resource_Table: [
      ["ID", "Name", "Type", "Max Units"],
      [1, "Painter", "Work", "200%"],
      [2, "Fan", "Work", "100%"],
      [3, "Lacquer", "Material"],
    ],
    Assignment_Table: [["Task Name", "Resource Name", "Units", "Work"], ...assignments.map((row) => [...row, "8h"])],
  });
}

test("MS Project: the order of the assignments tells tasks of one name apart", () => {
  const { tasks } = readSheet(
    msProjectWith(
      ["Paint", "Painter", "200%"],
      ["Paint", "Lacquer", "5 l"],
      ["Dry", "Fan", "100%"],
      ["Paint", "Painter", "50%"],
    ),
  );
  expect(tasks.map(({ needs }) => needs)).toEqual([{ Painter: 2 }, { Fan: 1 }, { Painter: 0.5 }]);
  expect(() => readSheet(msProjectWith(["Paint", "Painter", "100%"]))).toThrow('several tasks are called "Paint"');
});

test("Primavera: links, rates, resource names, constraints and progress", () => {
  const { tasks, warnings } = readSheet(
    workbookOf({
      TASK: [
        [
          "task_code",
          "status_code",
          "wbs_id",
          "task_name",
          "target_drtn_hr_cnt",
          "remain_drtn_hr_cnt",
          "start_date",
          "end_date",
          "cstr_type",
          "cstr_date",
          "total_float_hr_cnt",
          "delete_record_flag",
        ],
        [
          "Activity ID",
          "Activity Status",
          "WBS Code",
          "Activity Name",
          "Original Duration(h)",
          "Remaining Duration(h)",
          "(*)Start",
          "(*)Finish",
          "Primary Constraint",
          "Primary Constraint Date",
          "(*)Total Float(h)",
          "Delete This Row",
        ],
        ["A10", "In Progress", "P.1", "Dig", 24, 8, "01/03/2027 08:00 A", "03/03/2027 17:00", null, null, 0],
        [
          "A20",
          "Not Started",
          "P.1.1",
          "Lay",
          16,
          16,
          "05/03/2027 08:00*",
          "08/03/2027 17:00",
          "Start On or After",
          "05/03/2027 08:00",
          8,
        ],
      ],
      TASKPRED: [
        ["pred_task_id", "task_id", "pred_type", "predtask__task_name", "task__task_name", "lag_hr_cnt"],
        [
          "Predecessor",
          "Successor",
          "Relationship Type",
          "(*)Predecessor Activity Name",
          "(*)Successor Activity Name",
          "Lag(h)",
        ],
        ["A10", "A20", "SS", "Dig", "Lay", 8],
      ],
      TASKRSRC: [
        ["rsrc_id", "task_id", "rsrc_type", "start_date", "end_date", "target_qty"],
        ["Resource ID", "Activity ID", "(*)Resource Type", "(*)Start", "(*)Finish", "Budgeted Units(h)"],
        ["G1", "A20", "Labor", "05/03/2027", "08/03/2027", 32],
        ["PIPE", "A20", "Material", "05/03/2027", "08/03/2027", 400],
      ],
      RSRC: [
        ["rsrc_short_name", "rsrc_name"],
        ["Resource ID", "Resource Name"],
        ["G1", "Gang"],
      ],
      USERDATA: [["user_data"], ["UserSettings Do Not Edit"], ["DurationQtyType=QT_Hour\nDateFormat=dd/MM/yyyy"]],
    }),
  );
  expect(warnings).toBe("");
  expect(tasks).toMatchObject([
    {
      id: "A10",
      duration: { minutes: 1440 },
      progress: { start: Date.UTC(2027, 2, 1, 8) / 60_000, remaining: { minutes: 480 } },
    },
    {
      id: "A20",
      under: undefined,
      links: [{ predecessor: "A10", type: "SS", lag: { minutes: 480 } }],
      constraints: [{ kind: "typed" }, { kind: "earliest" }],
    },
  ]);
  expect(tasks[1]!.needs).toEqual({ Gang: 2 });
});

test("GanttProject: types and lags of links, and loads by the ids of the table below", () => {
  const { tasks } = readSheet(`ID,Name,Duration,Coordinator,Predecessors,Resources,Assignments
0,Dig,3,Al,,Al;Bo,7:25.00;4:100.00
1,Pour,2,,0-SS=P1D,,
2,Cure,2,,0;1-FS>P-1D,,

ID,Name,Default role
4,Al,Default:0
7,Bo,Default:0
`);
  expect(tasks[0]!.needs).toEqual({ Al: 1, Bo: 0.25 });
  expect(tasks.flatMap(({ links }) => links)).toMatchObject([
    { type: "SS", lag: { days: 1 } },
    { type: "FS" },
    { predecessor: "1", lag: { days: -1 } },
  ]);
});

test("Smartsheet: links count empty rows too, and the grouping of the rows is the outline", () => {
  const { utils, write } = sheetJs();
  const sheet = utils.aoa_to_sheet([
    ["Task Name", "Duration", "Predecessors", "Assigned To"],
    ["Shell", "5d"],
    ["Dig", "2d", null, "Al"],
    [],
    ["Pour", "e3d", "2FS +1d"],
    ["Done", "~0", 4],
  ]);
  sheet["!rows"] = [0, 0, 1, 1, 1, 0].map((level) => ({ level }));
  const book = utils.book_new(sheet, "Plan");
  utils.book_append_sheet(book, utils.aoa_to_sheet([["Row 2", "Looks good", "Al", "2027-03-01"]]), "Comments");
  expect(readSheet(write(book, { type: "buffer" })).tasks.slice(2)).toMatchObject([
    { under: "Shell", after: ["Dig"], duration: { days: 3, elapsed: true } },
    { under: undefined, after: ["Pour"], duration: { days: 0 } },
  ]);
});

test("Asana: subtasks, finished tasks and tasks without dates", () => {
  const { tasks, warnings } =
    readSheet(`Task ID,Created At,Completed At,Last Modified,Name,Assignee,Assignee Email,Start Date,Due Date,Projects,Parent task,Blocked By (Dependencies)
1200000000000001,2027-02-01,,2027-02-02,Leaflet,,,,2027-03-09,Fair,,
1200000000000002,2027-02-01,2027-03-03,2027-03-03,"Write, edit",Al,al@example.com,2027-03-01,2027-03-03,,Leaflet,
1200000000000003,2027-02-01,,2027-02-02,Print,Bo,bo@example.com,,2027-03-05,,Leaflet,"Write, edit"
1200000000000004,2027-02-01,,2027-02-02,Some day,,,,,Fair,,
`);
  expect(tasks.slice(1)).toMatchObject([
    { under: "Leaflet", progress: { share: 1 }, needs: { Al: 1 } },
    { under: "Leaflet", after: ["Write, edit"], progress: undefined },
  ]);
  expect(warnings).toContain('left out of the schedule: "Some day"');
});

test("Jira: estimates in seconds, repeated link columns, and parents by number", () => {
  const { tasks, warnings } =
    readSheet(`Summary,Issue key,Issue id,Parent,Status,Created,Updated,Due date,Original estimate,Time Spent,Inward issue link (Blocks),Inward issue link (Blocks)
Leaflet,LF-1,10001,,To Do,01/Feb/27 9:12 AM,02/Feb/27 9:12 AM,,,,,
Write,LF-2,10002,10001,To Do,01/Feb/27 9:13 AM,02/Feb/27 9:12 AM,,57600,3600,,
Print,LF-3,10003,10001,To Do,01/Feb/27 9:14 AM,02/Feb/27 9:12 AM,,14400,,LF-2,OPS-9
`);
  expect(tasks.slice(1)).toMatchObject([
    { id: "LF-2", under: "Leaflet", duration: { minutes: 960 } },
    { id: "LF-3", after: ["Write"], duration: { minutes: 240 } },
  ]);
  expect(warnings).toMatch(/^[^\n]*not in the export is left out: "OPS-9"$/);
});

test("Primavera's activity table: the details give the types and lags of the links", () => {
  const { meanings, tasks } = readSheet(`Activity ID,At Completion Duration,Predecessors,Predecessor Details
A10,4,,
A20,2,,
A30,5,"A10, A20","A10: SS 2, A20: FS"`);
  expect(meanings).toBe("id duration predecessors predecessors");
  expect(tasks[2]!.links).toMatchObject([{ type: "SS", lag: { days: 2 } }, { type: "FS" }]);
});

test("Jira's timeline: inferred dates stand in for missing ones", async () => {
  const text = `Key,Summary,Start date,Inferred start date,Due date,Inferred due date
A-1,Draw,2027-03-02,2027-03-01,2027-03-03,2027-03-05
A-2,Build,,2027-03-08,,2027-03-12`;
  expect(await solvedDays([fileWith(text, "a.csv")])).toEqual({
    Draw: ["2027-03-02", "2027-03-03"],
    Build: ["2027-03-08", "2027-03-12"],
  });
});

test("a progress of 1 is one percent in GanttProject, and elsewhere finished, with a warning", () => {
  const own = readSheet("Name,Duration,Completion,Coordinator,Outline number\na,2,1,,1");
  const other = readSheet("Name,Duration,Completion\na,2,1");
  expect([own, other].map(({ tasks }) => tasks[0]!.progress!.share)).toEqual([0.01, 1]);
  expect(other.warnings).toContain("a progress of 1 is taken as finished");
});
