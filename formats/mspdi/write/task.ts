// One row of an exported project as a task of MS Project XML. Elements stand in the order of the format's schema.
import { minutesIn } from "../../../model/time/calendar/calendar.ts";
import { DAY_MINUTES, isoText, type Moment } from "../../../model/time/calendar/dates.ts";
import { WorkClock } from "../../../model/time/calendar/work-clock.ts";
import { ordinaryHoursOf } from "../../../model/time/calendar/working-time.ts";
import { type ExactWork, periodOfNeed } from "../../export/exact-work.ts";
import { namesNoteOf, unitsOf } from "../../export/names.ts";
import type { OutlineRow } from "../../export/outline.ts";
import { formatMarker, MARKER_TITLE } from "../../returned/marker.ts";
import { pausesNoteOf } from "../../returned/pauses-note.ts";
import { ID_FIELD, LINK_TYPES } from "../read/fields.ts";
import { type MspdiCalendars, PROJECT_CALENDAR } from "./calendars.ts";
import { durationOf, FIXED_DURATION, FIXED_UNITS } from "./split.ts";
import type { Element } from "./xml.ts";

/** Values of `DurationFormat` and `LagFormat`. */
const [IN_HOURS, IN_ELAPSED_HOURS, IN_DAYS, IN_ELAPSED_DAYS] = [5, 6, 7, 8];
const [AS_SOON_AS_POSSIBLE, MUST_START_ON, START_NO_EARLIER_THAN] = [0, 2, 4];

export const MARKER_FIELD = { FieldID: "188744015", FieldName: "Text29", Alias: MARKER_TITLE };

export interface TaskContext {
  /** By the ids of the rows, without the project's own. */
  readonly uids: ReadonlyMap<string, number>;
  readonly calendars: MspdiCalendars;
  /** Of the whole project. */
  readonly due?: Moment;
}

export const dateOf = (moment: Moment | undefined) => (moment === undefined ? undefined : isoText(moment));

/** `work` is undefined for a summary. The row at position 0 is the project. */
export function taskOf(row: OutlineRow, work: ExactWork | undefined, position: number, context: TaskContext): Element {
  const { id, name, code, dating, needs } = row;
  const { uids, calendars } = context;
  const { usual } = calendars;
  const formatOf = (minutes: number, isElapsed: boolean) => {
    if (isElapsed) return minutes % DAY_MINUTES === 0 ? IN_ELAPSED_DAYS : IN_ELAPSED_HOURS;
    return minutes % minutesIn(ordinaryHoursOf(usual)) === 0 ? IN_DAYS : IN_HOURS;
  };
  const usualClock = WorkClock.of(usual);
  const minutes = work?.minutes ?? usualClock.between(dating.start, dating.finish);
  const { remaining = minutes, done, actualStart, actualFinish, resume, clock = usualClock, links = [] } = work ?? {};
  const [uid, calendar] = [position === 0 ? 0 : uids.get(id), calendars.uidOf(work?.calendars)];
  const effort =
    work && needs.reduce((sum, need) => sum + need.units * periodOfNeed(row, work, need.during).minutes, 0);
  // The links never ask for a later start, so this holds the negotiated one, and still lets a planner push work on.
  const constraint = work?.isPinned ? MUST_START_ON : START_NO_EARLIER_THAN;
  const isHeld = work !== undefined && done === undefined;
  const { pauses = [] } = work ?? {};
  const isSplit = pauses.length > 0;
  const marker = formatMarker([], {
    Interruptible: row.work?.activity.interruptible ? "yes" : undefined,
    Pauses: isSplit ? pausesNoteOf(pauses, pauses, clock) : undefined,
    Units: row.work && namesNoteOf(unitsOf(row.work.scheduled)),
  });
  return {
    UID: uid,
    ID: position,
    Name: name ?? (position === 0 ? undefined : id),
    Type: isSplit ? FIXED_UNITS : FIXED_DURATION,
    IsNull: 0,
    WBS: code.join(".") || "0",
    OutlineNumber: code.join(".") || "0",
    OutlineLevel: code.length,
    Priority: row.work?.activity.priority,
    Start: isoText(dating.start),
    Finish: isoText(dating.finish),
    Duration: durationOf(minutes),
    DurationFormat: formatOf(minutes, work?.isElapsed ?? false),
    Work: effort === undefined ? undefined : durationOf(effort),
    Stop: dateOf(resume === undefined ? undefined : clock.add(dating.start, minutes - remaining)),
    Resume: dateOf(resume),
    EffortDriven: 0,
    Estimated: 0,
    Milestone: Number(work !== undefined && minutes === 0),
    Summary: Number(work === undefined),
    PercentComplete: done === undefined ? undefined : done < 1 ? Math.min(99, Math.round(done * 100)) : 100,
    ActualStart: dateOf(actualStart),
    ActualFinish: dateOf(actualFinish),
    ActualDuration: durationOf(minutes - remaining),
    RemainingDuration: durationOf(remaining),
    ConstraintType: isHeld ? constraint : AS_SOON_AS_POSSIBLE,
    CalendarUID: calendar === PROJECT_CALENDAR ? -1 : calendar,
    ConstraintDate: isHeld ? isoText(dating.start) : undefined,
    Deadline: dateOf(position === 0 ? context.due : work?.due),
    // The task's calendar has those of its resources in it, and Project would give them the project's.
    IgnoreResourceCalendar: calendar === PROJECT_CALENDAR ? undefined : 1,
    PredecessorLink: links.map(({ predecessor, type, minutes, isElapsed }) => ({
      PredecessorUID: uids.get(predecessor),
      Type: LINK_TYPES.indexOf(type),
      CrossProject: 0,
      LinkLag: Math.round(minutes * 10),
      LagFormat: formatOf(minutes, isElapsed),
    })),
    ExtendedAttribute: [
      ...(marker === "" ? [] : [{ FieldID: MARKER_FIELD.FieldID, Value: marker }]),
      ...(position > 0 && String(uid) === id ? [] : [{ FieldID: ID_FIELD.id, Value: id }]),
    ],
  };
}
