// The planners' files that make the round trip, and the settings in which each is negotiated.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { planAsXer } from "../../bench/mpxj/plan-xer.ts";
import { planAsXml } from "../../bench/mpxj/plan-xml.ts";
import { randomPlan, type Tool } from "../../bench/mpxj/random-plan.ts";

export const ROUND_TRIP = join(import.meta.dirname, "../formats/fixtures/round-trip.xml");

export function samplesIn(data: string): string[] {
  return ["plans", "real-xer"].flatMap((folder) =>
    readdirSync(join(data, folder), { recursive: true, encoding: "utf8" })
      .filter((name) => /\.(xer|xml|csv|xlsx)$/.test(name))
      .sort()
      .map((name) => join(data, folder, name)),
  );
}

/** The one sample that has nothing to schedule, and so nothing to return. */
export const isWithoutTasks = (path: string) => basename(path) === "mpxj-availability.xml";

/** One sample is refused, because lists like D5,D7 lack their quotes, and its last column a header. It gets both here. */
export function mended(path: string, folder: string): string {
  if (basename(path) !== "typed-ragged.csv") return path;
  mkdirSync(folder, { recursive: true });
  const copy = join(folder, basename(path));
  const text = readFileSync(path, "utf8").replace(/(?=\r?\n)/, ",Notes");
  writeFileSync(copy, text.replace(/(?<=,)[A-H]\d?(,[A-H]\d?)+(?=,|\r?$)/gm, '"$&"'));
  return copy;
}

/** Writes a seeded plan with calendars, constraints and progress, in which every third task has a resource. */
export function randomSample(seed: number, tool: Tool, folder: string): string {
  const drawn = randomPlan(seed, tool);
  const plan = {
    ...drawn,
    tasks: drawn.tasks.map((task) => ({ ...task, hasResource: task.hours > 0 && task.id % 3 === 1 })),
  };
  const path = join(folder, `random-${seed}.${tool}`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(path, tool === "xer" ? planAsXer(plan) : planAsXml(plan));
  return path;
}

/** Each gives the input files, which it may write into `folder`; none if it does not apply to the sample. */
export const SETTINGS = {
  alone: (sample: string) => [sample],
  /** The two compete for every resource. */
  "with a copy"(sample: string, folder: string) {
    if (lacksAssignments(sample)) return [];
    const copy = join(folder, `rival-${basename(sample)}`);
    mkdirSync(folder, { recursive: true });
    copyFileSync(sample, copy);
    return [sample, copy];
  },
  /** Nothing would ever wait in a Primavera plan without assignments, so every fifth task gets the one crane. */
  "with a crane"(sample: string, folder: string) {
    if (!lacksAssignments(sample)) return [];
    const path = join(folder, basename(sample));
    mkdirSync(folder, { recursive: true });
    writeFileSync(path, withCrane(readFileSync(sample, "latin1")), "latin1");
    return [path];
  },
} satisfies Record<string, (sample: string, folder: string) => string[]>;
export type Setting = keyof typeof SETTINGS;

const lacksAssignments = (path: string) => path.endsWith(".xer") && !readFileSync(path).includes("%T\tTASKRSRC");

function withCrane(text: string): string {
  const CRANE = 999_999;
  const tables = text.replace(/%E\s*$/, "").split(/^(?=%T\t)/m);
  const [, header = [], ...rows] = tables
    .find((table) => /^%T\tTASK\s/.test(table))!
    .split(/\r?\n/)
    .map((line) => line.split("\t"));
  const tasks = rows
    .map((cells) => Object.fromEntries(header.map((field, index) => [field, cells[index]])))
    .filter((task) => task.task_type === "TT_Task" && task.status_code === "TK_NotStart")
    .filter((_, index) => index % 5 === 0);
  const added = [
    "%T RSRC",
    "%F rsrc_id rsrc_name rsrc_short_name rsrc_type",
    `%R ${CRANE} Crane Crane RT_Equip`,
    "%T TASKRSRC",
    "%F taskrsrc_id task_id proj_id rsrc_id target_qty_per_hr remain_qty_per_hr target_qty remain_qty",
    ...tasks.map(
      ({ task_id, proj_id, remain_drtn_hr_cnt: hours }) =>
        `%R ${task_id} ${task_id} ${proj_id} ${CRANE} 1 1 ${hours} ${hours}`,
    ),
    "%E",
  ];
  const kept = tables.filter((table) => !/^%T\tRSRC(RATE)?\s/.test(table));
  return kept.join("") + added.map((line) => `${line.replaceAll(" ", "\t")}\r\n`).join("");
}
