// Project would pull the work of a plan that is scheduled from its finish back to that date. So such a plan is returned
// as one that is scheduled from its start, and the markers note the planner's finish date.
import { isoText } from "../../../model/time/calendar/dates.ts";
import type { XmlEditor } from "../../text/xml-editor.ts";
import { isPlannedBack } from "../read/fields.ts";
import { momentOf } from "./fields.ts";
import { noteInMarkers } from "./markers.ts";

export const FINISH_NOTE = "ScheduledFromFinish";

/** The planner's finish date, which may be empty. Undefined for a plan that is scheduled from its start. */
export function plannedFinishOf({ root }: XmlEditor): string | undefined {
  if (!isPlannedBack(root)) return noteInMarkers(root, FINISH_NOTE);
  const finish = momentOf(root.value("FinishDate"));
  return finish === undefined ? "" : isoText(finish);
}

export function setDirection(editor: XmlEditor, from: "start" | "finish", finishDate: string): void {
  const { root } = editor;
  const [flag, finish] = [root.child("ScheduleFromStart"), root.child("FinishDate")];
  if (flag && isPlannedBack(root) !== (from === "finish")) editor.setText(flag, from === "start" ? "1" : "0");
  if (finish && momentOf(finish.text) !== momentOf(finishDate)) editor.setText(finish, finishDate);
}
