// A kept portfolio through the routes of its page, and through `entente portfolio`.
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { fflate } from "../../formats/libraries.ts";
import type { PlannerState } from "../../web/planner/state.ts";
import { entente } from "../support/command.ts";
import { fileWith, folderWith, ROOT } from "../support/files.ts";
import { startOpen } from "../support/planner-page.ts";
import { PATIENCE, Running } from "../support/standing-market.ts";

const HEADER = "ID,Task,Duration,Start,Predecessors,Resources,% Complete\n";
const FLATS = `${HEADER}1,Lift core,5d,2047-03-04,,Crane,0%\n2,Lift floors,5d,,1,Crane,0%\n3,Roof,5d,,2,,0%\n`;
const SCHOOL = `${HEADER}1,Hall frame,4d,2047-03-04,,Crane,0%\n2,Cladding,6d,,1,,0%\n`;
const REGISTER = "Resource,Capacity\nCrane,1\n";
const FILES = { "flats.csv": FLATS, "school.csv": SCHOOL, "plant.csv": REGISTER };

async function opened(args: readonly string[], env: NodeJS.ProcessEnv = {}) {
  const { run, url } = await startOpen(["--no-browser", "--bus", "memory", ...args], env);
  const urlOf = (route: string, query = {}) =>
    `${url.origin}/${route}?${new URLSearchParams({ ...query, token: url.searchParams.get("token")! })}`;
  const post = async (route: string, query = {}, body?: BodyInit) => {
    const headers = { "content-type": "application/json" };
    const response = await fetch(urlOf(route, query), { method: "POST", headers, body });
    if (!response.ok) throw new Error(await response.text());
  };
  const state = async (): Promise<PlannerState> => {
    let text = "";
    for await (const chunk of (await fetch(urlOf("events"))).body!.pipeThrough(new TextDecoderStream())) {
      text += chunk;
      const [, data] = /^data: (.*)\n\n/m.exec(text) ?? [];
      if (data) return JSON.parse(data);
    }
    throw new Error("the stream has ended");
  };
  const drop = async (files: Record<string, string>) => {
    for (const [name, text] of Object.entries(files)) await post("add", { name }, text);
    await post("read");
    return state();
  };
  const correct = (correction: object) => post("correct", {}, JSON.stringify(correction));
  return { run, post, state, drop, correct, urlOf };
}

async function planned() {
  const dir = join(folderWith(), "joint");
  const page = await opened(["--dir", dir]);
  await page.drop(FILES);
  await page.correct({ of: "negotiation", values: { rounds: 5 } });
  await page.post("negotiate");
  return { dir, page };
}

const finishesOf = ({ result }: PlannerState) => result?.report.schedule.projects.map(({ finishDate }) => finishDate);

test("a kill loses nothing, and next week's file repairs the plan under last week's decisions", async () => {
  const { dir, page } = await planned();
  await page.correct({ of: "project", id: "flats", values: { weight: 3 } });
  await page.post(
    "add",
    { name: "flats (1).csv" },
    FLATS.replace("Crane,0%", "Crane,100%").replace("Roof,5d,,2,", "Roof,20d,,2,Hoist"),
  );
  await page.run.end("SIGKILL");
  for (const path of [dir, ...readdirSync(dir, { recursive: true, encoding: "utf8" }).map((name) => join(dir, name))])
    expect(statSync(path).mode & 0o077).toBe(0);

  const again = await opened(["--dir", dir]);
  const { kept, reading, isOutdated } = await again.drop({});
  expect([kept?.standing, isOutdated]).toEqual([1, true]);
  expect(kept?.changes).toEqual(["flats: priority 3", "flats (1).csv replaces flats.csv"]);
  expect(reading.changes).toMatchObject([
    { id: "flats", progress: [{ name: "Lift core", to: 1 }], changed: [{ name: "Roof" }], unknownResources: ["Hoist"] },
  ]);
  await again.post("today", { date: "2047-03-11" });
  await again.post("negotiate");
  const { result, settings } = await again.state();
  expect(result?.report.schedule).toMatchObject({ revision: 2, now: 5, projects: [{ id: "flats" }, { id: "school" }] });
  expect(settings.projects).toEqual([{ id: "flats", weight: 3 }]);
  const zip = Buffer.from(await (await fetch(again.urlOf("download", { name: "entente-results.zip" }))).arrayBuffer());
  const unpacked = folderWith(fflate().unzipSync(zip));
  const args = [join(ROOT, "dist/entente.js"), ...result!.command.split(" ").slice(1), "--bus", "memory"];
  expect(await new Running(process.execPath, args, unpacked).ended).toBe(0);
  const projectsIn = (name: string) => JSON.parse(readFileSync(join(unpacked, name), "utf8")).projects;
  expect(projectsIn("out/schedule.json")).toEqual(projectsIn("schedule.json"));
  await expect(again.post("today", { date: "2047-03-08" })).rejects.toThrow("revision 2 is of 2047-03-11");
});

test("a slip counts against the baseline, also after the project was left out, until the planner sets a new one", async () => {
  const { page } = await planned();
  const school = async () => (await page.state()).result?.report.schedule.projects.find(({ id }) => id === "school");
  const leaveOut = (isUndone: boolean) => page.correct({ of: "answer", decisions: { leaveOut: ["school"] }, isUndone });
  const first = (await school())!;
  await page.drop({ "week 2.csv": SCHOOL.replace("6d", "21d") });
  await page.post("today", { date: "2047-03-11" });
  await page.post("negotiate");
  const slipped = { finish: first.finish! + 15, delay: 15, baseline: { finish: first.finish } };
  expect(await school()).toMatchObject(slipped);
  expect((await page.state()).result?.downloads.map(({ name }) => name)).toContain("original/week 2.csv");
  await leaveOut(false);
  await page.post("negotiate");
  expect(await school()).toBeUndefined();
  await leaveOut(true);
  await page.post("negotiate");
  expect(await school()).toMatchObject(slipped);
  await page.post("rebaseline", { project: "school" });
  await page.post("negotiate");
  expect(await school()).toMatchObject({ finish: slipped.finish, baseline: { finish: slipped.finish } });
});

test("a first revision is as of its files' data date, so negotiating again at once adds none", async () => {
  const page = await opened(["--dir", join(folderWith(), "joint")]);
  await page.drop({ ...FILES, "flats.csv": `Status date,2047-03-11\n${FLATS.replace("Crane,0%", "Crane,100%")}` });
  await page.correct({ of: "negotiation", values: { rounds: 5 } });
  await page.post("negotiate");
  await page.post("negotiate");
  expect((await page.state()).kept?.revisions).toMatchObject([{ today: "2047-03-11" }]);
});

test("a doubtful or faulty file waits, and the last good one stays", async () => {
  const { page } = await planned();
  const other = `${HEADER}1,Dredge,2d,2047-04-01,,Crane,0%\n`;
  const cycle = SCHOOL.replace("2047-03-04,,", "2047-03-04,2,");
  const { kept, isOutdated } = await page.drop({ "flats.csv": other, "school (1).csv": cycle });
  expect(kept?.arrivals).toMatchObject([
    { name: "flats.csv", candidates: ["flats.csv"] },
    { name: "school (1).csv", text: expect.stringContaining("cycle"), candidates: ["school.csv"] },
  ]);
  expect(isOutdated).toBe(false);
  await expect(page.post("negotiate")).rejects.toThrow("what is to become of flats.csv");
  await page.post("arrival", { name: "flats.csv" });
  await page.post("arrival", { name: "school (1).csv", replaces: "school.csv" });
  await expect(page.post("negotiate")).rejects.toThrow("school.csv is part of the schedule, and cannot be read");
  await page.post("undo");
  await page.post("negotiate");
  expect((await page.state()).result?.report.schedule.projects.map(({ id }) => id)).toEqual([
    "flats",
    "school",
    "flats-2",
  ]);
});

test("everything can be undone, an older revision comes back, and a failure is kept", async () => {
  const { page } = await planned();
  const first = finishesOf(await page.state());
  await page.post("negotiate");
  expect((await page.state()).kept).toMatchObject({
    standing: 1,
    notice: { text: expect.stringContaining("nothing moves") },
  });

  await page.correct({ of: "resource", id: "Crane", values: { capacity: 2 } });
  await page.post("negotiate");
  const second = finishesOf(await page.state());
  expect(second).not.toEqual(first);
  await page.post("bring-back", { revision: 1 });
  expect(await page.state()).toMatchObject({ settings: { resources: [] }, isOutdated: false });
  expect(finishesOf(await page.state())).toEqual(first);
  await page.post("undo");
  expect(finishesOf(await page.state())).toEqual(second);
  await page.post("redo");

  await page.correct({ of: "project", id: "flats", values: { deadline: "2047-03-22" } });
  await page.correct({ of: "project", id: "school", values: { deadline: "2047-03-15" } });
  await expect(page.post("negotiate")).rejects.toThrow("deadline");
  const { kept } = await page.state();
  expect(kept).toMatchObject({ standing: 1, notice: { kind: "failure", text: expect.stringContaining("deadline") } });
  expect(kept?.revisions.map(({ number, after }) => [number, after])).toEqual([
    [1, undefined],
    [2, 1],
  ]);
});

test("an adopted answer is the next revision, is kept in the report, and goes with one undo", async () => {
  const { page } = await planned();
  await page.post("what-if", {}, JSON.stringify({ kind: "hire", resource: "Crane", units: 1 }));
  await page.post("what-if-plan", { name: "school.csv" }, `${HEADER}1,Dredge,2d,2047-02-25,,Crane,0%\n`);
  const { answers, result } = await page.state();
  const [hire, further] = answers.map(({ change }) => change!);
  await page.post("adopt", {}, JSON.stringify({ question: 0, adoption: hire!.adoption }));
  const after = await page.state();
  expect(hire!.saving).toBe(4);
  expect(after.result!.report.schedule.metrics!.delayCost).toBe(result!.report.schedule.metrics!.delayCost! - 4);
  expect(after).toMatchObject({ isOutdated: false, settings: { resources: [{ id: "Crane", hires: [{ units: 1 }] }] } });
  expect(await (await fetch(page.urlOf("download", { name: "report.html" }))).text()).toContain('"adopted":[{');

  await page.post("undo");
  expect(await page.state()).toMatchObject({ kept: { standing: 1 }, settings: { resources: [] }, answers });
  await page.post("adopt", {}, JSON.stringify({ question: 1, adoption: further!.adoption }));
  const { projects } = (await page.state()).result!.report.schedule;
  expect(projects.at(-1)).toMatchObject({ id: "school-2", finishDate: "2047-02-26" });
});

test("the same command a week later goes on with the same portfolio", async () => {
  const [folder, env] = [folderWith(FILES), { XDG_DATA_HOME: folderWith() }];
  const paths = Object.keys(FILES).map((name) => join(folder, name));
  await (await opened(paths, env)).correct({ of: "project", id: "flats", values: { weight: 3 } });
  writeFileSync(join(folder, "school.csv"), SCHOOL.replace("6d", "9d"));
  const { saved, kept, settings } = await (await opened(paths, env)).drop({});
  expect([saved.length, settings.projects[0]?.weight, kept?.undo]).toEqual([
    1,
    3,
    "school.csv replaces its last version",
  ]);
  expect((await (await opened(paths.slice(1), env)).drop({})).saved).toHaveLength(2);
});

test("two pages on one folder lose none of the changes that they confirm", async () => {
  const { dir, page } = await planned();
  const other = await opened(["--dir", dir]);
  const confirmed = await Promise.all(
    [page, other].map(async (each, side) => {
      const seeds: string[] = [];
      for (let seed = 10 + side; seed < 30; seed += 2)
        await each.correct({ of: "negotiation", values: { seed } }).then(
          () => seeds.push(`Seed ${seed}`),
          ({ message }) => expect(message).toContain("changed elsewhere"),
        );
      return seeds;
    }),
  );
  expect(confirmed.flat().length).toBeGreaterThanOrEqual(10);
  for (const each of [page, other])
    await vi.waitFor(
      async () => expect((await each.state()).kept?.changes.toSorted()).toEqual(confirmed.flat().sort()),
      PATIENCE,
    );
});

test("the command line runs, exports, imports, lists and deletes a portfolio", async () => {
  const { dir, page } = await planned();
  await page.drop({ "secret.csv": `${HEADER}1,Tender,2d,2047-04-01,,,0%\n` });
  await page.post("undo");
  const [work, env] = [folderWith(), { XDG_DATA_HOME: folderWith() }];
  const portfolio = (...args: string[]) => entente(["portfolio", ...args], env);
  const zip = join(work, "joint.zip");
  expect((await portfolio("export", dir, zip)).status).toBe(0);
  const entries = fflate().unzipSync(readFileSync(zip));
  expect(Object.values(entries).some((bytes) => Buffer.from(bytes).includes("Tender"))).toBe(false);
  expect((await portfolio("import", zip)).stdout).toContain('"joint" is kept in');
  expect((await portfolio("list")).stdout).toMatch(/^joint +1 /m);

  const week = fileWith(SCHOOL.replace("6d", "9d"), "school (1).csv");
  const ran = await portfolio("run", "joint", week, "--now", "2047-03-06", "--out", work, "--bus", "memory");
  expect(ran.stdout).toContain("Revision 2, as of 2047-03-06\n- school (1).csv replaces school.csv");
  expect(JSON.parse(readFileSync(join(work, "schedule.json"), "utf8"))).toMatchObject({ revision: 2, now: 2 });
  const doubtful = await portfolio("run", "joint", fileWith(`${HEADER}1,Dredge,2d,,,,0%\n`, "flats.csv"));
  expect([doubtful.status, doubtful.stderr]).toEqual([2, expect.stringContaining("flats.csv: It has the name of")]);

  const [name] = Object.keys(entries).filter((each) => each.startsWith("files/"));
  const damaged = fileWith(fflate().zipSync({ ...entries, [name!]: Buffer.from("x") }), "damaged.zip");
  expect((await portfolio("import", damaged)).stderr).toContain(`${name} is missing or damaged`);
  writeFileSync(join(dir, "notes.txt"), "mine");
  for (const which of ["joint", dir]) expect((await portfolio("delete", which)).status).toBe(0);
  expect([readdirSync(dir), existsSync(join(env.XDG_DATA_HOME, "entente/portfolios/joint"))]).toEqual([
    ["notes.txt"],
    false,
  ]);
  await expect(page.post("negotiate")).rejects.toThrow();
  expect((await page.state()).kept).toBeNull();
});
