import { printable, quote } from "../../model/text.ts";
import { type Place, placeText } from "../draft.ts";
import type { PlanTask } from "./plan.ts";

const MOST_NAMED = 5;

export const UNREAD_COLUMNS = "these columns are not read; --columns can give them a meaning";

type Named = Pick<PlanTask, "at" | "id" | "name" | "project">;

/** Gathers what is rounded, assumed or not honoured: one warning for each file and cause, which names the cases. */
export class Notes {
  private readonly notes = new Map<string, { at: Place; text: string; subjects: Set<string> }>();

  add(at: Place, text: string, subject?: string): void {
    const key = JSON.stringify([at.file, at.sheet, text]);
    const note = this.notes.get(key) ?? { at, text, subjects: new Set() };
    this.notes.set(key, note);
    if (subject !== undefined) note.subjects.add(subject);
  }

  task(task: Named, text: string): void {
    this.add(task.at, text, describeTask(task));
  }

  warnings(everyName = false): string[] {
    return [...this.notes.values()].map(({ at, text, subjects }) => {
      const named = [...subjects].slice(0, everyName ? Infinity : MOST_NAMED);
      const more = subjects.size > named.length ? ` and ${subjects.size - named.length} more` : "";
      return `${at.file}: ${placeText(at)}: ${text}${named.length > 0 ? `: ${named.join(", ")}${more}` : ""}`;
    });
  }
}

export function describeTask({ id, name, project }: Omit<Named, "at">): string {
  const where = printable(project === undefined ? id : `${project}, ${id}`);
  return name === undefined || (name === id && project === undefined) ? `"${where}"` : `${quote(name)} (${where})`;
}
