import { counted } from "../../../../base/text.ts";
import type { RunSettings } from "../../../../formats/settings/schema.ts";
import { DEFAULT_WEIGHT } from "../../../../model/plan/terms.ts";
import { el, footnote, section, table } from "../../../components/dom.ts";
import { fetched } from "../../../components/server-link.ts";
import type { PortfolioView, ProjectView, TaskView } from "../../state.ts";
import { correct } from "../actions.ts";
import { disclosure } from "../redraw.ts";
import { readableDates, timeText } from "../wording.ts";
import { inputField } from "./fields.ts";

const MOST_TASKS_SHOWN = 2000;

const timeCell = (time: string) => el("span", { class: "time" }, timeText(time));

export function projectTable({ projects, calendar, calendarText }: PortfolioView, settings: RunSettings): HTMLElement {
  const timeType = calendar?.start === undefined ? "number" : "date";
  const row = (project: ProjectView) => {
    const { id, name, tasks, start, finish } = project;
    const own = settings.projects.find((each) => each.id === id);
    // Under agreed priorities the file's own figures do not count, so they are not shown.
    const shown = settings.negotiation.agreedPriorities
      ? { ...project, weight: own?.weight ?? DEFAULT_WEIGHT, due: own?.due }
      : project;
    const field = (term: "weight" | "due" | "deadline", label: string) =>
      inputField(
        term === "weight" ? "number" : timeType,
        { label: `${label} of ${name}`, key: `${term} ${id}`, isChanged: own?.[term] !== undefined },
        typeof own?.[term] === "string" ? own[term].slice(0, 10) : shown[term],
        (value) => correct({ of: "project", id, values: { [term]: value } }),
      );
    return [
      el("strong", {}, name),
      tasks,
      timeCell(start),
      timeCell(finish),
      field("weight", "Priority"),
      field("due", "Due date"),
      field("deadline", "Deadline"),
    ];
  };
  const tasksOf = ({ id, name, tasks }: ProjectView) =>
    disclosure(`tasks of ${id}`, `${name}: ${counted(tasks, "task")}`, () => taskTable(id), projects.length === 1);
  return section(
    "projects",
    "Projects",
    "Dates with unlimited resources. At priority 3, a day past the due date counts three times. A deadline is never missed.",
    table(["Project", "Tasks#", "Start", "Finish", "Priority", "Due date", "Deadline"], projects.map(row)),
    calendarText &&
      footnote(readableDates(calendarText).replace("A slot is", "Shared resources are booked in slots of")),
    disclosure("tasks", "Tasks", () => el("div", { class: "nested" }, ...projects.map(tasksOf))),
  );
}

function taskTable(project: string): HTMLElement {
  const row = ({ id, name, start, finish, after, needs }: TaskView) => [
    id,
    name,
    ...[start, finish].map(timeCell),
    after,
    needs,
  ];
  return fetched("tasks", "tasks", { project }, (tasks: TaskView[]) => [
    table(["ID", "Task", "Start", "Finish", "After", "Needs"], tasks.slice(0, MOST_TASKS_SHOWN).map(row)),
    tasks.length > MOST_TASKS_SHOWN && footnote(`And ${tasks.length - MOST_TASKS_SHOWN} more.`),
  ]);
}
