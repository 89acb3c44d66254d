// A site's past revisions, `entente diff`, and the command that a site runs on a new revision.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { formatDiff } from "../../cli/output/revision-diff.ts";
import { RevisionArchive, revisionsIn } from "../../deploy/site/revision-archive.ts";
import { RevisionCommand } from "../../deploy/site/revision-command.ts";
import { diffRevisions, parseRevision, readRevision } from "../../deploy/site/revision-file.ts";
import { entente } from "../support/command.ts";
import { folderWith } from "../support/files.ts";
import { QUIET } from "../support/gate.ts";
import { BRISK, PATIENCE, StandingMarket } from "../support/standing-market.ts";

// 1 March 2027 is a Monday.
const DATED = {
  calendar: { start: "2027-03-01" },
  resources: [{ id: "crane", capacity: 1 }],
  projects: [{ id: "a", activities: [{ id: "L1", name: "Lift beams", duration: 4, needs: { crane: 1 } }] }],
};
const squeezed = (text: string) => text.replace(/ {2,}/g, " | ").split("\n").filter(Boolean);
const scheduleText = (revision: number, activities: object[], more = {}) =>
  JSON.stringify({ version: 1, revision, projects: [{ id: "p", finish: 9, activities, ...more }] });

test("each site keeps its revisions, compares them in dates, and runs its command once for each", {
  timeout: 180_000,
}, async () => {
  const market = (await StandingMarket.init(DATED)).startAll("monitor", "project-a");
  const command = 'echo "$ENTENTE_REVISION,$ENTENTE_PREVIOUS_REVISION,$ENTENTE_CHANGES" >> runs';
  const startSite = () => market.start("project-a", ["--on-revision", command]);
  const run = (site: string, ...args: string[]) => entente([...args, "--dir", market.pathOf(site)], BRISK);
  const expectRuns = (text: string) =>
    vi.waitFor(() => {
      expect(readFileSync(market.pathOf("project-a/runs"), "utf8")).toBe(text);
      expect(existsSync(market.pathOf("project-a/.pending-commands.json"))).toBe(false);
    }, PATIENCE);
  startSite();
  await market.negotiate();
  await run("resource-crane", "event", "capacity", "--capacity", "0", "--from", "0", "--to", "2");
  await expectRuns("1,,\n2,1,1\n");
  await market.get("project-a").end("SIGTERM");
  await startSite().says("registered");
  await market.negotiate();
  await expectRuns("1,,\n2,1,1\n3,2,0\n");

  const [last, project, resource, absent] = await Promise.all([
    run("project-a", "diff"),
    run("project-a", "diff", "1"),
    run("resource-crane", "diff", "1", "2"),
    run("project-a", "diff", "7"),
  ]);
  expect(last.stdout).toBe("From revision 2 to revision 3, nothing has changed.\n");
  expect(squeezed(project.stdout)).toEqual([
    "From revision 1 to revision 3:",
    "a: finish 2027-03-08, was 2027-03-04 (2 days later); 1 task changed.",
    "task | name | start | was | finish | was | change",
    "L1 | Lift beams | 2027-03-03 | 2027-03-01 | 2027-03-08 | 2027-03-04 | 2 days later",
  ]);
  expect(squeezed(resource.stdout).slice(2)).toEqual([
    "capacity | 2027-03-01 to 2027-03-02 | 0 | 1",
    "project a | 2027-03-01 to 2027-03-02 | 0 | 1",
    "project a | 2027-03-05 to 2027-03-08 | 1 | 0",
  ]);
  expect(absent).toMatchObject({ status: 2, stderr: expect.stringContaining("7 is not kept here; the nearest is 3") });
});

test("added, removed and longer tasks, another mode, a new due slot and a withdrawal are all shown", () => {
  const task = (id: string, start: number, finish: number, modeName?: string) => ({ id, start, finish, modeName });
  const [before, after] = [
    scheduleText(1, [task("same", 0, 1), task("gone", 0, 1), task("long", 2, 3), task("m", 0, 1, "x")], { due: 8 }),
    scheduleText(2, [task("same", 0, 1), task("new", 4, 5), task("long", 1, 5), task("m", 0, 1, "y")], {
      due: 7,
      withdrawn: true,
    }),
  ].map((text) => parseRevision({ path: "s.json", text }));
  expect(squeezed(formatDiff(before!, after!, diffRevisions(before!, after!))).slice(1)).toEqual([
    "p: withdrawn; finish 9; due 7, was 8 (1 slot earlier); 4 tasks changed.",
    "task | start | was | finish | was | change",
    "new | 4 | 5 | added",
    "long | 1 | 2 | 5 | 3 | 1 slot earlier, 3 slots longer",
    "m | 0 | 1 | in mode y",
    "gone | 0 | 1 | removed",
  ]);
});

test("old revisions are gzipped and still open, and a number that is used again loses no file", () => {
  const site = folderWith();
  const [archive, folder] = [new RevisionArchive(site), join(site, "revisions")];
  const textOf = (revision: number, start = revision) => scheduleText(revision, [{ id: "t", start, finish: 30 }]);
  for (let revision = 1; revision <= 22; revision++) archive.add(revision, textOf(revision));
  expect(readdirSync(folder).filter((name) => name.endsWith(".gz"))).toEqual([
    "revision-1.json.gz",
    "revision-2.json.gz",
  ]);
  expect(readRevision(revisionsIn(folder).get(2)!).revision).toBe(2);
  expect([archive.has(2, textOf(2)), archive.has(2, textOf(2, 5))]).toEqual([true, false]);

  archive.add(2, textOf(2, 5));
  expect([...revisionsIn(folder).keys()]).toEqual([1, 2]);
  const aside = readdirSync(folder).find((name) => name.startsWith("replaced-"))!;
  expect(revisionsIn(join(folder, aside)).size).toBe(21);
});

test("a command that fails or hangs is logged, the next one runs, and one that a stop cuts short is repeated", async () => {
  const folder = folderWith();
  const errors: object[] = [];
  const log = { ...QUIET, error: (fields: object) => void errors.push(fields) };
  const script =
    "echo $ENTENTE_REVISION >> runs; case $ENTENTE_REVISION in 1) echo no mail; exit 5;; 2) sleep 60;; esac";
  const runs = () => readFileSync(join(folder, "runs"), "utf8");
  writeFileSync(join(folder, "runs"), "");
  const stopped = new RevisionCommand(script, folder, log);
  for (const revision of [1, 2, 3]) stopped.add({ revision });
  const running = stopped.runPending();
  await vi.waitFor(() => expect(runs()).toBe("1\n2\n"), PATIENCE);
  stopped.stop();
  await running;

  await new RevisionCommand(script, folder, log, 2000).runPending();
  expect(runs()).toBe("1\n2\n2\n3\n");
  expect(errors).toEqual([
    { revision: 1, failure: "its exit status is 5", output: "no mail\n" },
    { revision: 2, failure: "it did not end within 2 s", output: "" },
  ]);
});
