// What an event in a project's inbox means to its agent, and what a preview shows its owner.
import { existsSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import type { ProjectDescription, ProjectSiteEvent, ProjectState } from "../../agents/project/project-state.ts";
import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import { readScheduleFile } from "../../formats/results/schedule-reader.ts";
import { planChangesOf, type TaskName } from "../../model/plan/plan-changes.ts";
import type { Replacement } from "../../model/progress/event.ts";
import { OwnDates } from "../../model/schedule/own-dates.ts";
import type { ProjectSchedule } from "../../model/schedule/schedule.ts";
import { readJson } from "../folder/settings.ts";
import { readState } from "../folder/state-file.ts";
import type { InboxEvent, SitePreview } from "./inbox.ts";
import { ARCHIVE_FOLDER, revisionsIn } from "./revision-archive.ts";

export type PlanEvent = Extract<InboxEvent, { kind: "plan" }>;

interface ProjectSite {
  readonly id: string;
  readonly folder: string;
  read(): ProjectDescription;
  /** With the event's file in place of the saved plan. */
  readDraft(event: PlanEvent): ProjectDescription;
}

/** Undefined for an event that only a resource takes. Throws `InputError`. */
export function projectEventOf(
  event: InboxEvent,
  { id, folder, read, readDraft }: ProjectSite,
): ProjectSiteEvent | Replacement<ProjectDescription> | undefined {
  if (event.kind === "capacity") return undefined;
  if (event.kind === "plan") {
    const draft = readDraft(event);
    // Some formats take the id from the file's name.
    return { kind: "replace", description: { ...draft, project: { ...draft.project, id } } };
  }
  if (event.kind !== "confirm") return event;
  const path = event.schedule ?? laterScheduleIn(folder);
  return {
    kind: "confirm",
    description: read(),
    schedule: path === undefined ? undefined : scheduleIn(path, id),
  };
}

/** The last schedule that the site has written, if its state has lost that revision. */
function laterScheduleIn(folder: string): string | undefined {
  const held = readState(folder)?.promises.committed?.revision ?? 0;
  const [revision = 0, kept] = [...revisionsIn(join(folder, ARCHIVE_FOLDER))].at(-1) ?? [];
  if (revision > held) return kept;
  const path = join(folder, "schedule.json");
  return held === 0 && existsSync(path) ? path : undefined;
}

function scheduleIn(path: string, id: string): ProjectSchedule {
  const schedule = readScheduleFile(path).projects.find((each) => each.id === id);
  if (schedule === undefined) throw new InputError(path, undefined, `it has no project ${quote(id)}`);
  const dues = z.object({ projects: z.array(z.object({ id: z.unknown(), due: z.int().optional() })) });
  return { ...schedule, due: readJson(path, dues).projects.find((each) => each.id === id)?.due };
}

export function previewOfProject(next: ProjectState, standing: ProjectState | undefined): Partial<SitePreview> {
  const { finish, activities, moved = [], conflicts = [], settlement } = next.schedule;
  const names = new Map(activities.map(({ id, name }) => [id, name]));
  const [before, after] = [standing?.description, next.description];
  const changes = before && after && planChangesOf(before.project, after.project, after.calendar);
  const nameOf = ({ id, name = id }: TaskName) => name;
  const percent = (share: number) => `${Math.round(100 * share)}%`;
  const dates =
    after && new OwnDates({ calendar: after.calendar, projects: [after.project] }, after.project, next.schedule);
  const modes = new Map(after?.project.activities.map(({ id, modes }) => [id, modes[0]]));
  const was = standing?.schedule.finish ?? null;
  const project = {
    before: was,
    finish,
    shift: was === null || finish === null ? undefined : dates?.calendarOf().shift(was, finish, "finish"),
    moved: moved.map((move) => ({
      ...move,
      name: names.get(move.activity),
      shift:
        move.from === move.to
          ? "another mode"
          : dates?.calendarOf(modes.get(move.activity)).shift(move.from, move.to, "start"),
    })),
    restarted: conflicts.map(({ activity }) => names.get(activity) ?? activity),
    added: changes?.added.map(nameOf) ?? [],
    removed: changes?.removed.map(nameOf) ?? [],
    edited: [
      ...(changes?.changed ?? []).map((task) => ({ name: nameOf(task), what: task.what.join("; ") })),
      ...(changes?.progress ?? []).map((task) => ({
        name: nameOf(task),
        what:
          task.to === task.from ? "has another actual start" : `${percent(task.to)} done, was ${percent(task.from)}`,
      })),
    ],
  };
  return { project, pays: settlement?.pays };
}
