// Portfolios, results and logs that the first release wrote still open, with all that they hold.
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createUser } from "@nats-io/nkeys";
import { expect, test } from "vitest";
import { readPortfolio } from "../../index.ts";
import { folderWith } from "../support/files.ts";
import { CURRENT, INPUTS, WRITTEN } from "./build.ts";
import { parseJsonLines, readJson, readJsonLines } from "./json.ts";

const written = (name: string) => join(WRITTEN, name);
const asJson = (value: unknown) => JSON.parse(JSON.stringify(value));

function copyOf(run: string): string {
  const folder = folderWith();
  cpSync(written(run), folder, { recursive: true });
  return folder;
}

test.each([
  ["a portfolio with every field", join(INPUTS, "sites.yaml"), "sites.read.json"],
  ["the same after `convert`", written("sites.yaml"), "sites.read.json"],
  ["planners' files after `convert`", written("planners.yaml"), "planners.read.json"],
])("%s reads as it did", (_, file, expected) => {
  expect(asJson(readPortfolio(file))).toMatchObject(readJson(written(expected)));
});

test.each([
  ["sites.yaml", "solve/schedule.json"],
  ["planners.yaml", "planners.schedule.json"],
])("`check` accepts the schedule of %s, with the same delay", async (portfolio, schedule) => {
  const printed = await CURRENT.run("check", written(portfolio), "--schedule", written(schedule));
  expect(Number(/APD ([\d.]+)/.exec(printed)?.[1])).toBeCloseTo(readJson(written(schedule)).metrics.apd, 1);
});

test.each(["solve", "simulate", "market/project-pump"])("`report` draws the folder %s", async (run) => {
  const folder = copyOf(run);
  await CURRENT.run("report", folder);
  const page = readFileSync(join(folder, "report.html"), "utf8");
  const data = JSON.parse(/<script[^>]*application\/json[^>]*>(.*?)<\/script>/s.exec(page)![1]!);
  const stored = readJson(join(folder, "schedule.json"));
  type Project = { id: string; finish: number; activities: Record<string, unknown>[] };
  const projects = stored.projects.map(({ id, finish, activities }: Project) => ({
    id,
    finish,
    activities: activities.map(({ id, start, finish, startDate, finishDate }) => ({
      id,
      start,
      finish,
      startDate,
      finishDate,
    })),
  }));
  expect(data.schedule.projects).toMatchObject(projects);
  expect(data.revisions).toHaveLength(run === "simulate" ? stored.revision : 1);
});

test.each(["solve/messages.jsonl", "simulate/messages.jsonl"])("`log` shows all of %s", async (name) => {
  const shown = parseJsonLines(await CURRENT.run("log", written(name), "--json"));
  expect(shown).toMatchObject(readJsonLines(written(name)).map(({ level: _, ...entry }) => entry));
});

test("`solve --from` keeps the past of a stored schedule", async () => {
  const [from, now] = [written("solve/schedule.json"), 6];
  const options = ["--from", from, "--now", String(now), "--bus", "memory", "--rounds", "2", "--json"];
  const pastOf = ({ projects }: { projects: { id: string; activities: { id: string; start: number }[] }[] }) =>
    projects.flatMap(({ id, activities }) =>
      activities.flatMap((each) => (each.start < now ? `${id} ${each.id} ${each.start}` : [])),
    );
  const past = pastOf(readJson(from));
  expect(past.length).toBeGreaterThan(2);
  expect(pastOf(JSON.parse(await CURRENT.run("solve", written("sites.yaml"), ...options)))).toEqual(past);
});

test("no fixture holds a key or a token", () => {
  const files = readdirSync(WRITTEN, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const secret = /\bS[UAO][A-Z2-7]{56}\b|token=|PRIVATE KEY/;
  expect(secret.test(Buffer.from(createUser().getSeed()).toString())).toBe(true);
  expect(files.length).toBeGreaterThan(40);
  expect(files.filter(({ parentPath, name }) => secret.test(readFileSync(join(parentPath, name), "utf8")))).toEqual([]);
});
