import { expect, test } from "vitest";
import { Notes } from "../../formats/import/dated/notes.ts";

function notesOfEachKind() {
  const notes = new Notes();
  const at = { file: "a.csv", line: 2 };
  notes.routine.add(at, "routine");
  for (const name of "abcdefg") notes.add(at, "assumed", name);
  notes.movesDates.add(at, "moved");
  return notes;
}

test("warnings that move dates come first, and routine notes are reported apart", () => {
  const [warnings, routine]: string[][] = [[], []];
  notesOfEachKind().report({ onWarning: (text) => warnings!.push(text), onNotes: (all) => routine!.push(...all) });
  expect(warnings).toEqual(["a.csv: line 2: moved", "a.csv: line 2: assumed: a, b, c, d, e and 2 more"]);
  expect(routine).toEqual(["a.csv: line 2: routine"]);
});

test("a caller with only onWarning receives every message, as its only argument", () => {
  const calls: unknown[][] = [];
  notesOfEachKind().report({ everyName: true, onWarning: (...values) => calls.push(values) });
  expect(calls).toEqual([
    ["a.csv: line 2: moved"],
    ["a.csv: line 2: assumed: a, b, c, d, e, f, g"],
    ["a.csv: line 2: routine"],
  ]);
});
