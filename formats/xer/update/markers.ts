// In an XER file, the markers are the values of a user-defined field of the activities.
import type { Notes } from "../../import/dated/notes.ts";
import type { PlanFile } from "../../import/dated/plan.ts";
import { isMarker, MARKER_TITLE, undoMarked } from "../../returned/marker.ts";
import type { TextFile } from "../../text/text-file.ts";
import { readXer } from "../read/reader.ts";
import { XerEditor, type XerRecord } from "./editor.ts";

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

/** Reads the file with the planner's own constraints in place of Entente's. Every row stays on its line. */
export function readUnmarkedXer(file: TextFile, notes: Notes): PlanFile {
  const editor = new XerEditor(file.text);
  const markers = new XerMarkers(editor);
  for (const task of editor.rows("TASK")) markers.undo(task, file.path);
  return readXer({ ...file, text: editor.toString() }, notes);
}
