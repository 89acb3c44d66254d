import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { findPython } from "../../formats/mpxj/mpxj.ts";
import { dayText } from "../../model/time/calendar/dates.ts";
import { fileWith, folderWith } from "../support/files.ts";
import { craneAwayUntil, hasMpxj, inspectedDates, negotiate } from "../support/returned.ts";

const SLOW = { timeout: 120_000 };
const fixture = (name: string) => readFileSync(join(import.meta.dirname, "fixtures", name));
const MPP = Buffer.concat([Buffer.from("d0cf11e0a1b11ae1", "hex"), Buffer.from("MSProject.MPP14")]);

afterEach(() => vi.unstubAllEnvs());

test.each([
  ["plan.bin", MPP, "MS Project .mpp", "Save As"],
  ["plan.xml", fixture("depot.p6.xml"), "Primavera XML", "Export and the format XER"],
  ["plan.xml", Buffer.from(`\ufeff${fixture("shed.gan")}`, "utf16le"), "GanttProject .gan", "in GanttProject"],
  ["plan.PP", Buffer.from("\0\0 older release"), "Asta Powerproject .pp", "in Powerproject"],
])("without MPXJ, one message names the format of %s and both remedies (%#)", (name, bytes, format, remedy) => {
  vi.stubEnv("ENTENTE_PYTHON", join(folderWith(), "python"));
  const message = new RegExp(`${name}: this is ${format}, .*pip install mpxj jpype1.*${remedy}`);
  expect(() => readPortfolio([fileWith(bytes, name)])).toThrow(message);
});

test("a file of a format that Entente reads needs no MPXJ, whatever its name", () => {
  vi.stubEnv("ENTENTE_PYTHON", join(folderWith(), "python"));
  expect(readPortfolio([fileWith(fixture("site-a.xml"), "site-a.mpp")]).projects).toHaveLength(1);
});

test.skipIf(!hasMpxj)("with MPXJ, a .gan file is read and comes back as MS Project XML", SLOW, async () => {
  const name = "-c $(touch made); `touch made` shed";
  const { out, dates } = await negotiate([craneAwayUntil("2027-03-08"), fileWith(fixture("shed.gan"), `${name}.gan`)]);
  expect([...dates.values()].map(({ firstDay, lastDay }) => [firstDay, lastDay].map(dayText))).toEqual([
    ["2027-03-08", "2027-03-12"],
    // A lag of a day.
    ["2027-03-16", "2027-03-17"],
    // No link, but a start of its own.
    ["2027-03-15", "2027-03-15"],
    // A yearly holiday, a day that is only coloured, and an earliest start that is switched off.
    ["2027-03-29", "2027-03-31"],
    // A link within a summary, and the painter's day off.
    ["2027-04-05", "2027-04-06"],
    // A rubber link does not pull.
    ["2027-04-12", "2027-04-12"],
  ]);
  const returned = join(out, "original", `${name}.xml`);
  expect(inspectedDates([returned])).toEqual(dates);
  expect(readFileSync(returned, "utf8")).toMatch(/<Notes>Three phases<.*<Units>0.5<\/Units>\s*<Work>PT8H/s);
  expect(existsSync("made")).toBe(false);
});

test.skipIf(!hasMpxj)(
  "with MPXJ, Primavera XML keeps its projects and their links but no baseline, and comes back as XER",
  SLOW,
  async () => {
    const { out, portfolio, startOf } = await negotiate([
      craneAwayUntil("2027-03-01"),
      fileWith(fixture("depot.p6.xml"), "depot.xml"),
    ]);
    expect(portfolio.projects.map(({ id, activities }) => [id, activities[0]!.name])).toEqual([
      ["depot", "Подъём балок"],
      ["annex", "Use beams"],
    ]);
    expect(startOf("annex/B1")).toBe("2027-03-08T08:00");
    expect(readFileSync(join(out, "original/depot.xer"), "utf8")).toMatch(/^ERMHDR.*%T\tTASKPRED/s);
  },
);

test.skipIf(!hasMpxj)("with MPXJ, a .pp file is read, and its own resources are levelled", SLOW, async () => {
  const path = join(folderWith(), "pier.pp");
  execFileSync(findPython()!, [join(import.meta.dirname, "fixtures/write-pp.py"), path]);
  const { out, dates, startOf } = await negotiate([path]);
  expect([1, 2, 3].map((id) => startOf(`pier/${id}`))).toEqual([
    "2027-03-01T08:00",
    "2027-03-08T08:00",
    "2027-03-08T08:00",
  ]);
  expect(inspectedDates([join(out, "original/pier.xml")])).toEqual(dates);
});

test.skipIf(!hasMpxj)("with MPXJ, a damaged file is refused with the cause", SLOW, () => {
  expect(() => readPortfolio([fileWith(MPP, "plan.mpp")])).toThrow(
    /plan\.mpp: MPXJ cannot read this as MS Project \.mpp \(\S/,
  );
});
