// The list that goes beside a returned file: what has moved, from when to when, and why.
import { minuteText } from "../../model/time/calendar/dates.ts";
import { describeTask } from "../import/dated/notes.ts";
import { csvLine } from "../text/csv.ts";
import type { Move } from "./task-update.ts";

const HEADER = ["Project", "Task", "Name", "Old start", "Old finish", "New start", "New finish", "Why it moved"];

/** Such a list is no plan, though `solve out/original/*` names it. A spreadsheet program may have saved it again. */
export function isChangeList(text: string): boolean {
  return (
    text
      .slice(0, 200)
      .replaceAll('"', "")
      .split("\n")[0]
      ?.split(/[,;\t]/)
      .join() === HEADER.join()
  );
}

export function formatChanges(moves: readonly Move[]): string {
  const keyOf = (project: string, id: string | undefined) => JSON.stringify([project, id]);
  const moved = new Map(moves.map(({ task }) => [keyOf(task.project, task.id), task]));
  const reasonOf = ({ task, from, wasMarked }: Move) => {
    const driver = moved.get(keyOf(task.project, task.driver));
    if (task.wait ?? task.whyPaused) return [task.wait, task.whyPaused].filter(Boolean).join(", and ");
    if (driver !== undefined) return `follows ${describeTask({ id: driver.id, name: driver.name })}`;
    if (wasMarked && task.finish < from.finish) return "no longer has to wait";
    return "its links, constraints and calendar give other dates than the file had";
  };
  const follows = ({ task }: Move) => !task.whyPaused && task.wait === undefined;
  const rows = moves
    .filter(({ task }) => task.kind !== "summary")
    // The causes come first, and then what follows from them.
    .toSorted((a, b) => Number(follows(a)) - Number(follows(b)))
    .map((move) => {
      const { task, from } = move;
      const dates = [from.start, from.finish, task.start, task.finish].map(minuteText);
      return [task.project, task.id, task.name, ...dates, reasonOf(move)];
    });
  // Excel needs the byte-order mark to take the file for UTF-8.
  return `\ufeff${[HEADER, ...rows].map(csvLine).join("")}`;
}
