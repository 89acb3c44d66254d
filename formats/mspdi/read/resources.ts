import { cached } from "../../../base/collections.ts";
import { quote } from "../../../base/text.ts";
import { ELAPSED, WorkClock } from "../../../model/time/calendar/work-clock.ts";
import type { Notes } from "../../import/dated/notes.ts";
import {
  type Assignment,
  keyOf,
  type PlanCalendar,
  type PlanResource,
  type PlanTask,
  scaleSpan,
} from "../../import/dated/plan.ts";
import { minutesOf } from "../../import/dated/spans/spans.ts";
import { fail } from "../../import/draft.ts";
import type { XmlNode } from "../../text/xml.ts";
import { type AssignedTask, bookingOf } from "./assignment.ts";
import type { Calendars } from "./calendars.ts";
import { amountIn, flagIn, LOCAL_GROUP, momentIn, numberIn, textIn } from "./fields.ts";

const WORK = 1;

/** The work resources, and what a task has of them, by its UID. */
export function readResources(project: XmlNode, calendars: Calendars, notes: Notes) {
  // UID 0 stands for "unassigned", as does a negative one in an assignment.
  const nodes = project
    .all("resources", "resource")
    .filter((node) => numberIn(node, "uid") !== 0 && !flagIn(node, "isnull"));
  const isWork = (node: XmlNode) =>
    (numberIn(node, "type") ?? WORK) === WORK && !flagIn(node, "iscostresource") && !flagIn(node, "isbudget");
  const byUid = new Map(nodes.map((node) => [numberIn(node, "uid"), node]));
  const written = project.all("assignments", "assignment").filter((node) => (numberIn(node, "resourceuid") ?? 0) > 0);

  const limits = nodes.filter(isWork).map((node) => amountIn(node, "maxunits") ?? 1);
  const isFromProjectLibre = textIn(project, "saveversion") === undefined;
  const inHundredths =
    isFromProjectLibre &&
    limits.length > 0 &&
    limits.every((units) => units > 0 && units <= 0.1) &&
    written.some((node) => (amountIn(node, "units") ?? 1) > 0.1);
  if (inHundredths)
    notes.add(
      nodes[0]?.at ?? project.at,
      "maximum units like 0.01 count as 100%, which is how ProjectLibre saves that",
    );
  // ProjectLibre cannot level, and says so of every resource.
  const choosesLevelling = !isFromProjectLibre || nodes.some((node) => flagIn(node, "canlevel"));
  const resources = new Map(
    nodes.filter(isWork).map((node): [XmlNode, PlanResource] => {
      const isNotLevelled = choosesLevelling && flagIn(node, "canlevel") === false;
      return [node, { ...resourceOf(node, inHundredths ? 100 : 1, calendars), isNotLevelled }];
    }),
  );

  const assignments = new Map<number | undefined, { node: XmlNode; resource: PlanResource }[]>();
  for (const node of written) {
    const uid = numberIn(node, "resourceuid");
    const source = byUid.get(uid) ?? fail(node.at, `this assignment names the unknown resource ${uid}`);
    const resource = resources.get(source);
    if (resource === undefined) {
      notes.routine.add(
        source.at,
        "materials, costs and budgets limit no work, and are left out",
        quote(nameOf(source)),
      );
      continue;
    }
    cached(assignments, numberIn(node, "taskuid"), () => []).push({ node, resource });
  }
  const assignmentsOf = (uid: number, task: Timing): Assignment[] =>
    (assignments.get(uid) ?? []).map(({ node, resource }) => ({
      resource,
      ...bookingOf(node, assignedTaskOf(task, resource, calendars.main)),
    }));
  const counts = { resources: nodes.length, assignments: written.length };
  return { resources: [...resources.values()], assignmentsOf, counts };
}

type Timing = Pick<PlanTask, "duration" | "progress" | "calendar" | "resourceCalendars">;

function assignedTaskOf(task: Timing, { calendar: theirs }: PlanResource, main: PlanCalendar): AssignedTask {
  const { duration, progress, calendar: own, resourceCalendars } = task;
  const calendars = [own ?? [], (resourceCalendars !== "ignored" && theirs) || []].flat();
  const left = progress?.remaining ?? (duration && scaleSpan(duration, 1 - (progress?.share ?? 0)));
  return {
    clock: duration?.elapsed ? ELAPSED : WorkClock.common((calendars[0] ? calendars : [main]).map(WorkClock.of)),
    resume: progress?.resume,
    minutes: left && minutesOf(left, own ?? main),
  };
}

const nameOf = (node: XmlNode) => textIn(node, "name") ?? `Resource ${numberIn(node, "uid")}`;

function resourceOf(node: XmlNode, factor: number, calendars: Calendars): PlanResource {
  const units = (amountIn(node, "maxunits") ?? 1) * factor;
  const periodOf = (each: XmlNode, capacity: number) => ({
    from: momentIn(each, "availablefrom"),
    to: momentIn(each, "availableto"),
    capacity,
  });
  const listed = node
    .all("availabilityperiods", "availabilityperiod")
    .map((each) => periodOf(each, amountIn(each, "availableunits") ?? units));
  const periods = listed.length > 0 ? listed : [periodOf(node, units)];
  const always = periods.find(({ from, to }) => from === undefined && to === undefined);
  const calendar = calendars.get(numberIn(node, "calendaruid"));
  return {
    at: node.at,
    name: nameOf(node),
    capacity: always?.capacity ?? 0,
    periods: periods.filter((period) => period !== always),
    hourlyRate: amountIn(node, "standardrate"),
    calendar,
    leave: calendar === calendars.main ? undefined : calendar?.leave,
    local: keyOf(textIn(node, "group") ?? "") === LOCAL_GROUP,
  };
}
