// In an XER file, the markers are the values of a user-defined field of the activities.

import type { Moment } from "../../../model/time/calendar/dates.ts";
import type { Notes } from "../../import/dated/notes.ts";
import type { PlanFile, PlanTask } from "../../import/dated/plan.ts";
import { parseIsoMoment } from "../../import/dated/spans/moments.ts";
import { isMarker, MARKER_TITLE, type MarkerNotes, parseMarker, undoMarked } from "../../returned/marker.ts";
import type { TextFile } from "../../text/text-file.ts";
import { readXer } from "../read/reader.ts";
import { XerEditor, type XerRecord } from "./editor.ts";
import { PausedCalendars } from "./paused-calendars.ts";

const TYPE_FIELDS = ["udf_type_id", "table_name", "udf_type_name", "udf_type_label", "logical_data_type", "super_flag"];
const VALUE_FIELDS = ["udf_type_id", "fk_id", "proj_id", "udf_date", "udf_number", "udf_text", "udf_code_id"];

export class XerMarkers {
  /** By the `task_id`. */
  private readonly values: Map<string, XerRecord>;
  private typeId: string | undefined;

  constructor(private readonly editor: XerEditor) {
    const types = editor.rows("UDFTYPE").filter((row) => row.get("table_name") === "TASK");
    const typeIds = new Set(types.map((row) => row.get("udf_type_id")));
    const values = editor.rows("UDFVALUE").filter((row) => typeIds.has(row.get("udf_type_id")));
    // The planner may have renamed the field.
    this.typeId = (
      values.find((row) => isMarker(row.get("udf_text"))) ??
      types.find((row) => row.get("udf_type_label") === MARKER_TITLE)
    )?.get("udf_type_id");
    const own = values.filter((row) => row.get("udf_type_id") === this.typeId || isMarker(row.get("udf_text")));
    this.values = new Map(own.map((row) => [row.get("fk_id"), row]));
  }

  /** Undoes what the task's marker records, and tells whether that was anything. */
  undo(task: XerRecord, file: string): boolean {
    const value = this.values.get(task.get("task_id"));
    if (value === undefined || !isMarker(value.get("udf_text"))) return false;
    return undoMarked(task, value.get("udf_text"), { file, line: value.line });
  }

  notesOf(task: XerRecord, file: string): MarkerNotes {
    const value = this.values.get(task.get("task_id"));
    if (value === undefined || !isMarker(value.get("udf_text"))) return {};
    return parseMarker(value.get("udf_text"), { file, line: value.line }).notes;
  }

  /** An empty marker removes the task's. */
  set(task: XerRecord, marker: string): void {
    const value = this.values.get(task.get("task_id"));
    if (marker === "") {
      if (value !== undefined && isMarker(value.get("udf_text"))) value.remove();
    } else if (value !== undefined) value.set("udf_text", marker);
    else {
      this.typeId ??= this.addType();
      const row = { udf_type_id: this.typeId, fk_id: task.get("task_id"), proj_id: task.get("proj_id") };
      this.editor.requireTable("UDFVALUE", VALUE_FIELDS).addRow({ ...row, udf_text: marker });
    }
  }

  private addType(): string {
    const taken = this.editor.rows("UDFTYPE").map((row) => Number(row.get("udf_type_id")) || 0);
    const id = String(taken.reduce((a, b) => Math.max(a, b), 0) + 1);
    this.editor.requireTable("UDFTYPE", TYPE_FIELDS, "PROJECT").addRow({
      udf_type_id: id,
      table_name: "TASK",
      udf_type_name: `user_field_${id}`,
      udf_type_label: MARKER_TITLE,
      logical_data_type: "FT_TEXT",
      super_flag: "N",
    });
    return id;
  }
}

/** Progress had reached a pause when the task was last returned, and it has not gone on yet. Ask before `undo`. */
export function isStillPaused(task: XerRecord, { Paused }: MarkerNotes, dataDate: Moment = -Infinity): boolean {
  return Paused !== undefined && (parseIsoMoment(task.get("resume_date")) ?? -Infinity) > dataDate;
}

/** Reads the file with the planner's own constraints in place of Entente's. Every row stays on its line. */
export function readUnmarkedXer(file: TextFile, notes: Notes): PlanFile {
  const editor = new XerEditor(file.text);
  const markers = new XerMarkers(editor);
  const calendars = new PausedCalendars(editor, file.path);
  const dataDates = new Map(
    editor.rows("PROJECT").map((row) => [row.get("proj_id"), parseIsoMoment(row.get("last_recalc_date"))]),
  );
  const old = new Map(
    editor.rows("TASK").map((task) => {
      const noted = markers.notesOf(task, file.path);
      const isPaused = isStillPaused(task, noted, dataDates.get(task.get("proj_id")));
      markers.undo(task, file.path);
      return [
        `${task.get("proj_id")}/${task.get("task_id")}`,
        { isPaused, people: noted.People?.split(" + "), pauses: calendars.undo(task) },
      ];
    }),
  );
  const withPauses = (task: PlanTask): PlanTask => {
    const [{ isPaused, people, pauses } = {}, { progress }] = [old.get(task.key ?? ""), task];
    return {
      ...task,
      pauses,
      people: progress && people,
      progress: progress && isPaused ? { ...progress, isSuspended: true } : progress,
    };
  };
  const plan = readXer({ ...file, text: editor.toString() }, notes);
  return { ...plan, projects: plan.projects.map((each) => ({ ...each, tasks: each.tasks.map(withPauses) })) };
}
