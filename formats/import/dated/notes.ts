// What reading a planner's file has assumed, rounded or left out, sorted by how much it matters.

import { cached } from "../../../base/collections.ts";
import { printable, quote } from "../../../base/text.ts";
import { fail, messageAt, type Place } from "../draft.ts";
import type { ReadOptions } from "../read-options.ts";
import type { PlanTask } from "./plan.ts";

const MOST_NAMED = 5;

export const TASK_CYCLE = "these tasks form a cycle";

/** A task, as messages know it. */
export type Named = Pick<PlanTask, "at" | "id" | "name" | "project">;

/** Messages of one kind. Equal texts about one file or sheet become one message, which lists their subjects. */
class NoteList {
  private readonly notes = new Map<string, { at: Place; text: string; subjects: Set<string> }>();

  add(at: Place, text: string, subject?: string): void {
    const key = JSON.stringify([at.file, at.sheet, text]);
    const note = cached(this.notes, key, () => ({ at, text, subjects: new Set<string>() }));
    if (subject !== undefined) note.subjects.add(subject);
  }

  task(task: Named, text: string): void {
    this.add(task.at, text, describeTask(task));
  }

  messages(everyName = false): string[] {
    return [...this.notes.values()].map(({ at, text, subjects }) => {
      const named = [...subjects].slice(0, everyName ? Infinity : MOST_NAMED);
      const more = subjects.size > named.length ? ` and ${subjects.size - named.length} more` : "";
      return messageAt(at, named.length > 0 ? `${text}: ${named.join(", ")}${more}` : text);
    });
  }
}

/**
 * There are three kinds of message. Each says what was assumed and what that changes; it does not state a rule.
 *
 * - `notes.movesDates.add(...)`: a warning that the dates will differ from the file's. These are printed first.
 * - `notes.add(...)`: a warning about a guess, or about something left out, which the planner should check.
 * - `notes.routine.add(...)`: what happens to any correct file of this kind. Only `inspect` lists these.
 */
export class Notes extends NoteList {
  readonly movesDates = new NoteList();
  readonly routine = new NoteList();
  /** The headers that `--columns` names, each with the first task list, unless one of the lists has it. */
  readonly missingColumns = new Map<string, Place | undefined>();

  report({ everyName, onWarning, onNotes }: ReadOptions): void {
    for (const [title, at] of this.missingColumns)
      if (at) this.add(at, "--columns names a column that no task list has, which changes nothing", quote(title));
    const routine = this.routine.messages(everyName);
    const warnings = [...this.movesDates.messages(everyName), ...this.messages(everyName), ...(onNotes ? [] : routine)];
    for (const warning of warnings) onWarning?.(warning);
    if (routine.length > 0) onNotes?.(routine);
  }
}

export function describeTask({ id, name, project }: Omit<Named, "at">): string {
  const where = printable(project === undefined ? id : `${project}, ${id}`);
  return name === undefined || (name === id && project === undefined) ? `"${where}"` : `${quote(name)} (${where})`;
}

/** `cause` goes on from the task's name. */
export function failTask(task: Named, cause: string): never {
  return fail(task.at, `${describeTask(task)} ${cause}`);
}
