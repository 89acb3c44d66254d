import { describe, expect, test } from "vitest";
import { readSheet } from "../../support/sheets.ts";

test.each([
  ["Portuguese", "Nº;Tarefa;Duração;Início;Predecessoras;Recursos", "3 dias", "1 de março de 2027"],
  ["Italian", "ID;Attività;Durata;Inizio;Predecessori;Risorse", "3 gg", "lun 1 marzo 2027"],
  ["Dutch", "Nr;Taaknaam;Duur;Begindatum;Voorafgaande taken;Resourcenamen", "3 dagen", "1 mrt 2027"],
  ["Polish", "Lp.;Nazwa zadania;Czas trwania;Rozpoczęcie;Poprzedniki;Nazwy zasobów", "3 dni", "1 marca 2027 r."],
  ["Russian", "№;Название задачи;Длительность;Начало;Предшественники;Ресурсы", "3 дней", "1 марта 2027 г."],
  ["Turkish", "SIRA;GÖREV ADI;SÜRE;BAŞLANGIÇ;ÖNCÜLLER;KAYNAKLAR", "3 gün", "1 Mart 2027 Pazartesi"],
  ["Indonesian", "No;Kegiatan;Durasi;Tanggal Mulai;Pendahulu;Sumber Daya", "3 hari", "Senin, 1 Maret 2027"],
  [
    "Vietnamese",
    "STT;Tên công việc;Thời lượng;Ngày bắt đầu;Công việc trước;Tài nguyên",
    "3 ngày",
    "ngày 1 tháng 3 năm 2027",
  ],
  ["Chinese", "序号;任务名称;工期;开始时间;前置任务;资源名称", "3 个工作日", "2027年3月1日"],
  ["Japanese", "番号;タスク名;期間;開始日;先行タスク;リソース名", "3日", "令和9年3月1日(月)"],
  ["Korean", "번호;작업 이름;기간;시작;선행 작업;자원 이름", "3일", "2027. 3. 1. 오전 8:00"],
])("headers, units and dates in %s", (_, header, duration, date) => {
  const { meanings, tasks, warnings } = readSheet(`${header}\n1;Dig;${duration};${date};;Crane\n2;Pour;2;;1;Crane\n`);
  expect([meanings, warnings]).toEqual(["id name duration start predecessors resources", ""]);
  expect(tasks[0]!.duration).toMatchObject({ days: 3 });
  expect(new Date(tasks[0]!.stored!.start! * 60_000).toISOString()).toMatch(/^2027-03-01/);
});

test.each([
  ["two dates in order", "Vad,Slut,Börjar\nDig,2027-03-03,2027-03-01\nPour,2027-03-05,2027-03-04", "name finish start"],
  [
    "lengths that agree with the dates",
    "Task,Start,End,Zone,Dagar\nA b,2027-03-01,2027-03-03,1,3\nB c,2027-03-04,2027-03-09,2,4\nC d,2027-03-04,2027-03-04,1,1",
    "name start finish - duration",
  ],
  [
    "cells that name other rows",
    'Thing,Span,Waits\nDig,2,\nPour,1,Dig\nCure,4,"Dig, Pour"',
    "name duration predecessors",
  ],
  [
    "references to rows that come later in time",
    "Task,Start,End,Feeds\nDig,2027-03-01,2027-03-02,Pour\nPour,2027-03-03,2027-03-04,",
    "name start finish successors",
  ],
  [
    "references to rows without a duration",
    "Task,Duration,Part of\nShell,,\nDig,2,Shell\nPour,3,Shell",
    "name duration parent",
  ],
  ["percentages", "Task,Duration,Klart\nDig,2,100%\nPour,3,0%", "name duration progress"],
  ["outline numbers", "Pos.,Task,Duration\n1,Shell,\n1.1,Dig,2\n1.2,Pour,3", "wbs name duration"],
  [
    "three estimates side by side",
    "Activity,Predecessors,a,m,b\nA,,1,2,4\nB,A,2,3,7",
    "name predecessors - duration -",
  ],
  ["no header at all", 'A,Dig trench,3,\nB,Pour base,2,A\nC,Cure base,4,"A,B"', "id name duration predecessors"],
  [
    "a part of a header",
    "Task Title,Planned Start Dt,Expected End Dt,Created Date\nDig,2027-03-01,2027-03-02,2027-01-01",
    "name start finish -",
  ],
  [
    "the names that tell the rows apart",
    "Phase,Feature,Owner,Hours\nShop,Cart,QA,3\nShop,Search,QA,4",
    "- name - duration",
  ],
  ["names under a header that may mean ids", "S.N.,Item,Days\n1,Set up shop,3\n2,Open doors,1", "id name duration"],
  ["words under a header that may mean an outline level", "Task,Level,Duration\nDig,Hard,3", "name - duration"],
  [
    "dates under a header that may mean progress",
    "Task,Start,Completion\nDig,2027-03-01,2027-03-02",
    "name start finish",
  ],
  [
    "Entente's marks, whatever they hold",
    "Task,Duration,Entente start,Entente finish\nDig,2,2027-03-01,2027-03-02",
    "name duration marker marker",
  ],
])("a column is recognised by %s", (_, text, meanings) => expect(readSheet(text).meanings).toBe(meanings));

test("what is read by its cells alone is named in a warning", () => {
  expect(readSheet("Task,Duration,Waits\nDig,2,\nPour,1,Dig").warnings).toContain('"Waits" as predecessors');
});

test("a slip in a column of links with an unknown header is an error, and does not hide the column", () => {
  expect(() => readSheet("Task,Duration,Waits\nDig,2,\nPour,1,Dig\nCure,1,Pour\nSeal,1,Cure\nTidy,1,Sael")).toThrow(
    'line 6: "Sael" names no task',
  );
});

describe("a column of numbers", () => {
  const needsOf = (titles: string, ...rows: string[]) =>
    readSheet(`Task,Duration,${titles}\n${rows.map((row, index) => `t${index},2,${row}\n`).join("")}`);

  test.each([
    ["Crane", ["1", "1"], { Crane: 1 }],
    ["Glaziers", ["2", "3"], { Glaziers: 2 }],
    ["frontendDeveloper", ["1", ""], { frontendDeveloper: 1 }],
    ["R1,R2", ["4,2", "1,3"], { R1: 4, R2: 2 }],
    ["Resource: Kiln", ["1", "1"], { Kiln: 1 }],
    ["Kiln,Lathe", ["1,", ",2"], { Kiln: 1 }],
  ])("is a resource under %s", (titles, rows, needs) =>
    expect(needsOf(titles, ...rows).tasks[0]!.needs).toEqual(needs),
  );

  test.each([
    ["Klart", ["100%", "50%"]],
    ["Story Points", ["3", "5"]],
    ["Storey", ["1", "2"]],
    ["Meters", ["12", "30"]],
    ["Crew cost", ["9", "8"]],
    ["ES,EF,Slack", ["0,2,0", "2,4,0"]],
    ["Week 1,Week 2,Week 3", ["1,1,", ",1,1"]],
    ["Tonnes,Bolts", ["120,", ",800"]],
  ])("is not a resource under %s", (titles, rows) => {
    expect(needsOf(titles, ...rows).tasks.map(({ needs }) => needs)).toEqual([{}, {}]);
  });

  test("that is taken for a resource is named in those words", () => {
    expect(needsOf("Crane", "1").warnings).toMatch(/a column is taken for a resource.*"Crane"/);
  });
});

describe("an ambiguous column", () => {
  const text = "Úkol,Trvání,Zdroj $(x)\nKopat,2d,Jeřáb\nLít,3d,Jeřáb\n";

  test("is refused with an option that is safe to paste", () => {
    expect(() => readSheet(text)).toThrow(
      /"Zdroj \$\(x\)" \("Jeřáb"\) may be ignore or resources.*--columns "ignore=column 3" or --columns "resources=column 3"$/,
    );
  });

  test("is read as the option says", () => {
    expect(readSheet(text, { columns: { resources: ["column 3"] } }).tasks[1]!.needs).toEqual({ Jeřáb: 1 });
  });

  test("of numbers is not taken for durations in what may be no task list", () => {
    expect(() => readSheet("Stroj,Počet\nJeřáb,2\nBagr,3\n")).toThrow('--columns "duration=Počet"');
  });
});

test("a table without times is refused with what it lacks", () => {
  expect(() => readSheet("Task,Status\nDig,open\n")).toThrow(
    "line 1: this is not a task list, as no column gives durations",
  );
});

test("resource columns that add up to the duration are shares of it, and not head counts", () => {
  const { tasks, warnings } = readSheet("Task,Hours,Designer,Developer\na,8,6,2\nb,4,0,4\nc,10,5,5\nd,2,2,0");
  expect(tasks[0]!.needs).toEqual({ Designer: 0.75, Developer: 0.25 });
  expect(warnings).toContain("add up to the duration");
});

test.each([
  ["names that repeat", "Site,Start,End\nDig,2027-03-01,2027-03-02\nDig,2027-03-03,2027-03-04", "name start finish"],
  ["dates beside day numbers", "Task,Start,Start date,Duration\nDig,1,2027-03-01,2", "name - start duration"],
])("the better column is taken among %s", (_, text, meanings) => expect(readSheet(text).meanings).toBe(meanings));

test("of two columns of starts, the one with gaps is a record and not the plan", () => {
  const text = "Task,R start,P start,Duration\na,2027-03-02,2027-03-01,2\nb,,2027-03-04,1";
  expect(readSheet(text).meanings).toBe("name - start duration");
});

test("a head count under a header like Workers is said to be a resource", () => {
  expect(readSheet("Task,Duration,Workers\na,2,6").warnings).toMatch(/taken for a resource.*"Workers"/);
});

test.each([
  ["dur_o,dur_m,dur_p", "2,3,5", 3],
  ["Optimistic (a),Most likely (m),Pessimistic (b)", "2,3,5", 3],
  ["min_duration,max_duration", "2,5", 5],
  ["Duration min,Duration mode,Duration max", "2,3,5", 3],
  ["Min cost,Max cost,Duration", "2,5,4", 4],
])("%s give a duration in days", (titles, cells, days) => {
  expect(readSheet(`Task,${titles}\nDig,${cells}`).tasks[0]!.duration).toMatchObject({ days, minutes: 0 });
});

test.each([
  ["Duration,Planned progress,Actual progress", "2,100,40", "duration - progress"],
  ["Days delay,Est. days", "1,2", "- duration"],
  ["Heures estimées,Heures réelles", "8,9", "duration -"],
])("of %s, the plan and the real progress are read", (titles, cells, meanings) => {
  expect(readSheet(`Task,${titles}\nDig,${cells}`).meanings).toBe(`name ${meanings}`);
});

test("constraints that are bare dates are earliest starts, with a warning", () => {
  expect(readSheet("Task,Duration,Constraints\na,2,2027-03-01").warnings).toContain('"Constraints" as earliestStart');
});

test("Start among the predecessors means none, unless a task has that name", () => {
  expect(readSheet("Task,Duration,After\nDig,2,START\nPour,1,Dig").tasks[0]!.after).toEqual([]);
  expect(readSheet("Task,Duration,After\nDig,2,START\nStart,1,").tasks[0]!.after).toEqual(["Start"]);
});

test("names joined by a sign are several resources if one of them also works alone", () => {
  const { tasks } = readSheet("Task,Duration,Assignee\na,1,Al & Bo\nb,1,Al\nc,1,R&D");
  expect(tasks.map(({ needs }) => Object.keys(needs))).toEqual([["Al", "Bo"], ["Al"], ["R&D"]]);
});

test("predecessors at the end of a row may take a cell each", () => {
  const listWith = (cells: string) => `ID,Duration,Predecessors\nA,1,\nB,1,\nC,2,${cells}\nD,1,C`;
  expect(readSheet(listWith("A,B")).tasks[2]!.after).toEqual(["A", "B"]);
  expect(() => readSheet(listWith("A,Bo"))).toThrow("this row has 4 cells");
  expect(() => readSheet("ID,Duration,Predecessors\n1,1,\n2,1,\n3,4,2,1")).toThrow("this row has 4 cells");
});

test("a link may leave out the remark in brackets after a name", () => {
  expect(readSheet("Task,Duration,After\nDig (by hand),2,\nPour,1,Dig").tasks[1]!.after).toEqual(["Dig (by hand)"]);
});

test.each(["bl_start,act_start", "Start (plan),Start (actual)", "Fecha inicio,Fecha inicio real"])(
  "%s are the planned and the actual start",
  (titles) =>
    expect(readSheet(`Task,Duration,${titles}\na,2,2027-03-01,2027-03-02`).meanings).toBe(
      "name duration start actualStart",
    ),
);

test("a link may leave out the verb of a name, if only one task fits", () => {
  const text = "Task,Duration,After\nBuild walls,2,\nFit roof,1,Walls";
  expect(readSheet(text).warnings).toContain('"Walls" for "Build walls"');
  expect(() => readSheet(`${text}\nPaint walls,1,`)).toThrow('"Walls" names no task');
});

test("a full stop after a resource's name makes no second resource", () => {
  const { tasks } = readSheet("Task,Duration,Resources\na,1,Crane.\nb,1,Crane\nc,1,Acme Inc.");
  expect(tasks.flatMap(({ needs }) => Object.keys(needs))).toEqual(["Crane", "Crane", "Acme Inc."]);
});

test.each([
  ["03", "finish"],
  ["12", "deadline"],
])("beside a start and a duration, a due date on day %s is the %s", (day, meaning) => {
  expect(readSheet(`Task,Start,Due,Duration\na,2027-03-01,2027-03-${day},2`).meanings).toBe(
    `name start ${meaning} duration`,
  );
});

test("an allocation gives the units, and a share that is actually complete the progress", () => {
  const [task] = readSheet("Task,Duration,Assignee,Allocation,Actual complete\na,2,Al,0.5,40").tasks;
  expect([task!.needs, task!.progress!.share]).toEqual([{ Al: 0.5 }, 0.4]);
});

test("of two columns that may be durations, the one that is not read is named", () => {
  expect(readSheet("Task,Estimated time,Days\na,4,3").warnings).toMatch(/may hold the durations.*"Estimated time"/);
});

test("a remark among the links is an error that says how to skip the column", () => {
  expect(() => readSheet("Task,Duration,After\na,1,\nb,1,a\nc,1,all of them")).toThrow("--columns ignore=HEADER");
});

test("an actual percentage is the progress, and a planned one is not", () => {
  expect(readSheet("Task,Days,planned_percent,current_actual_percent\nDig,2,100,40").tasks[0]!.progress!.share).toBe(
    0.4,
  );
});

test("an estimate without a unit has that of the time spent", () => {
  expect(readSheet("Task,Estimate,Actual hours\nDig,3,2").warnings).toContain("are taken as hours");
});

test("a link may name a WBS code with letters, beside links that do not", () => {
  expect(() => readSheet("WBS,Task,Days,Depends on\nA1,Dig,1,\nA2,Pour,1,A1\nB1,Build,1,Pour")).not.toThrow();
});
