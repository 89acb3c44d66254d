// Reads MS Project XML with the planner's own constraints in place of Entente's.

import type { Notes } from "../../import/dated/notes.ts";
import type { PlanFile, PlanProject, PlanTask } from "../../import/dated/plan.ts";
import type { MarkerNotes } from "../../returned/marker.ts";
import type { TextFile } from "../../text/text-file.ts";
import { XmlEditor } from "../../text/xml-editor.ts";
import { calendarOfTypedDates } from "../read/manual.ts";
import { readMspdi } from "../read/reader.ts";
import { AssignedWork } from "./assigned-work.ts";
import { MUST_START_ON } from "./constraints.ts";
import { momentOf, TaskFields, tasksOf } from "./fields.ts";
import { MspdiMarkers } from "./markers.ts";
import { undoSplit } from "./old-split.ts";
import { plannedFinishOf, setDirection } from "./planned-back.ts";

type Correction = (task: PlanTask, project: PlanProject) => PlanTask;

export function readUnmarkedMspdi(file: TextFile, notes: Notes): PlanFile {
  const editor = new XmlEditor(file);
  const markers = new MspdiMarkers(editor);
  const corrections = new Map<string, Correction>();
  const assigned = new AssignedWork(editor.root);
  for (const [id, element] of tasksOf(editor.root).byId) {
    const fields = new TaskFields(editor, element);
    const noted = markers.notesOf(fields);
    if (!markers.undo(fields) && (noted.Pauses ?? noted.Interruptible ?? noted.People) === undefined) continue;
    const correction = correctionFor(fields);
    corrections.set(id, (task, project) => withNotes(correction(task, project), project, fields, noted, assigned));
    // The task's assignments and gaps lie at its negotiated dates, and are measured from its start.
    for (const end of ["Start", "Finish"]) fields.set(end, element.value(end));
    fields.commit({ keepsLines: true });
  }
  const plannedFinish = plannedFinishOf(editor);
  if (plannedFinish !== undefined) setDirection(editor, "finish", plannedFinish);
  const plan = readMspdi({ ...file, text: editor.toString() }, notes);
  const corrected = (project: PlanProject) =>
    project.tasks.map((task) => corrections.get(task.id)?.(task, project) ?? task);
  return { ...plan, projects: plan.projects.map((each) => ({ ...each, tasks: corrected(each) })) };
}

/** Puts right what the reader concludes from the task's stored dates, which are the negotiated ones. */
function correctionFor(undone: TaskFields): Correction {
  const { element } = undone;
  const typedStart = momentOf(undone.get("Start"));
  const resume = momentOf(element.value("Resume"));
  // Entente fixes a date only where the planner's own overruled a link.
  const overruledLink =
    element.value("ConstraintType") === MUST_START_ON &&
    undone.get("ConstraintDate") !== element.value("ConstraintDate");
  const typed = { start: typedStart, finish: momentOf(undone.get("Finish")) };
  const wasTyped = typed.finish !== momentOf(element.value("Finish"));
  /** A manual task may work on the days off that its planner typed. */
  const typedTimeOf = (task: PlanTask, { calendar: main }: PlanProject): Partial<PlanTask> => {
    const usual = task.calendar ?? main;
    const calendar =
      wasTyped && usual && !task.progress ? calendarOfTypedDates(usual, typed, task.duration) : undefined;
    return calendar ? { calendar, resourceCalendars: "ignored" } : {};
  };
  return (task, project) => ({
    ...task,
    ...typedTimeOf(task, project),
    stored: { ...task.stored, resume },
    constraints: task.constraints.flatMap((each, index) => {
      if (each.kind === "typed") return typedStart === undefined ? [] : { ...each, moment: typedStart };
      return overruledLink && index === 0 ? { ...each, overridesLinks: "planned" as const } : each;
    }),
  });
}

/** The pauses of a negotiation are not the planner's splits, and begun work keeps its people. */
function withNotes(
  task: PlanTask,
  project: PlanProject,
  fields: TaskFields,
  noted: MarkerNotes,
  assigned: AssignedWork,
): PlanTask {
  const [{ progress }, { element }] = [task, fields];
  const { pauses, isPaused } = undoSplit(
    fields,
    noted,
    assigned.of(element),
    assigned.anyClockOf(element),
    project.statusDate,
  );
  const resume = progress?.resume && momentOf(fields.get("Resume"));
  return {
    ...task,
    pauses,
    people: progress && noted.People?.split(" + "),
    interruptible: noted.Interruptible === undefined ? undefined : true,
    progress: progress && isPaused ? { ...progress, resume, isSuspended: true } : progress,
  };
}
