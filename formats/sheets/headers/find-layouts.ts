import { Notes } from "../../import/dated/notes.ts";
import { readFile } from "../../import/read-file.ts";
import type { PlanOptions } from "../../import/read-options.ts";
import type { TaskListLayout } from "./layout.ts";

/** Reads a file, and returns the layout of each task list that was used. Other formats have none. */
export function findLayouts(path: string, options: PlanOptions): TaskListLayout[] {
  const layouts: TaskListLayout[] = [];
  readFile(path, { ...options, onLayout: (layout) => layouts.push(layout) }, new Notes());
  return layouts;
}
