import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { InputError } from "../../base/errors.ts";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { LINK_ENDS } from "../../model/plan/link.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import { DATA, fileWith, folderWith, hasData, portfolioOf } from "../support/files.ts";

const fixture = (name: string) => join(import.meta.dirname, "fixtures", name);
const [sm, xml, rcmp, mm, mista, rcp] = [
  "set/shed.sm",
  "sheds.xml",
  "sheds.rcmp",
  "set/hut.mm",
  "huts.txt",
  "shed.rcp",
].map((name) => readFileSync(fixture(name), "utf8")) as [string, string, string, string, string, string];
/** Under a misleading name, and beside the project file that the XML names. */
const read = (contents: string | Uint8Array) =>
  readPortfolio([join(folderWith({ "in.txt": contents, "set/shed.sm": sm, "set/hut.mm": mm }), "in.txt")]);

/** The portfolio with resources as capacities in place of ids, which differ between formats. */
function substance({ resources, projects }: Portfolio) {
  return projects.map(({ release, due, resources: local, activities }) => ({
    release,
    due,
    activities: activities.map(({ id, links, modes: [mode] }) => ({
      id,
      links,
      duration: mode!.duration,
      demands: mode!.demands
        .map(({ resource, units }) => [units, [...resources, ...local].find((r) => r.id === resource)!.capacity])
        .sort(),
    })),
  }));
}

test("a PSPLIB file is one project with local resources", () => {
  const { resources, projects } = readPortfolio([fixture("set/shed.sm")]);
  expect(resources).toEqual([]);
  expect(projects).toMatchObject([{ id: "p1", name: "shed", release: 0, due: 8, weight: 1 }]);
  expect(projects[0]!.resources.map(({ id, capacity }) => [id, capacity])).toEqual([
    ["R1", [4]],
    ["R2", [12]],
  ]);
  expect(projects[0]!.activities[3]).toMatchObject({
    id: "4",
    modes: [{ duration: 5, demands: [{ resource: "R2", units: 10 }] }],
    links: [{ predecessor: "2", ...LINK_ENDS.FS, lag: 0 }],
  });
});

test("the file's own weight counts only on request", () => {
  expect(readPortfolio([fixture("sheds.xml")], { fileWeights: true }).projects.map(({ weight }) => weight)).toEqual([
    7, 7,
  ]);
});

test("a PSPLIB job may have several modes", () => {
  const text = sm
    .replace("   2        1 ", "   2        2 ")
    .replace("  3      1     4", "         2     6       1    1\n  3      1     4");
  expect(read(text).projects[0]!.activities[1]!.modes.map(({ duration }) => duration)).toEqual([3, 6]);
});

test("a resources file makes PSPLIB resources of the same id shared", () => {
  const portfolio = readPortfolio([
    fixture("set/shed.sm"),
    fileWith(sm),
    fileWith({ resources: [{ id: "R1", capacity: 5 }] }),
  ]);
  expect(portfolio.projects.map(({ id, resources }) => [id, resources.map((resource) => resource.id)])).toEqual([
    ["p1", ["R2"]],
    ["p2", ["R2"]],
  ]);
});

test("in MPSPLIB a capacity of 0 is local, and in a Ghent file a resource with one user is", () => {
  const [fromXml, fromRcmp] = [read(xml), read(rcmp)];
  expect(fromXml.resources.map(({ id, capacity }) => [id, capacity])).toEqual([["R1", [5]]]);
  expect(fromXml.projects.map(({ id, release, due }) => [id, release, due])).toEqual([
    ["p1", 0, 8],
    ["p2", 3, 11],
  ]);
  expect(fromRcmp.projects.map(({ resources }) => resources.map(({ id }) => id))).toEqual([["R2"], ["R3"]]);
  expect(substance(fromRcmp)).toEqual(substance(fromXml));
});

test("a Patterson file is read like the PSPLIB file of the same project", () => {
  expect(substance(read(rcp))).toEqual(substance(read(sm)));
});

test("a MISTA file gives releases, due dates and shared capacities, and budgets stay local", () => {
  const { resources, projects } = read(mista);
  expect(resources).toMatchObject([{ id: "R1", capacity: [5] }]);
  const own = { resources: [{ id: "R2", capacity: [2] }], budgets: [{ id: "N1", amount: 6 }] };
  expect(projects).toMatchObject([
    { release: 0, due: 2, ...own },
    { release: 3, due: 5, ...own },
  ]);
  expect(projects[1]!.activities[1]!.modes.map(({ duration, spends }) => [duration, spends])).toEqual([
    [2, [{ budget: "N1", amount: 9 }]],
    [5, [{ budget: "N1", amount: 4 }]],
  ]);
});

test.skipIf(!hasData).each(["mista", "mmlib", "rg300"])("every instance of %s is read", (set) => {
  const names = readdirSync(join(DATA, set), { withFileTypes: true }).filter((entry) => entry.isFile());
  const sizes = names.map(({ name }) => readPortfolio([join(DATA, set, name)]).projects[0]!.activities.length);
  expect(sizes.length).toBeGreaterThanOrEqual(10);
  expect(Math.min(...sizes)).toBeGreaterThanOrEqual(12);
});

describe.each([
  ["PSPLIB", sm],
  ["MPSPLIB", xml],
  ["Ghent", rcmp],
  ["MMLIB", mm],
  ["MISTA", mista],
  ["Patterson", rcp],
])("a %s file", (_, text) => {
  test.each<[string, (text: string) => string | Uint8Array]>([
    ["Windows line ends", (text) => text.replaceAll("\n", "\r\n")],
    ["old Mac line ends", (text) => text.replaceAll("\n", "\r")],
    ["a byte-order mark", (text) => `\ufeff${text}`],
    ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
    ["big-endian UTF-16 without a mark", (text) => Buffer.from(text, "utf16le").swap16()],
    ["tabs and trailing blanks", (text) => text.replace(/ {2,}/g, "\t").replaceAll("\n", " \n")],
    ["blank lines", (text) => `\n${text.replaceAll("\n", "\n\n")}`],
  ])("reads the same with %s", (_, change) => {
    expect(substance(read(change(text)))).toEqual(substance(read(text)));
  });

  test("cut anywhere is refused, never misread", () => {
    const folder = folderWith({
      "set/shed.sm": sm,
      "set/hut.mm": mm,
      ...Object.fromEntries([...text].map((_, end) => [`${end}`, text.slice(0, end)])),
    });
    const whole = substance(read(text));
    let refusals = 0;
    for (let end = 0; end < text.length; end++) {
      try {
        expect(substance(readPortfolio([join(folder, `${end}`)]))).toEqual(whole);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        refusals++;
      }
    }
    expect(refusals).toBeGreaterThan(0.9 * text.length);
  });
});

test.each([
  [
    "a cycle",
    sm.replace("4        1          1           5", "4        1          1           2"),
    'line 20: project "p1": these activities form a cycle: "2" -> "4" -> "2"',
  ],
  ["an unknown successor", sm.replace("1           4", "1           9"), "line 20: job 2 has the unknown successor 9"],
  ["a duplicate job", sm.replace("   3        1 ", "   2        1 "), "line 21: job 2 is listed twice"],
  ["a negative duration", sm.replace("1     4 ", "1    -4 "), "line 30: the duration of job 3 is negative: -4"],
  [
    "too high a demand",
    sm.replace("0   10", "0   13"),
    'line 31: project "p1": activity "4" needs 13 of "R2", whose capacity is never above 12',
  ],
  ["a missing demand", sm.replace("2    1\n", "2\n"), "line 29: job 2 needs 2 demands, and has 1"],
  ["a doubly constrained resource", sm.replace("0   D", "1   D"), "line 11: Entente reads no doubly constrained"],
  ["too small a budget", mm.replace("2\t6", "2\t3"), 'line 24: project "p1": the budget "N1" is 3'],
  ["a shared budget", mista.replace("-1\n", "7\n"), "line 9: resource 3 is nonrenewable, and cannot be shared"],
  ["a missing successor", rcp.replace("2 2 3", "2 2"), "line 4: job 2 would start in the middle of this line"],
  ["a missing project file", xml.replace("shed.sm", "barn.sm"), 'line 7: the project file "set/barn.sm" is missing'],
  [
    "a start that is no number",
    xml.replace(">3<", ">soon<"),
    `line 12: the project's start is not a whole number: "soon"`,
  ],
  [
    "an unknown element",
    xml.replace("<resources>", "<resources><pool/>"),
    "line 15: <pool> does not belong in <resources>",
  ],
  ["an entity", xml.replace(">sheds<", ">&secret;<"), "line 4: the XML is not well formed"],
  [
    "a successor in a project that is absent",
    rcmp.replace("1 1:4", "1 3:4"),
    "line 9: job 2 of project 1 has the unknown successor 3:4",
  ],
  [
    "an extra field",
    rcmp.replace("1 1:4", "1 1:4 1:5"),
    "line 9: job 3 of project 1 would start in the middle of this line",
  ],
  ["one project too many", rcmp.replace("2", "1"), "line 14: the file announces 1 project, yet goes on"],
])("%s is named with its line", (_, text, words) => {
  expect(() => read(text)).toThrow(`in.txt: ${words}`);
});

test("a file of another kind is named as such", () => {
  expect(() => portfolioOf("Dear all,\nplease dig.\n")).toThrow("the format is unknown");
  expect(() => portfolioOf(Buffer.from([0x50, 0x4b, 3, 4, 0, 0]))).toThrow("this workbook cannot be read");
  expect(() => portfolioOf(" \n")).toThrow("the file is empty");
  expect(() => readPortfolio(["absent.xml"])).toThrow("absent.xml: there is no such file");
  expect(() => readPortfolio([folderWith()])).toThrow("this is a folder");
});

test.skipIf(!hasData)("the Ghent copies of MPSPLIB instances equal their namesakes", () => {
  const names = readdirSync(join(DATA, "rcmp")).filter((name) => name.startsWith("mp_"));
  expect(names).not.toEqual([]);
  for (const name of names) {
    const original = readPortfolio([join(DATA, "mpsplib", name.replace(".rcmp", ".xml"))]);
    expect(substance(readPortfolio([join(DATA, "rcmp", name)]))).toEqual(substance(original));
  }
});
