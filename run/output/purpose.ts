import { DIARY_FILE } from "../../formats/results/diary-file.ts";

/** What a result file is for, in a list of downloads. `path` counts from the output's folder. */
export function purposeOf(path: string): string {
  if (/^original[/\\]/.test(path))
    return path.endsWith(".changes.csv") ? "What has moved, and why" : "Your own file, with its new dates";
  if (path === "report.html") return "The report: one file that opens offline, and prints";
  if (path === DIARY_FILE) return "Where each unit is on each day, and when it travels";
  if (path === "schedule.json") return "The schedule, for other programs";
  return path === "shared.yaml" ? "The shared resources and the calendar" : "A project's schedule, as a new file";
}
