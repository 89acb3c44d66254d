import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { argumentsOf } from "../../formats/import/question.ts";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { sheetJs } from "../../formats/libraries.ts";
import { typeOfLink } from "../../model/plan/link.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import { overviewOf } from "../../model/schedule/overview.ts";
import { dayText } from "../../model/time/calendar/dates.ts";
import { datingsOf } from "../../model/time/slots/dating.ts";
import { Timeline } from "../../model/time/slots/timeline.ts";
import { entente } from "../support/command.ts";
import { DATA, fileWith, folderWith, hasData } from "../support/files.ts";
import { PLANNERS } from "../support/plans.ts";
import { allDifferent } from "../support/questions.ts";

const QUICK = ["--bus", "memory", "--rounds", "5"];

async function written(files: readonly string[]) {
  const out = folderWith();
  const answers = allDifferent(files);
  const { status, stderr } = await entente([
    "solve",
    ...files,
    ...argumentsOf(answers),
    ...QUICK,
    "--out",
    out,
    "--format",
    "csv,xlsx,mspdi",
  ]);
  expect(status, stderr).toBe(0);
  const read = (extension: string, ...more: string[]) => {
    const portfolio = readPortfolio(
      [...more, ...readdirSync(out).filter((name) => name.endsWith(extension))].map((name) => join(out, name)),
      answers,
    );
    return { ...portfolio, projects: portfolio.projects.toSorted((a, b) => (a.id < b.id ? -1 : 1)) };
  };
  return { out, answers, read, schedule: JSON.parse(readFileSync(join(out, "schedule.json"), "utf8")) };
}

/** The XML holds the negotiated starts in place of the plan's own. */
const withoutStarts = ({ projects, ...rest }: Portfolio) => ({
  ...rest,
  projects: projects.map((project) => ({
    ...project,
    activities: project.activities.map((activity) => ({ ...activity, earliestStart: 0 })),
  })),
});

const withoutBlanks = (portfolio: Portfolio) => JSON.parse(JSON.stringify(portfolio));

const networkOf = ({ projects }: Portfolio) =>
  projects.flatMap(({ activities }) =>
    activities.map(({ id, name, parent, links, modes }) => [
      ...[id, name, parent, modes[0]!.demands.map(({ resource }) => resource)],
      links.filter(({ implied }) => !implied).map((link) => link.predecessor + typeOfLink(link)),
    ]),
  );

const samples = [
  "xer/ozbuild-15-projects.xer",
  "xer/airport.xer",
  "mspdi/mpxj-sample.xml",
  "sheets/protrack-it-project.xlsx",
];
describe.each([
  ["the example", PLANNERS],
  ...samples.map((name) => [name, [join(DATA, "plans", name)]] as [string, string[]]),
] as [string, string[]][])("%s", (_, files) => {
  test.skipIf(files !== PLANNERS && !hasData)("written and read back, it has the same work and dates", async () => {
    const { answers, read, schedule } = await written(files);
    const inOrder = readPortfolio(files, answers);
    const original = { ...inOrder, projects: inOrder.projects.toSorted((a, b) => (a.id < b.id ? -1 : 1)) };
    const withoutPrices = (portfolio: Portfolio) =>
      JSON.parse(JSON.stringify(portfolio, (key, value) => (key === "price" ? undefined : value)));
    const [xlsx, csv, xml] = [".xlsx", ".csv", ".xml"].map((extension) => read(extension, "shared.yaml"));
    if (original.projects.every(({ ownTime }) => ownTime === undefined)) {
      expect(xlsx).toEqual(original);
      expect(withoutPrices(csv!)).toEqual(withoutPrices(original));
      expect(withoutStarts(xml!)).toEqual(withoutStarts(original));
    }
    // A sheet has one calendar and no periods of assignments, and the XML has calendars under other names.
    for (const each of [xlsx!, csv!, xml!]) expect(networkOf(each)).toEqual(networkOf(original));
    for (const { project, schedule: early } of overviewOf(xml!).projects) {
      const negotiated = schedule.projects.find(({ id }: { id: string }) => id === project.id).activities;
      const datings = datingsOf(Timeline.of(xml!.calendar)!, project, early.activities);
      expect(negotiated).toMatchObject(
        early.activities.map(({ id }) => {
          const { firstDay, lastDay } = datings.get(id)!;
          return { id, startDate: dayText(firstDay), finishDate: dayText(lastDay) };
        }),
      );
    }
    const yaml = await entente(["convert", ...files, ...argumentsOf(answers)]);
    expect(withoutBlanks(readPortfolio([fileWith(yaml.stdout)]))).toEqual(withoutBlanks(inOrder));
  });
});

test("schedule.json lists leaves with names, dates and times, and the written files stand alone", async () => {
  const { schedule, read } = await written(PLANNERS);
  const library = schedule.projects.find(({ id }: { id: string }) => id === "library");
  expect(library.activities.map(({ id }: { id: string }) => id)).toEqual(["2", "3", "4", "6", "7", "8", "9", "10"]);
  expect(schedule.projects[1].activities.find(({ id }: { id: string }) => id === "B30")).toMatchObject({
    name: "Weld girders",
    startDate: expect.stringMatching(/^2027-03/),
    startTime: "08:00",
  });
  const names = ({ resources }: Portfolio) => resources.map(({ id, capacity }) => [id, capacity]).sort();
  for (const extension of [".xlsx", ".xml"]) expect(names(read(extension))).toEqual(names(readPortfolio(PLANNERS)));
});

test("users' text stays text in the files and their names", async () => {
  const [formula, markup] = ["=HYPERLINK(1)", '<b a="1">&'];
  const activities = [
    { id: "a;b", name: formula, duration: 1, needs: { "x[1],y": 1 } },
    { id: "-2", name: markup, duration: 1, after: "a;b" },
  ];
  const { out, read } = await written([
    fileWith({ projects: [{ id: "../up", localResources: [{ id: "x[1],y", capacity: 1 }], activities }] }),
  ]);
  expect(readFileSync(join(out, "_.._up.csv"), "utf8")).toContain(`,'${formula},`);
  expect(sheetJs().read(readFileSync(join(out, "_.._up.xlsx"))).Sheets.Tasks!.C3).toEqual(
    expect.objectContaining({ t: "s", v: formula }),
  );
  for (const extension of [".csv", ".xlsx", ".xml"]) {
    expect(read(extension).projects).toMatchObject([
      {
        id: "../up",
        activities: [
          { id: "a;b", name: formula, modes: [{ demands: [{ resource: "x[1],y" }] }] },
          { id: "-2", name: markup, links: [{ predecessor: "a;b" }] },
        ],
      },
    ]);
  }
});

test("an input is never overwritten", async () => {
  const list = "Name,Duration\na,1\n";
  const folder = folderWith({ "a.csv": list });
  const { status, stderr } = await entente(["solve", join(folder, "a.csv"), "--out", folder, "--format", "csv"]);
  expect([status, readFileSync(join(folder, "a.csv"), "utf8"), existsSync(join(folder, "schedule.json"))]).toEqual([
    2,
    list,
    false,
  ]);
  expect(stderr).toContain("this input would be overwritten");
});

test("a returned file is not overwritten when it comes back, even through a link", async () => {
  const list = "Name,Duration\na,1\n";
  const folder = folderWith({ "out/original/a.csv": list });
  symlinkSync(join(folder, "out"), join(folder, "link"));
  const input = join(folder, "out/original/a.csv");
  const { status, stderr } = await entente(["solve", input, "--out", join(folder, "link"), "--format", "original"]);
  expect([status, readFileSync(input, "utf8")]).toEqual([2, list]);
  expect(stderr).toContain("this input would be overwritten");
});

test("inspect shows projects, shared and local resources, and overloads", async () => {
  const { stdout } = await entente(["inspect", ...PLANNERS]);
  expect(stdout).toMatch(/^footbridge +Footbridge +6 +2 +5 +10 +44 +44 +2027-03-08 +2027-04-01$/m);
  expect(stdout).toMatch(/^Excavator +shared +1 +3 +16 +2027-03-01 +3$/m);
  expect(stdout).toMatch(/^Welders +local to footbridge/m);
});
