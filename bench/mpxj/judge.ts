// The outside judge: MPXJ's imitations of the schedulers of MS Project and Primavera.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { parseIsoMoment } from "../../formats/import/dated/spans/moments.ts";
import { findPython } from "../../formats/mpxj/mpxj.ts";
import type { Moment } from "../../model/time/calendar/dates.ts";

export interface JudgedTask<Time = Moment | undefined> {
  /** The project's short name in Primavera's files. */
  readonly project: string | null;
  /** The activity ID in Primavera's files, and the UID in MS Project's. */
  readonly id: string;
  readonly start: Time;
  readonly finish: Time;
}

export interface Judgement<Time = Moment | undefined> {
  /** Whether MPXJ could read the file. */
  readonly isRead: boolean;
  /** Without summaries, and without the tasks of a project that its scheduler refused. */
  readonly tasks: readonly JudgedTask<Time>[];
  readonly errors: readonly string[];
}

/** Reads and schedules all the files in one JVM, without resource limits. One judgement for each path. */
export function scheduleWithMpxj(paths: readonly string[]): Judgement[] {
  const python = findPython();
  if (python === undefined) throw new Error("MPXJ is missing: install Java, then run pip install mpxj jpype1");
  const output = execFileSync(python, ["-B", join(import.meta.dirname, "schedule.py")], {
    env: { ...process.env, PYTHONPATH: join(import.meta.dirname, "../../formats/mpxj/python") },
    input: JSON.stringify(paths),
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  return (JSON.parse(output) as Judgement<string | null>[]).map((judgement) => ({
    ...judgement,
    tasks: judgement.tasks.map((task) => ({
      ...task,
      start: parseIsoMoment(task.start ?? ""),
      finish: parseIsoMoment(task.finish ?? ""),
    })),
  }));
}
