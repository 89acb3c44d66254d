import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { readPlans, workbookOf } from "../../support/plans.ts";

const read = (text: string | Uint8Array, options = {}) => readPlans({ "plan.csv": text }, options);
const PLAIN =
  'ID,Name,Duration,Predecessors,Resources\n1,Démolir,2.5,,Crane[2]\n2,Bâtir,4 days,1SS+1d,"Crane,Équipe[50%]"\n3,Fin,0,"1,2",\n';

test("a task list gives its durations, links and needs", () => {
  const { tasks, portfolio } = read(PLAIN);
  expect(portfolio.calendar).toMatchObject({ slotsPerDay: 2, start: undefined });
  expect(tasks).toMatchObject([
    { id: "1", name: "Démolir", duration: 5, after: [], needs: { Crane: 2 } },
    { id: "2", name: "Bâtir", duration: 8, after: ["1 SS 2"], needs: { Crane: 1, Équipe: 0.5 } },
    { id: "3", duration: 0, after: ["1 FS 0", "2 FS 0"] },
  ]);
});

const BODY = '1;Démolir;2,5;;Crane[2]\n2;Bâtir;4;1SS+1;"Crane;Équipe[0,5]"\n3;Fin;0;"1;2";\n';
const CELLS = [
  [1, "Démolir", 2.5, null, "Crane[2]"],
  [2, "Bâtir", "4d", "1SS+1d", "Crane;Équipe[50%]"],
  [3, "Fin", 0, "1;2"],
];
const HEAD = ["ID", "Name", "Duration", "Predecessors", "Resources"];
test.each<[string, string | Uint8Array]>([
  [
    "in UTF-16 with tabs",
    Buffer.from(`\ufeff${[HEAD, ...CELLS].map((row) => row.join("\t")).join("\r\n")}`, "utf16le"),
  ],
  ["in a code page", iconv.encode(PLAIN, "windows-1252")],
  [
    "in capitals",
    PLAIN.replace(/^.*/, (header) => header.toUpperCase())
      .replace("4 days", "4 DAYS")
      .replace("SS+1d", "ss+1D")
      .replace('"Crane,', '"CRANE,'),
  ],
  [
    "in German",
    `Nr.;Vorgangsname;Dauer;Vorgänger;Ressourcennamen\n${BODY.replace("1SS+1", "1AA+1 Tag").replace("2,5", "2,5 Tage")}`,
  ],
  [
    "in French",
    `N°;Nom de la tâche;Durée (jours);Prédécesseurs;Noms ressources\n${BODY.replace("1SS+1", "1DD+1 jour")}`,
  ],
  [
    "in Spanish",
    `sep=;\nId;Nombre de tarea;Duración;Predecesoras;Nombres de los recursos\n${BODY.replace("1SS+1", "1CC+1 día")}`,
  ],
  [
    "under a title, with empty rows and a total",
    `Plan of works\nProject: Name\n\n${PLAIN.replace("\n2,", "\n,,,,\n2,")}Total,,6.5,,\n`,
  ],
  ["with two header rows", `ID;Name;Duration;Relations;Resources\n;;(days);Predecessors;\n${BODY}`],
  ["with no ids", PLAIN.replace(/^[^,]*,/gm, "")],
  [
    "with a column for each resource",
    'Task,Days,Depends on,Crane,Équipe,Cost\nDémolir,2.5,,2,,900\nBâtir,4,1SS+1,x,50%,5\nFin,0,"Démolir, Bâtir",,,\n',
  ],
  [
    "with successors",
    "ID,Name,Duration,Successors,Resources\n1,Démolir,20h,SS2+1d;FS3,2 x Crane\n2,Bâtir,3d 8h,3,\"{'Crane': 1, 'Équipe': 0.5}\"\n3,Fin,0,,\n",
  ],
  ["as xlsx", workbookOf({ Notes: [["Draft"]], Plan: [["Works"], [], HEAD, ...CELLS] })],
  ["as xls", workbookOf({ Plan: [HEAD, ...CELLS] }, "xls")],
])("the same list %s reads the same", (_, contents) => {
  expect(read(contents).portfolio).toEqual(read(PLAIN).portfolio);
});

test.each([
  ["4 days", 32],
  ["2w", 80],
  ["56d 5h", 453],
  ["1 day?", 8],
  ["120 min", 2],
  ["1,5 Tage", 12],
  ["1 mo", 160],
  ["PT3H0M0S", 3],
  ["2:00", 2],
  ["7 edays", 40],
  ["2.5E+00", 20],
])("the duration %s is %i hours", (text, hours) => {
  expect(read(`Name;Duration\na;${text}\n`, { slot: "1h" }).tasks[0]!.duration).toBe(hours);
});

test.each([
  ["3FS+2 days", ["3 FS 4"]],
  ["3;7SS-1d", ["3 FS 0", "7 SS -2"]],
  ["3 7", ["3 FS 0", "7 FS 0"]],
  ["[3, 7]", ["3 FS 0", "7 FS 0"]],
  ["3.0", ["3 FS 0"]],
  ["3FS+1,5d,7", ["3 FS 3", "7 FS 0"]],
  ["3FS+2d,7", ["3 FS 4", "7 FS 0"]],
  ["3EE+50%", ["3 FF 4"]],
  ["A-1SF-1d", ["A-1 SF -2"]],
  ["a-1", ["A-1 FS 0"]],
  ["-", []],
])("the links %s", (text, after) => {
  expect(
    read(`ID\tDuration\tPredecessors\n3\t4\n7\t4\nA-1\t4\nz\t1\t${text}\n`, { slot: "4h" }).tasks[3]!.after,
  ).toEqual(after);
});

test.each([
  "2027-03-15",
  "15/03/2027",
  "3/15/27",
  "Mon 15.03.27 08:00",
  "15-Mar-27",
  "March 15, 2027 8:00 AM",
  "lun. 15 mars 2027",
  "15. März 2027",
  "15 de marzo de 2027",
  "46461",
  "20270315",
])("the date %s", (text) =>
  expect(read(`Name;Duration;Start\na;1;${text}\n`).portfolio.calendar?.start).toBe("2027-03-15"),
);

test("the order of day and month comes from the table, or else from the option", () => {
  const list = "Name,Start,Finish\na,03/02/2027,03/08/2027\n";
  expect(() => read(list)).toThrow('line 2: in "03/02/2027", the day or the month may come first');
  expect(read(list, { dateOrder: "mdy" }).tasks[0]!.duration).toBe(5);
  expect(read(`${list}b,03/15/2027,03/15/2027\n`).tasks.map(({ start, duration }) => [start, duration])).toEqual([
    [0, 5],
    [9, 1],
  ]);
});

test.each([
  ["levels", "ID,Name,Level,Duration,Predecessors\n1,Shell,1,9\n2,a,2,2\n3,b,2,3\n4,c,1,1,1\n"],
  ["WBS codes", "ID,Name,WBS,Duration,Predecessors\n1,Shell,1,\n2,a,1.1,2\n3,b,1.2,3\n4,c,2,1,1\n"],
  ["parents", "ID,Name,Parent,Duration,Predecessors\n1,Shell,,\n2,a,1,2\n3,b,1,3\n4,c,,1,1\n"],
  ["indentation", "ID,Name,Duration,Predecessors\n1,Shell,3\n2,   a,2\n3,   b,3\n4,c,1,1\n"],
])("a summary by %s is a group, and its link goes to its tasks", (_, list) => {
  const { project, tasks } = read(list);
  expect(project.groups).toEqual([{ id: "1", name: "Shell" }]);
  expect(tasks.map(({ id, parent, start }) => [id, parent, start])).toEqual([
    ["2", "1", 0],
    ["3", "1", 0],
    ["4", undefined, 3],
  ]);
});

test("a project column makes projects, which share what both use", () => {
  const { portfolio, warnings } = read(
    "Project,ID,Name,Duration,Predecessors,Resources\nA,1,a,1,,Crane;Saw\n,2,b,1,1,\nB,1,c,1,2,crane\n",
  );
  expect(portfolio.resources.map(({ id }) => id)).toEqual(["Crane"]);
  expect(portfolio.projects.map(({ id, resources, activities }) => [id, resources.length, activities.length])).toEqual([
    ["A", 1, 2],
    ["B", 0, 1],
  ]);
  expect(warnings).not.toContain("a link from another project");
  expect(portfolio.projects[1]!.activities[0]!.awaits).toHaveLength(1);
});

test("a workbook's other sheets give capacities, rates and the calendar; formats give dates and units", () => {
  const book = workbookOf({
    Tasks: [
      ["Name", "Duration", "Start", "Crew"],
      ["a", { t: "n", v: 16, z: '0 "h"' }, { t: "n", v: 46447, z: "d/m/yy" }, { t: "n", v: 0.5, z: "0%" }],
    ],
    Resources: [
      ["Resource", "Max. Units", "Std. Rate", "From", "To"],
      ["Crew", "300%", "€10/hr"],
      ["Crew", 1, null, "2027-03-03", "2027-03-04"],
    ],
    Calendar: [["Holidays"], ["2027-03-02"]],
  });
  const { portfolio, project, tasks } = readPlans({ "plan.xlsx": book });
  expect(portfolio.calendar).toMatchObject({ start: "2027-03-01", holidays: ["2027-03-02"] });
  expect(tasks).toMatchObject([{ duration: 2, needs: { Crew: 0.5 } }]);
  expect(project.resources).toMatchObject([{ id: "Crew", scale: 2, capacity: [1, 6, 2, 2, 6], price: 40 }]);
});

describe("faults name the row and the cause", () => {
  const top = "ID,Name,Duration,Predecessors,Resources\n1,a,1,,\n2,b,1,,\n";
  test.each([
    [`${top}3,c,1,1,2,Crane\n`, "line 4: this row has 6 cells, and the header has 5"],
    [`${top}3,c,1,5,,\n`, "line 4: this row has 6 cells"],
    [`${top}3,c,1,1,2\n4,d,1,,Crane\n`, 'line 4: "2" is not a resource'],
    [
      "ID,Predecessors,Hours,Cost\nA,,1,1\nB,,1,1\nC,A,B,1\n",
      'line 4: the predecessors "A,B" have shifted the columns',
    ],
    [`${top}3,c,soon,,\n`, 'line 4: "soon" in the column "Duration" is not a duration'],
    [`${top}3,c,-1,,\n`, 'line 4: "-1" in the column "Duration" is not a duration'],
    [`${top}3,c,,,\n`, 'line 4: "c" (3) has no duration'],
    [`${top}3,c,"1,000",,\n`, 'line 4: "1,000" can be read as 1000 or as a fraction'],
    [`${top}3,c,1,9,\n`, 'line 4: "9" names no task'],
    [`${top}3,c,1,2-1,\n`, 'line 4: "2-1" names no task'],
    [`${top}3,c,1,#REF!,\n`, "line 4: cell 4 shows the error #REF!"],
    [`${top}2,c,1,,\n`, 'line 4: duplicate task id "2"; the first is at line 3'],
    [`${top}3,c,1,4,\n4,d,1,3,\n`, "these tasks form a cycle"],
    [`${top}3,"c,1,,\n`, "line 4: a double quote opens"],
    [`${top}3,c,9999999,,\n`, 'line 4: "c" (3) takes more than 500 years'],
    ["Name,Duration,Duration\na,1,2\n", '--columns "duration=column 2,ignore=column 3"'],
    ["Name,Duration,Start\na,1,31/02/2027\n", 'line 2: "31/02/2027" is not a date'],
    ["Name,Duration,Crane\na,1,1\nb,1,two\nc,1,1\n", 'line 3: "two" in the column "Crane"'],
  ])("%#", (text, message) => expect(() => read(text)).toThrow(message));

  test("a stray byte in UTF-8", () => {
    expect(() => read(Buffer.concat([Buffer.from(PLAIN), Buffer.from("4,\xe9,1,,\n", "latin1")]))).toThrow(
      "line 5: the text is not in UTF-8",
    );
  });

  test("in a workbook", () => {
    expect(() => readPlans({ "plan.xlsx": workbookOf({ Works: [HEAD, [], [1, "a", "x"]] }) })).toThrow(
      'plan.xlsx: sheet "Works", row 3: "x"',
    );
  });
});
