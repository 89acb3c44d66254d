// A file's assignments by task, with the working time that the file itself gives them.
import { groupBy } from "../../../base/collections.ts";
import { ELAPSED, WorkClock } from "../../../model/time/calendar/work-clock.ts";
import { tidyShifts } from "../../../model/time/calendar/working-time.ts";
import { Notes } from "../../import/dated/notes.ts";
import type { XmlNode } from "../../text/xml.ts";
import { Calendars } from "../read/calendars.ts";
import { flagIn, isElapsed, numberIn } from "../read/fields.ts";

export class AssignedWork {
  private readonly calendars: Calendars;
  private readonly byTask: ReadonlyMap<string, readonly XmlNode[]>;
  private readonly resources: ReadonlyMap<string, XmlNode>;

  constructor(root: XmlNode) {
    this.calendars = new Calendars(root, new Notes());
    this.byTask = groupBy(root.all("Assignments", "Assignment"), (each) => each.value("TaskUID"));
    this.resources = new Map(root.all("Resources", "Resource").map((each) => [each.value("UID"), each]));
  }

  of(task: XmlNode): readonly XmlNode[] {
    return this.byTask.get(task.value("UID")) ?? [];
  }

  clockOf(task: XmlNode, assignment?: XmlNode): WorkClock {
    if (isElapsed(numberIn(task, "durationformat"))) return ELAPSED;
    const resource = assignment && this.resources.get(assignment.value("ResourceUID"));
    const own = this.calendars.get(numberIn(task, "calendaruid"));
    const isHeeded = resource !== undefined && !(own && flagIn(task, "ignoreresourcecalendar"));
    const theirs = isHeeded ? this.calendars.get(numberIn(resource, "calendaruid")) : undefined;
    const calendars = [own ?? [], theirs ?? []].flat();
    return WorkClock.common((calendars.length > 0 ? calendars : [this.calendars.main]).map(WorkClock.of));
  }

  /** It runs while any of the task's assignments may work. Gaps are measured in it, whoever reads the file. */
  anyClockOf(task: XmlNode): WorkClock {
    const clocks = this.of(task).map((each) => this.clockOf(task, each));
    if (clocks.length <= 1) return clocks[0] ?? this.clockOf(task);
    return new WorkClock((day) => tidyShifts(clocks.flatMap((clock) => clock.shiftsOn(day))));
  }
}
