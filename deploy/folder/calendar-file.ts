// The market's calendar in an agent's folder, by which commands take and show dates.
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { formatResourcesFile } from "../../formats/native/writer.ts";
import type { Resource } from "../../model/plan/resource.ts";
import type { Calendar } from "../../model/time/calendar/calendar.ts";
import { replaceFile } from "../../run/output/durable-file.ts";

/** The name is hidden, so that it is not taken for one of the owner's files. */
const CALENDAR_FILE = ".calendar.yaml";
const INVITED_RESOURCES = "../invitation/resources.yaml";

export function writeCalendar(folder: string, calendar: Calendar | undefined): void {
  const path = join(folder, CALENDAR_FILE);
  if (calendar === undefined) rmSync(path, { force: true });
  else replaceFile(path, formatResourcesFile([], calendar));
}

/** The monitor of a market of the first release has no such file, and takes the calendar from the invitation beside it. */
export function calendarIn(folder: string): Calendar | undefined {
  const path = [join(folder, CALENDAR_FILE), join(folder, INVITED_RESOURCES)].find(existsSync);
  return path === undefined ? undefined : readPortfolio([path], { partial: true }).calendar;
}

/** The shared resources of the invitation, if that lies beside the monitor's folder. */
export function invitedResourcesBeside(folder: string): readonly Resource[] {
  const path = join(folder, INVITED_RESOURCES);
  return existsSync(path) ? readPortfolio([path], { partial: true }).resources : [];
}
