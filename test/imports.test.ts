// The import rules of docs/architecture.md.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/files.ts";

const SHARED_BY_AGENTS = ["agents/runtime/"];
const MODEL = ["model/", "base/"];
const BELOW_AGENTS = ["bus/", "protocol/", ...MODEL];
const BELOW_RUN = ["agents/", "mediator/", "monitor/", "web/", "formats/", ...BELOW_AGENTS];
/** What each folder may import besides itself. The first entry that matches a file counts. */
const ALLOWED: [string, string[]][] = [
  ["base/", []],
  ["model/", ["base/"]],
  ["scheduling/", MODEL],
  ["protocol/", MODEL],
  ["bus/", ["protocol/", ...MODEL]],
  ["formats/", MODEL],
  ["agents/project/", [...SHARED_BY_AGENTS, "scheduling/", ...BELOW_AGENTS]],
  ["agents/", BELOW_AGENTS],
  ["mediator/", [...SHARED_BY_AGENTS, ...BELOW_AGENTS]],
  ["monitor/", [...SHARED_BY_AGENTS, ...BELOW_AGENTS]],
  // The server of `entente open` runs a market, so it stands above `run/`.
  ["web/planner/server/", ["run/", ...BELOW_RUN]],
  [
    "web/",
    ["monitor/", "formats/limits.ts", "formats/settings/schema.ts", "formats/settings/find-task.ts", ...BELOW_AGENTS],
  ],
  ["run/", BELOW_RUN],
  ["deploy/", ["run/", ...BELOW_RUN]],
  ["cli/", ["run/", "deploy/", "web/planner/server/", "package.json", ...BELOW_RUN]],
];
/** Nothing outside the project agent and the command may reach the types of activities, by any chain of imports. */
const BLIND = ["mediator/", "protocol/", "bus/", "agents/resource/", "agents/director/"];
/** Agent logic is handed its transport, clock and storage. */
const WITHOUT_IO = ["base/", "model/", "scheduling/", "protocol/", "agents/", "mediator/"];

const sources = [...new Set(ALLOWED.map(([folder]) => folder.split("/")[0]!))].flatMap((folder) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => `${folder}/${name}`),
);
const specifiers = new Map(
  sources.map((file) => [
    file,
    [...readFileSync(join(ROOT, file), "utf8").matchAll(/(?<!")\b(?:from|import)\s*\(?"([^"]+)"/g)].map(
      (match) => match[1]!,
    ),
  ]),
);
const importsOf = (file: string) =>
  (specifiers.get(file) ?? [])
    .filter((name) => name.startsWith("."))
    .map((name) => relative(ROOT, join(ROOT, dirname(file), name)));
const within = (file: string, folders: readonly string[]) => folders.some((folder) => file.startsWith(folder));

function mayImport(file: string, target: string): boolean {
  const [folder, others] = ALLOWED.find(([prefix]) => file.startsWith(prefix))!;
  const intoProject = target.startsWith("agents/project/") && folder === "agents/";
  const intoPlanner = target.startsWith("web/planner/server/") && !within(file, ["web/planner/server/", "cli/"]);
  return within(target, [folder, ...others]) && !intoProject && !intoPlanner;
}

function reach(file: string, seen = new Set<string>()): Set<string> {
  for (const target of importsOf(file)) if (!seen.has(target)) reach(target, seen.add(target));
  return seen;
}

test("the rules see real imports, and can refuse one", () => {
  expect(reach("agents/project/project-agent.ts")).toContain("model/plan/activity.ts");
  expect(mayImport("mediator/mediator.ts", "scheduling/search/search.ts")).toBe(false);
  expect(mayImport("agents/runtime/runtime.ts", "agents/project/planner.ts")).toBe(false);
});

test("imports point downward", () => {
  expect(
    sources.flatMap((file) =>
      importsOf(file).flatMap((target) => (mayImport(file, target) ? [] : `${file}: ${target}`)),
    ),
  ).toEqual([]);
});

test("no file imports itself by any chain of imports, types included", () => {
  expect(sources.filter((file) => reach(file).has(file))).toEqual([]);
});

test("the library needs nothing of the command line", () => {
  const entry = [...readFileSync(join(ROOT, "index.ts"), "utf8").matchAll(/from "\.\/([^"]+)"/g)].map(
    ([, file]) => file!,
  );
  expect(entry).toContain("run/solve-portfolio.ts");
  expect(entry.filter((file) => file.startsWith("cli/"))).toEqual([]);
  expect(sources.filter((file) => !file.startsWith("cli/") && specifiers.get(file)!.includes("commander"))).toEqual([]);
});

test("the mediator and the bus never see the types of activities", () => {
  const revealing = ["model/plan/activity.ts", "model/schedule/schedule.ts"];
  expect(sources.filter((file) => within(file, BLIND) && revealing.some((target) => reach(file).has(target)))).toEqual(
    [],
  );
});

test("agent logic imports no I/O", () => {
  const pure = (name: string) => name.startsWith(".") || ["zod", "msgpackr", "node:crypto"].includes(name);
  expect(sources.filter((file) => within(file, WITHOUT_IO) && !specifiers.get(file)!.every(pure))).toEqual([]);
});
