import { expect, test } from "vitest";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { matchTasks, planChangesOf } from "../../model/plan/plan-changes.ts";
import { fileWith } from "../support/files.ts";

const HEADER = "ID,Task,Duration,Start,Predecessors,Resources,% Complete\n";

function changesOf(before: string, after: string) {
  const [was, is] = [before, after].map((rows) => readPortfolio([fileWith(HEADER + rows, "flats.csv")]));
  return planChangesOf(was!.projects[0]!, is!.projects[0]!, is!.calendar);
}

test("an inserted row is one added task, although the ids below it change", () => {
  const changes = changesOf(
    "1,Dig,2d,2027-03-01,,Digger,\n2,Pour,3d,,1,Crew,\n3,Lift,4d,,2,Crane,\n",
    "1,Survey,1d,2027-03-01,,,\n2,Dig,2d,2027-03-01,,Digger,\n3,Pour,3d,,2,Crew,\n4,Lift,4d,,3,Crane,\n",
  );
  expect(changes).toEqual({ added: [{ id: "1", name: "Survey" }], removed: [], progress: [], changed: [] });
});

test("it lists progress, removed tasks, and what is new about open tasks", () => {
  const changes = changesOf(
    "1,Dig,2d,2027-03-01,,Digger,\n2,Pour,3d,,1,Crew,\n3,Lift,4d,,2,Crane,\n4,Paint,1d,,3,,\n",
    "1,Dig,2d,2027-03-01,,Digger,100%\n2,Pour,5d,,1,Crew,\n3,Lift beams,4d,,1,Hoist,\n",
  );
  expect(changes).toEqual({
    added: [],
    removed: [{ id: "4", name: "Paint" }],
    progress: [{ id: "1", name: "Dig", from: 0, to: 1 }],
    changed: [
      { id: "2", name: "Pour", what: ["takes 5 days, was 3 days"] },
      {
        id: "3",
        name: "Lift beams",
        what: ["was called Lift", "needs Hoist, was Crane", "waits for nothing, was Pour"],
      },
    ],
  });
});

test("tasks of one name are paired in order, also if one of them now has another's id", () => {
  const tasks = (...names: string[]) => names.map((name, index) => ({ id: String(index + 1), name }));
  const matches = matchTasks(tasks("Pour", "Pour", "Strike"), tasks("Survey", "Pour", "Pour", "Strike"));
  expect([...matches].map(([task, was]) => `${was.id}>${task.id}`).sort()).toEqual(["1>2", "2>3", "3>4"]);
});
