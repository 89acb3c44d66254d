import { sep } from "node:path";

/** What a result file is for, in a list of downloads. `path` counts from the output's folder. */
export function purposeOf(path: string): string {
  if (path.startsWith(`original${sep}`))
    return path.endsWith(".changes.csv") ? "What has moved, and why" : "Your own file, with its new dates";
  if (path === "report.html") return "The report: one file that opens offline, and prints";
  if (path === "schedule.json") return "The schedule, for other programs";
  return path === "shared.yaml" ? "The shared resources and the calendar" : "A project's schedule, as a new file";
}
