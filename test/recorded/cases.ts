// Seeded runs of the command. `results.json` has what each gave when it was recorded.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { withRandomLinks } from "../support/random-hand-overs.ts";
import { randomPortfolio } from "../support/random-portfolio.ts";
import { randomTimedPortfolio } from "../support/random-timed-portfolio.ts";

export const RESULTS_FILE = join(import.meta.dirname, "results.json");
const EXAMPLES = resolve(import.meta.dirname, "../../examples");
const MECHANISMS = ["envelope", "combinatorial", "market", "learning"];
/** These refuse the examples, which have pinned starts. */
const SLOT_BY_SLOT = ["activity-auction", "contract-net"];

/** Paths, or a portfolio in the native format. */
type Input = string[] | { resources: { id: string }[]; projects: { id: string; activities: object[] }[] };

export interface Case {
  readonly name: string;
  readonly input: Input;
  readonly flags: readonly string[];
  /** It is played as a scenario with these events. */
  readonly events?: readonly object[];
  /** It is solved, and then solved again from that schedule in this slot. */
  readonly againAt?: number;
}

/** The examples, with resources that need no moves. */
const filesIn = (folder: string) =>
  readdirSync(join(EXAMPLES, folder))
    .sort()
    .map((name) =>
      name.startsWith("resources.") ? join(import.meta.dirname, "registers", name) : join(EXAMPLES, folder, name),
    );
const SOFT = { hardConstraints: false, values: false, projectCount: 3 };
const slots = (seed: number) => randomPortfolio(seed, { ...SOFT, projectCount: 7 });
const dated = (seed: number) => randomTimedPortfolio(seed, SOFT);

const PORTFOLIOS: readonly [string, Input][] = [
  ["riverside", filesIn("riverside")],
  ["slots", slots(3)],
  ["linked slots", withRandomLinks(slots(5), 5, true)],
  ["planners' files", filesIn("planners")],
  ["dated", dated(4)],
  ["linked dated", withRandomLinks(dated(6), 6, true)],
];

/** An outage, a new weight, and a late start and an overrun in three projects. Some of them may be refused. */
function eventsFor({ resources, projects }: Exclude<Input, string[]>): object[] {
  return [
    { at: 4, kind: "capacity", resource: resources[0]!.id, capacity: 0, from: 6, to: 11 },
    { at: 9, kind: "terms", project: projects[0]!.id, weight: 7 },
    ...projects.slice(0, 3).flatMap(({ id: project }, index) => [
      { at: 14 + index, kind: "start", project, activity: "SECRET task 0", slot: 13 },
      { at: 14 + index, kind: "overrun", project, activity: "SECRET task 0", by: 9 },
    ]),
  ];
}

export const CASES: readonly Case[] = [
  ...PORTFOLIOS.flatMap(([name, input]): Case[] => [
    ...[...MECHANISMS, ...(Array.isArray(input) ? [] : SLOT_BY_SLOT)].map((mechanism) => ({
      name: `${name}, ${mechanism}`,
      input,
      flags: ["--mechanism", mechanism],
    })),
    { name: `${name}, solved again`, input, flags: [], againAt: 8 },
    ...(Array.isArray(input) ? [] : ["envelope", "market"]).map((mechanism) => ({
      name: `${name}, ${mechanism} with events`,
      input,
      flags: ["--mechanism", mechanism],
      events: eventsFor(input as Exclude<Input, string[]>),
    })),
  ]),
  ...["makespan", "cost", "level", "fair"].map(
    (objective): Case => ({
      name: `slots, ${objective}`,
      input: slots(8),
      flags: ["--objective", objective],
    }),
  ),
  { name: "slots, hard constraints", input: randomPortfolio(9, { projectCount: 4 }), flags: [] },
  {
    name: "dated, hard constraints",
    input: randomTimedPortfolio(7, { projectCount: 3 }),
    flags: [],
  },
  {
    name: "riverside, with events",
    input: filesIn("riverside"),
    flags: [],
    events: [
      { at: 2, kind: "overrun", project: "school", activity: "clear", by: 2 },
      { at: 4, kind: "arrive", project: "depot" },
      { at: 12, kind: "capacity", resource: "crane", change: -1, to: 17 },
      { at: 25, kind: "terms", project: "flats", weight: 4 },
    ],
  },
];

interface Written {
  readonly metrics: Record<string, number>;
  readonly projects: readonly { readonly activities: readonly Record<string, unknown>[] }[];
}

/** Runs the case with the command of a built checkout. The digests cover every revision. */
export function resultOf({ input, flags, events, againAt }: Case, checkout: string) {
  const folder = mkdtempSync(join(tmpdir(), "entente-recorded-"));
  const saved = (name: string, contents: object) => {
    writeFileSync(join(folder, name), JSON.stringify(contents));
    return join(folder, name);
  };
  const seeded = [...flags, ..."--bus memory --rounds 25 --seed 1".split(" ")];
  const options = { cwd: folder, env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined } };
  // The exit status does not count, as `simulate` goes on after an event that it refuses.
  const run = (...args: string[]) =>
    spawnSync(process.execPath, [join(checkout, "dist/entente.js"), ...args, ...seeded], options);
  try {
    const files = Array.isArray(input) ? input : [saved("portfolio.json", input)];
    if (events) run("simulate", saved("scenario.json", { portfolio: files, events }), "--out", "out");
    else if (againAt === undefined) run("solve", ...files, "--out", "out");
    else {
      run("solve", ...files, "--out", "first");
      run("solve", ...files, "--from", "first/schedule.json", "--now", String(againAt), "--out", "out");
    }
    const names = readdirSync(join(folder, "out")).filter((name) => /^(revision-\d+|schedule)\.json$/.test(name));
    const all = names.sort().map((name): Written => JSON.parse(readFileSync(join(folder, "out", name), "utf8")));
    const activities = all.flatMap(({ projects }) => projects.flatMap((project) => project.activities));
    const digestOf = (...fields: string[]) =>
      createHash("sha256")
        .update(JSON.stringify(activities.map((activity) => fields.map((field) => activity[field]))))
        .digest("hex")
        .slice(0, 12);
    const { apd, tms, delayCost } = all.at(-1)!.metrics;
    return {
      apd,
      tms,
      delayCost,
      schedules: all.length,
      dates: digestOf("id", "start", "finish", "resume", "times", "mode"),
      causes: digestOf("float", "critical", "startSetBy"),
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
