// Portfolios, results, logs, settings and returned files of the earlier releases still open, with all that they hold.
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { createUser } from "@nats-io/nkeys";
import { unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { readScheduleFile } from "../../formats/results/schedule-reader.ts";
import { readPortfolio } from "../../index.ts";
import { typeOfLink } from "../../model/plan/link.ts";
import { measure } from "../../model/schedule/metrics.ts";
import { fileWith, folderWith } from "../support/files.ts";
import { CRANE, CURRENT, input, PLANS, QUICK, RELEASES, writtenBy } from "./build.ts";
import { parseJsonLines, readJson, readJsonLines } from "./json.ts";
import { pastOf, type Schedule, timesOf } from "./schedules.ts";

/** The data in the page that `entente report` draws of a copy of the folder. */
async function reportOf(run: string) {
  const folder = folderWith();
  cpSync(run, folder, { recursive: true });
  await CURRENT.run("report", folder);
  const page = readFileSync(join(folder, "report.html"), "utf8");
  return JSON.parse(/<script[^>]*application\/json[^>]*>(.*?)<\/script>/s.exec(page)![1]!);
}

async function expectCheckAccepts(files: readonly string[], schedule: string): Promise<void> {
  const printed = await CURRENT.run("check", ...files, "--schedule", schedule);
  expect(printed).toContain("The schedule is feasible.");
  const { apd } = measure(readPortfolio(files), readScheduleFile(schedule));
  expect(apd).toBeCloseTo(readJson(schedule).metrics.apd, 1);
}

describe.each(RELEASES)("of %s", (release) => {
  const written = (name: string) => writtenBy(release, name);
  const site = release === "d2c361f" ? "market/project-pump" : "market/project-school";

  test.each([
    ["sites.yaml", "solve/schedule.json"],
    ["planners.yaml", "planners.schedule.json"],
  ])("`check` accepts the schedule of %s, with the same delay", (portfolio, schedule) =>
    expectCheckAccepts([written(portfolio)], written(schedule)),
  );

  test.each(["solve", "simulate", site])("`report` draws the folder %s", async (run) => {
    const { schedule, revisions } = await reportOf(written(run));
    const stored = readJson(written(`${run}/schedule.json`));
    expect(timesOf(schedule)).toEqual(timesOf(stored));
    expect(revisions).toHaveLength(run === "simulate" ? stored.revision : 1);
  });

  test.each(["solve/messages.jsonl", "simulate/messages.jsonl"])("`log` shows all of %s", async (name) => {
    const shown = parseJsonLines(await CURRENT.run("log", written(name), "--json"));
    expect(shown).toMatchObject(readJsonLines(written(name)).map(({ level: _, ...entry }) => entry));
  });

  test("`log` puts a message of each kind into words", async () => {
    const entries = readJsonLines(written("message-kinds.jsonl")).map((each) => JSON.stringify({ time: 1, ...each }));
    const printed = await CURRENT.run("log", fileWith(`${entries.join("\n")}\n`, "messages.jsonl"));
    expect(printed.trim().split("\n")).toHaveLength(entries.length);
  });

  test("`solve --from` keeps the past of a stored schedule", async () => {
    const [from, now] = [written("solve/schedule.json"), 6];
    const printed = await CURRENT.run(
      "solve",
      written("sites.yaml"),
      "--from",
      from,
      "--now",
      `${now}`,
      ...QUICK,
      "--json",
    );
    // A plan that reports work as half done moves its finish.
    const startsIn = (schedule: Schedule) => pastOf(schedule, now).map((each) => [each.project, each.id, each.start]);
    const past = startsIn(readJson(from));
    expect(past.length).toBeGreaterThan(2);
    expect(startsIn(JSON.parse(printed))).toEqual(past);
  });

  test("no fixture holds a key, a token or a path of the machine", () => {
    const paths = readdirSync(written(""), { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ parentPath, name }) => join(parentPath, name));
    const contentsOf = (path: string) =>
      /\.(zip|xlsx)$/.test(path) ? Object.values(unzipSync(readFileSync(path))) : [readFileSync(path)];
    const secret = /\bS[UAO][A-Z2-7]{56}\b|token=|PRIVATE KEY|\/tmp\/|\/home\//;
    const hasSecret = (bytes: Uint8Array) => secret.test(Buffer.from(bytes).toString());
    expect(hasSecret(createUser().getSeed())).toBe(true);
    expect(paths.length).toBeGreaterThan(40);
    expect(paths.filter((path) => contentsOf(path).some(hasSecret))).toEqual([]);
  });
});

test.each([
  ["a portfolio with every field", input("sites.yaml"), "sites.read.json"],
  ["the same after `convert`", writtenBy("d2c361f", "sites.yaml"), "sites.read.json"],
  ["planners' files after `convert`", writtenBy("d2c361f", "planners.yaml"), "planners.read.json"],
])("%s reads as it did in d2c361f", (_, file, expected) => {
  // A link then had a `type` in place of its two ends.
  const text = JSON.stringify(readPortfolio(file), (_, value) =>
    value?.toEnd ? { ...value, type: typeOfLink(value) } : value,
  );
  expect(JSON.parse(text)).toMatchObject(readJson(writtenBy("d2c361f", expected)));
});

describe("of 1fa5e7e alone", () => {
  const written = (name: string) => writtenBy("1fa5e7e", name);
  const textOf = (name: string) => readFileSync(written(name), "utf8");
  const portfolioIn = (name: string): unknown => parse(textOf(name));
  const convert = (...args: string[]): Promise<unknown> => CURRENT.run("convert", ...args).then(parse);
  /** That release booked the crane before the latest data date, and left its days off out of the due dates. */
  const withoutWaits = (portfolio: unknown): unknown =>
    JSON.parse(
      JSON.stringify(portfolio, (key, value) =>
        /^(calendars?|holidays|earliestStart|exceptions)$/.test(key) || (key === "due" && typeof value === "number")
          ? undefined
          : value,
      ),
    );
  const returned = PLANS.map((path) => written(`returned/original/${basename(path)}`));

  test.each(["sites.yaml", "planners.yaml"])("`convert` loses nothing of %s", async (name) => {
    expect(await convert(written(name))).toEqual(portfolioIn(name));
  });

  test("`report` shows the stored what-if", async () => {
    // The page works out the dates from the slots.
    const stored = JSON.parse(textOf("what-if/what-if.json"), (key, value) => (/Date$/.test(key) ? undefined : value));
    expect(stored.resources[0].saving).toBeGreaterThan(0);
    expect((await reportOf(written("what-if"))).whatIf).toMatchObject(stored);
  });

  test("`diff` compares the stored revisions of a project and of a resource", async () => {
    const diff = (site: string) => CURRENT.run("diff", "--dir", written(`market/${site}`));
    expect(await diff("project-clinic")).toMatch(/Paint.*1 day longer/);
    expect(await diff("resource-crane")).toMatch(/revision 9.*revision 10/s);
  });

  test("saved settings correct the files and set the negotiation as they did", async () => {
    const args = [CRANE, ...PLANS, "--settings", written("entente-settings.json")];
    expect(withoutWaits(await convert(...args))).toEqual(withoutWaits(portfolioIn("with-settings.yaml")));
    const result = JSON.parse(await CURRENT.run("solve", ...args, "--bus", "memory", "--json"));
    expect(result).toMatchObject({ objective: "cost", seed: 7, rounds: 4 });
    expect(result.projects[2]).toMatchObject({ id: "library", agreed: { weight: 3 }, settlement: {} });
  });

  test("returned files read back with the planners' own constraints", async () => {
    const read = await convert(CRANE, ...returned);
    expect(read).toEqual(await convert(CRANE, ...PLANS));
    expect(withoutWaits(read)).toEqual(withoutWaits(portfolioIn("returned/plans.yaml")));
    expect(await CURRENT.run("check", CRANE, ...returned, "--schedule", written("returned/schedule.json"))).toMatch(
      /average delay/,
    );
  });

  test("returned files lose their markers once no task has to wait", async () => {
    const out = folderWith();
    const cranes = fileWith("Resource,Capacity\ncrane,9\n", "resources.csv");
    const solve = (plans: readonly string[], ...options: string[]) =>
      CURRENT.run("solve", cranes, ...plans, ...QUICK, "--json", ...options).then(JSON.parse);
    expect(timesOf(await solve(returned, "--format", "original", "--out", out))).toEqual(timesOf(await solve(PLANS)));
    const markersIn = (name: string) => readFileSync(join(out, "original", name), "utf8").match(/Entente \d: [^<]*/g);
    for (const name of ["bridge.xer", "clinic.xml"])
      expect(textOf(`returned/original/${name}`)).toContain("Entente 1: ");
    expect(markersIn("bridge.xer")).toBeNull();
    // One task still waits, for the bridge's data date.
    expect(markersIn("clinic.xml")).toEqual([expect.stringContaining("2027-03-03T08:00:00")]);
  });
});
