// What an event in a project's inbox means to its agent, and what a preview shows its owner.
import type { ProjectDescription, ProjectSiteEvent } from "../agents/project/project-state.ts";
import { readScheduleFile } from "../formats/schedule-file.ts";
import { InputError } from "../model/errors.ts";
import type { Replacement } from "../model/event.ts";
import type { ProjectSchedule } from "../model/schedule.ts";
import { quote } from "../model/text.ts";
import type { InboxEvent, SitePreview } from "./inbox.ts";

interface PlanReader {
  read(): ProjectDescription;
  /** With this file in place of the saved plan. */
  readDraft(file: string): ProjectDescription;
}

/** Undefined for an event that only a resource takes. Throws `InputError`. */
export function projectEventOf(
  event: InboxEvent,
  id: string,
  reader: PlanReader,
): ProjectSiteEvent | Replacement<ProjectDescription> | undefined {
  if (event.kind === "capacity") return undefined;
  if (event.kind === "plan") {
    const draft = reader.readDraft(event.file);
    // Some formats take the id from the file's name.
    return { kind: "replace", description: { ...draft, project: { ...draft.project, id } } };
  }
  if (event.kind !== "confirm") return event;
  const path = event.schedule;
  const schedule = path === undefined ? undefined : readScheduleFile(path).projects.find((each) => each.id === id);
  if (path !== undefined && schedule === undefined)
    throw new InputError(path, undefined, `it has no project ${quote(id)}`);
  return { kind: "confirm", description: reader.read(), schedule };
}

export function previewOfProject(
  { finish, activities, moved = [], conflicts = [] }: ProjectSchedule,
  standing: ProjectSchedule | undefined,
): SitePreview["project"] {
  const names = new Map(activities.map(({ id, name }) => [id, name]));
  return {
    before: standing?.finish ?? null,
    finish,
    moved: moved.map((move) => ({ ...move, name: names.get(move.activity) })),
    restarted: conflicts.map(({ activity }) => names.get(activity) ?? activity),
  };
}
