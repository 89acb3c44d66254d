// What the negotiation mended: the clashes of the submitted plans, and each finish before and after.
import { counted } from "../../base/text.ts";
import { describeMissedDates, describeUnsharing, unsharingIn } from "../../model/schedule/headline.ts";
import type { ReportedProject, ReportedSchedule } from "../../monitor/report/data.ts";
import { finishOf, submittedFinishOf } from "../../monitor/report/own-calendar.ts";
import { type Child, el, formatNumber, lead } from "../components/dom.ts";
import { shortTable } from "../components/lazy.ts";
import type { Context } from "./context.ts";

type Clashes = NonNullable<ReportedSchedule["clashes"]>;

const SHOWN_AT_FIRST = 5;

export function opening(context: Context): HTMLElement {
  const { clashes = [], projects } = context.schedule;
  const finishes = shortTable(
    ["Project", "Submitted#", "Agreed#", "Change#", "Moved#"],
    projects.toSorted((a, b) => (projects.length > SHOWN_AT_FIRST ? changeOf(b) - changeOf(a) : 0)),
    (project) => finishCells(project, context),
    SHOWN_AT_FIRST,
  );
  return el(
    "div",
    { class: "opening" },
    ...cautionsOf(context).map((text) => el("p", { class: "caution" }, text)),
    el("p", { class: "outcome" }, summaryOf(clashes, context)),
    el(
      "div",
      { class: "pair" },
      clashes.length > 0 &&
        el("div", { id: "clashes" }, el("h3", {}, "Clashes before, the largest first"), clashTable(clashes, context)),
      el("div", { id: "finishes" }, el("h3", {}, "Finish before and after"), finishes),
    ),
  );
}

/** What must not be overlooked. */
function cautionsOf({ schedule: { projects, resources }, calendarOf, projectName }: Context): string[] {
  const shared = new Set(resources.map(({ id }) => id));
  const usedBy = ({ activities }: ReportedProject) =>
    [...new Set(activities.flatMap(({ needs = {} }) => Object.keys(needs)))].filter((id) => shared.has(id));
  // A schedule does not show what a rejected project, or another mode, would have needed.
  const isKnown = projects.every(({ accepted, activities }) => accepted && !activities.some((each) => each.modeName));
  const unsharing = isKnown ? unsharingIn(new Map(projects.map((each) => [each.id, usedBy(each)]))) : [];
  const missed = projects.flatMap((project) =>
    describeMissedDates(
      projectName(project.id),
      project.activities.flatMap((activity) => {
        const { id, name = id, finish, due, dueTime, times, done } = activity;
        if (due === undefined || done === 1) return [];
        const calendar = calendarOf(project, activity);
        const delay = calendar.delay({ due, dueTime }, finish, times?.finish);
        return delay > 0 ? { name, delay: calendar.length(delay) } : [];
      }),
    ),
  );
  return [...describeUnsharing(unsharing.map(projectName)), ...missed];
}

/** Where the submitted dates come from. */
export function openingLead({ schedule: { projects }, axis }: Context): string {
  const sources = new Set(projects.flatMap(({ submitted }) => submitted?.datesFrom ?? []));
  const dates = sources.has("file")
    ? `the dates of the planner's file${sources.size > 1 ? ", or else those that its links give" : ""}`
    : "each task where its links and constraints alone put it";
  return `A submitted plan has ${dates}.${axis.hasDates ? " Days are the working days of each project's or task's own calendar." : ""}`;
}

/** A rejected project has lost most. */
const changeOf = ({ finish, submitted }: ReportedProject) =>
  finish === null ? Number.MAX_SAFE_INTEGER : Math.abs(finish - (submitted?.finish ?? finish));

function summaryOf(clashes: Clashes, { schedule: { projects, now }, axis, isSiteReport }: Context): string {
  const count = clashes.reduce((sum, each) => sum + each.count, 0);
  const accepted = projects.filter((project) => project.accepted);
  const activities = accepted.flatMap((project) => project.activities);
  const moved = activities.filter(({ submitted }) => submitted).length;
  const subject = isSiteReport
    ? "By itself, the submitted plan"
    : `The submitted ${projects.length > 1 ? "plans" : "plan"}`;
  const found =
    count === 0 ? "no clash" : `${counted(count, "clash", "clashes")} over ${counted(clashes.length, "resource")}`;
  const sentences = [
    `${subject} had ${found}${now ? ` from ${axis.opening(now)} on` : ""}.`,
    isSiteReport && "Other projects' plans are private, so clashes with them are not listed.",
    accepted.length > 0 && `The agreed schedule moves ${moved || "none"} of ${counted(activities.length, "task")}.`,
    projects.some(({ collisions }) => collisions?.length)
      ? "Work that was reported as done has overlapped with another site's."
      : count > 0 && "No clash is left.",
  ];
  return sentences.filter(Boolean).join(" ");
}

function clashTable(clashes: Clashes, context: Context): HTMLElement {
  const { axis, projectName, resourceName, schedule } = context;
  const projects = new Map<string | undefined, ReportedProject>(schedule.projects.map((each) => [each.id, each]));
  // Resources count in units of their own, so a clash's size is its share of the need that is not met, times its length.
  const periods = clashes
    .flatMap(({ resource, project, periods }) =>
      periods.map((each) => ({
        ...each,
        resource,
        project,
        size: (1 - each.capacity / each.needed) * (each.to - each.from),
      })),
    )
    .sort((a, b) => Number(a.project !== undefined) - Number(b.project !== undefined) || b.size - a.size);
  const cellsOf = (period: (typeof periods)[number]) => {
    const { resource, project, from, to, needed, capacity, projects: users = [project ?? ""] } = period;
    const owner = projects.get(project);
    return [
      owner ? `${context.wordingOf(owner).resource(resource)} (own)` : resourceName(resource),
      el("span", { class: "period" }, axis.wholePeriod(from, to)),
      formatNumber(capacity),
      el("strong", {}, formatNumber(needed - capacity)),
      users.length > 2 && users.length === projects.size
        ? `All ${users.length} projects`
        : users.map(projectName).join(", "),
    ];
  };
  const unlisted = clashes.reduce((sum, { count }) => sum + count, 0) - periods.length;
  return el(
    "div",
    {},
    shortTable(["Resource", "When", "Capacity#", "Over by#", "Projects"], periods, cellsOf, SHOWN_AT_FIRST),
    unlisted > 0 && lead(`Not listed: ${counted(unlisted, "smaller clash", "smaller clashes")}.`),
  );
}

function finishCells(project: ReportedProject, { schedule, axis, labelOf, calendarOf }: Context): Child[] {
  const { id, finish, finishDate, submitted, activities, withdrawn } = project;
  const before = [labelOf(id), submitted && axis.closing(submitted.finish, submitted.finishDate)];
  if (finish === null || withdrawn) return [...before, withdrawn ? "withdrawn" : "rejected", "", ""];
  const [from, to] = [submittedFinishOf(project), finishOf(schedule, project) ?? finish];
  const shift = calendarOf(project).shift(from ?? to, to, "finish");
  return [
    ...before,
    axis.closing(finish, finishDate),
    shift ? el("strong", {}, shift) : finishDate === submitted?.finishDate ? "none" : "days off only",
    `${activities.filter((activity) => activity.submitted).length} of ${activities.length}`,
  ];
}
