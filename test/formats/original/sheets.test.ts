import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { fflate, iconv, sheetJs } from "../../../formats/libraries.ts";
import { isoText } from "../../../model/time/calendar/dates.ts";
import { DATA, fileWith, folderWith, hasData } from "../../support/files.ts";
import { workbookOf } from "../../support/plans.ts";
import { craneAwayUntil, hasLibreOffice, inspectedDates, negotiate } from "../../support/returned.ts";
import { differencesBetween } from "../../support/structure.ts";

async function returned(plan: string | Buffer, name: string, craneReturns = "2027-03-08") {
  const path = fileWith(plan, name);
  const run = await negotiate([craneAwayUntil(craneReturns), path]);
  expect(inspectedDates([run.pathOf(path)])).toEqual(run.dates);
  return { ...run, path: run.pathOf(path), bytes: run.bytesOf(path), text: run.textOf(path) };
}

test("a CSV file gets its dates in its own style, and gets the planner's back once the crane is free", async () => {
  const lines = (...rows: string[]) =>
    iconv().encode(`Bauplan Süd, geprüft für März\r\n${rows.join("\r\n")}`, "cp1252");
  const header = "Nr;Vorgang;Dauer;Anfang;Ende;Vorgänger;Ressourcen";
  const [lift, clad] = [
    '1;"Heben;\r\nTräger";5 Tage;"Mo 01.03.27";Fr 05.03.27;;Crane',
    "2; Fassade ;2 Tage;Mo 15.03.27;Di 16.03.27;1;",
  ];
  const first = await returned(lines(header, lift, clad), "plan.csv");
  const marker =
    "Entente 2: Start [Mo 08.03.27] was [Mo 01.03.27], Finish [Fr 12.03.27] was [Fr 05.03.27]; Task [Heben; Träger], ID [1], Duration [5 Tage]";
  const moved = `${lift.replace("01.03", "08.03").replace("05.03", "12.03")};"${marker}"`;
  expect(first.bytes.toString("latin1")).toBe(lines(`${header};Entente marker`, moved, `${clad};`).toString("latin1"));
  expect((await returned(first.bytes, "plan.csv")).bytes).toEqual(first.bytes);
  const second = await returned(first.bytes, "plan.csv", "2027-03-01");
  expect(second.bytes).toEqual(lines(`${header};Entente marker`, `${lift};`, `${clad};`));
});

test("a list without dates gets two columns for them, which the next negotiation ignores", async () => {
  const first = await returned("Name,Duration,Resources\nLift,5,Crane\n", "plan.csv");
  expect(first.text).toBe("Name,Duration,Resources,Entente start,Entente finish\nLift,5,Crane,2027-03-08,2027-03-12\n");
  expect((await returned(first.text, "plan.csv", "2027-03-01")).text).toContain("Crane,2027-03-01,2027-03-05\n");
});

test.each([
  ["a milestone without a duration", "Activity,Duration,Predecessors,Resources\nStart,,,\nLift,3,Start,Crane\n"],
  [
    "both dates in one cell",
    "Task,Dates,Resources\nLift,2027-03-01 - 2027-03-03,Crane\nClad,2027-03-15 - 2027-03-16,\n",
  ],
])("inspect gives the negotiated dates of a list with %s", async (_, plan) => {
  expect((await returned(plan, "plan.csv")).text).toMatch(/Lift,.*,2027-03-08,2027-03-10/);
});

test("new dates that do not show the order of day and month are read in the order of the old ones", async () => {
  const first = await returned(
    "Name,Start,Finish,Resources\nLift,03/22/2027,03/23/2027,Crane\n",
    "plan.csv",
    "2027-04-05",
  );
  expect(first.text).toContain("Lift,04/05/2027,04/06/2027,Crane");
  expect((await returned(first.text, "plan.csv", "2027-03-01")).startOf("plan/1")).toBe("2027-03-22T08:00");
});

test("where the dates give the duration, a planner who changes one of them keeps both", async () => {
  const { text } = await returned("Name,Start,Finish,Resources\nLift,2027-03-01,2027-03-05,Crane\n", "plan.csv");
  const { dates } = await returned(text.replace(",2027-03-12,", ",2027-03-15,"), "plan.csv", "2027-03-01");
  const { start, finish } = dates.get("plan/1")!;
  expect([start, finish].map(isoText)).toEqual(["2027-03-08T08:00:00", "2027-03-15T17:00:00"]);
});

const date = (serial: number, f?: string) => ({ t: "n", v: serial, z: "dd.mm.yyyy", f });
const MARCH = 46_446;

function workbookWith(secondStart?: string): Buffer {
  return workbookOf({
    Tasks: [
      ["ID", "Name", "Duration", "Start", "Finish", "Predecessors", "Resources"],
      [1, "Lift", 5, date(MARCH + 1), date(MARCH + 5, "WORKDAY(D2,C2-1)"), undefined, "Crane"],
      [2, "Clad", 2, date(MARCH + 8, secondStart), date(MARCH + 9, "WORKDAY(D3,C3-1)"), 1],
    ],
    Budget: [["Days on site", { t: "n", v: 9, f: "Tasks!E3-Tasks!D2+1" }]],
  });
}

test("a workbook keeps its formulas, formats and other sheets", async () => {
  const plan = workbookWith();
  const { bytes } = await returned(plan, "plan.xlsx");
  const changed = differencesBetween("plan.xlsx", plan, bytes).filter(({ path }) => !/\[H\d\]/.test(path));
  expect(changed.map(({ path, after }) => [path, Number(after) - MARCH])).toEqual([
    ["Tasks[D2]/value", 8],
    ["Tasks[E2]/value", 12],
    ["Tasks[D3]/value", 15],
    ["Tasks[E3]/value", 16],
  ]);
  expect((await returned(bytes, "plan.xlsx")).bytes.equals(bytes)).toBe(true);
  const back = await returned(bytes, "plan.xlsx", "2027-03-01");
  expect(differencesBetween("plan.xlsx", plan, back.bytes).filter(({ path }) => !path.includes("[H1]"))).toEqual([]);
});

test("starts that are formulas stay, and the dates go into columns of their own", async () => {
  const plan = workbookWith("WORKDAY(E2,1)");
  const { bytes } = await returned(plan, "plan.xlsx");
  expect(differencesBetween("plan.xlsx", plan, bytes).filter(({ path }) => !/\[[HI]\d\]/.test(path))).toEqual([]);
  const { H1, H3 } = sheetJs().read(bytes).Sheets.Tasks!;
  expect([H1.v, H3.v, H3.w]).toEqual(["Entente start", MARCH + 15, "3/15/27"]);
});

test("added columns join the list's table, so that sorting it keeps each marker with its task", async () => {
  const { unzipSync, zipSync, strFromU8, strToU8 } = fflate();
  const [SHEET, TABLE] = ["xl/worksheets/sheet1.xml", "xl/tables/table1.xml"];
  const parts = unzipSync(workbookWith());
  const columns = [..."ABCDEFG"].map((name, index) => `<tableColumn id="${index + 1}" name="${name}"/>`).join("");
  const reference = '<tableParts><tablePart r:id="t"/></tableParts></worksheet>';
  const plan = zipSync({
    ...parts,
    [SHEET]: strToU8(strFromU8(parts[SHEET]!).replace("</worksheet>", reference)),
    "xl/worksheets/_rels/sheet1.xml.rels": strToU8(
      '<Relationships><Relationship Id="t" Type="table" Target="../tables/table1.xml"/></Relationships>',
    ),
    [TABLE]: strToU8(
      `<table ref="A1:G3"><autoFilter ref="A1:G3"/><tableColumns count="7">${columns}</tableColumns></table>`,
    ),
  });
  const { bytes } = await returned(Buffer.from(plan), "plan.xlsx");
  expect(strFromU8(unzipSync(bytes)[TABLE]!)).toBe(
    `<table ref="A1:H3"><autoFilter ref="A1:H3"/><tableColumns count="8">${columns}` +
      '<tableColumn id="8" name="Entente marker"/></tableColumns></table>',
  );
});

test("added columns join the list's filter", async () => {
  const book = sheetJs().read(workbookWith(), { cellNF: true });
  book.Sheets.Tasks!["!autofilter"] = { ref: "A1:G3" };
  const { bytes } = await returned(sheetJs().write(book, { type: "buffer", bookType: "xlsx" }), "plan.xlsx");
  const { Sheets, Workbook } = sheetJs().read(bytes);
  expect([Sheets.Tasks!["!autofilter"]!.ref, Workbook!.Names![0]!.Ref]).toEqual([
    "A1:H3",
    expect.stringContaining("!$A$1:$H$3"),
  ]);
});

test.skipIf(!hasLibreOffice)(
  "LibreOffice opens the returned workbooks with their formulas",
  { timeout: 120_000 },
  async () => {
    const paths = [
      (await returned(workbookWith(), "typed.xlsx")).path,
      (await returned(workbookWith("WORKDAY(E2,1)"), "computed.xlsx")).path,
    ];
    if (hasData) {
      const sample = join(DATA, "plans/sheets/protrack-it-project.xlsx");
      paths.push((await negotiate([sample, fileWith(readFileSync(sample), "rival.xlsx")])).pathOf(sample));
    }
    const out = folderWith();
    const profile = `-env:UserInstallation=${pathToFileURL(join(out, "profile"))}`;
    execFileSync("soffice", [profile, "--headless", "--convert-to", "xlsx", "--outdir", out, ...paths], {
      stdio: "ignore",
    });
    const contentsOf = (path: string) =>
      Object.values(sheetJs().read(readFileSync(path)).Sheets).flatMap((sheet) =>
        Object.entries(sheet).flatMap(([address, { f, v }]) =>
          address.startsWith("!") || v === "" ? [] : [[address, f ?? (typeof v === "number" ? v.toFixed(5) : v)]],
        ),
      );
    for (const path of paths) expect(contentsOf(join(out, path.split("/").at(-1)!))).toEqual(contentsOf(path));
    expect(contentsOf(paths[0]!)).toContainEqual(["E2", "WORKDAY(D2,C2-1)"]);
  },
);
