// The first view: the files, what was understood of them, and the planner's corrections.
import { counted } from "../../../../base/text.ts";
import { type Child, el, section } from "../../../components/dom.ts";
import type { PlannerChoices, PlannerState, Reading } from "../../state.ts";
import { correct } from "../actions.ts";
import { disclosure } from "../redraw.ts";
import { placeholder, sentence } from "../shell.ts";
import { withControls } from "../wording.ts";
import { columnTables } from "./column-tables.ts";
import { inputField, withCaption } from "./fields.ts";
import { fileList, welcome } from "./file-list.ts";
import { projectTable } from "./project-table.ts";
import { questionList } from "./questions.ts";
import { resourceTable } from "./resource-table.ts";
import { settingsPanel } from "./settings-panel.ts";

export function plansView(state: PlannerState, choices: PlannerChoices): Child[] {
  const { reading, settings } = state;
  const { files } = reading;
  if (files.length === 0) return [welcome()];
  const side = el("div", { class: "stack side" }, fileList(files), settingsPanel(state, choices));
  const main = [...understoodOf(state), warningsOf(reading), columnTables(files, settings, choices.meanings)];
  return [el("div", { class: "workbench" }, side, el("div", { class: "stack" }, ...main))];
}

function understoodOf({ reading, settings }: PlannerState): Child[] {
  const { portfolio, problem } = reading;
  if (portfolio) return [verdictOf(reading), projectTable(portfolio, settings), resourceTable(portfolio, settings)];
  if (problem) return [problem.questions ? questionList(problem.questions) : problemOf(problem)];
  return [placeholder("No project yet", "Add a plan with tasks, or mend the file that is left out.")];
}

function verdictOf({ files, portfolio, warnings }: Reading): Child {
  const { projects = [], resources = [] } = portfolio ?? {};
  const tasks = projects.reduce((sum, project) => sum + project.tasks, 0);
  const overloaded = resources.filter(({ overload }) => overload).length;
  const leftOut = files.filter(({ error }) => error).length;
  const doubts = warnings.length + files.reduce((sum, file) => sum + file.warnings.length, 0);
  return el(
    "p",
    { class: "verdict" },
    el("strong", {}, `${counted(projects.length, "project")} with ${counted(tasks, "task")}. `),
    overloaded === 0
      ? "As planned, no resource is overloaded. "
      : `As planned, ${counted(overloaded, "resource is", "resources are")} overloaded. `,
    leftOut > 0 && el("b", { class: "alarm" }, `${counted(leftOut, "file is", "files are")} left out. `),
    doubts > 0 && el("a", { href: "#warnings" }, `${counted(doubts, "warning")} to check`),
  );
}

function problemOf({ message, resource }: NonNullable<Reading["problem"]>): HTMLElement {
  const explanation = el("p", {}, sentence(withControls(message)));
  const box = (title: string, ...more: Child[]) =>
    el("section", { class: "problem" }, el("h2", {}, title), explanation, ...more);
  if (resource === undefined) return box("The files cannot be read together");
  const field = { label: `Capacity of ${resource}`, key: `conflict ${resource}` };
  const input = inputField("number", field, undefined, (capacity) =>
    correct({ of: "resource", id: resource, values: { capacity } }),
  );
  return box(`How much ${resource} is there?`, withCaption(input, "For all projects together. Enter goes on."));
}

function warningsOf({ files, warnings }: Reading): Child {
  const listOf = (kind: "warnings" | "notes") =>
    files.flatMap((file) =>
      file[kind].map((text) => el("li", {}, el("strong", {}, file.name), `, ${withControls(text)}`)),
    );
  const [doubts, notes] = [
    [...warnings.map((text) => el("li", {}, sentence(text))), ...listOf("warnings")],
    listOf("notes"),
  ];
  if (doubts.length + notes.length === 0) return undefined;
  return section(
    "warnings",
    "Warnings",
    doubts.length > 0 ? "What was assumed, rounded or left out." : "There are none.",
    doubts.length > 0 && el("ul", { class: "remarks" }, ...doubts),
    notes.length > 0 &&
      disclosure("notes", counted(notes.length, "routine note"), () =>
        el("ul", { class: "remarks routine" }, ...notes),
      ),
  );
}
