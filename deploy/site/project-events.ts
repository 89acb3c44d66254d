// What an event in a project's inbox means to its agent, and what a preview shows its owner.
import { existsSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import type { ProjectDescription, ProjectSiteEvent } from "../../agents/project/project-state.ts";
import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import { readScheduleFile } from "../../formats/results/schedule-reader.ts";
import type { Replacement } from "../../model/progress/event.ts";
import type { ProjectSchedule } from "../../model/schedule/schedule.ts";
import { readJson } from "../folder/settings.ts";
import { readState } from "../folder/state-file.ts";
import type { InboxEvent, SitePreview } from "./inbox.ts";
import { ARCHIVE_FOLDER, revisionsIn } from "./revision-archive.ts";

interface ProjectSite {
  readonly id: string;
  readonly folder: string;
  read(): ProjectDescription;
  /** With this file in place of the saved plan. */
  readDraft(file: string): ProjectDescription;
}

/** Undefined for an event that only a resource takes. Throws `InputError`. */
export function projectEventOf(
  event: InboxEvent,
  { id, folder, read, readDraft }: ProjectSite,
): ProjectSiteEvent | Replacement<ProjectDescription> | undefined {
  if (event.kind === "capacity") return undefined;
  if (event.kind === "plan") {
    const draft = readDraft(event.file);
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

export function previewOfProject(
  { finish, activities, moved = [], conflicts = [], settlement }: ProjectSchedule,
  standing: ProjectSchedule | undefined,
): SitePreview["project"] {
  const names = new Map(activities.map(({ id, name }) => [id, name]));
  return {
    before: standing?.finish ?? null,
    finish,
    moved: moved.map((move) => ({ ...move, name: names.get(move.activity) })),
    restarted: conflicts.map(({ activity }) => names.get(activity) ?? activity),
    pays: settlement?.pays,
  };
}
