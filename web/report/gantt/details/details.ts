// What the Gantt chart tells of a row.

import { MAX_SLOT } from "../../../../model/limits.ts";
import type { OwnCalendar } from "../../../../model/schedule/own-calendar.ts";
import { describeStartCause } from "../../../../model/schedule/start-cause.ts";
import { dayOfText } from "../../../../model/time/calendar/dates.ts";
import { unitNamesOf } from "../../../../model/units/unit-booking.ts";
import type { ReportedActivity, ReportedLink, ReportedProject } from "../../../../monitor/report/data.ts";
import { lastTimeOf } from "../../../../monitor/report/own-calendar.ts";
import { el, formatNumber, listText } from "../../../components/dom.ts";
import { wholeDate } from "../../../components/time-axis.ts";
import { causesSinceRevision, causesSinceSubmission, type MoveCauses } from "../../causes/move-causes.ts";
import type { Context } from "../../context.ts";
import { travelsFor } from "../../resources/travel.ts";
import {
  dueText,
  durationOf,
  floatOf,
  isFinished,
  isFixed,
  isMilestone,
  linksOf,
  percentText,
  shiftOf,
} from "../facts.ts";
import { type Row, rowsUnder } from "../outline.ts";

type Facts = Record<string, string | undefined | false>;

const dateText = (date?: string, time = "") => date && `${wholeDate(dayOfText(date))} ${time}`.trim();
const momentText = (moment?: string) => moment && dateText(moment.slice(0, 10), moment.slice(11));

export class Details {
  readonly sinceSubmission: MoveCauses;
  readonly sinceRevision: MoveCauses;

  constructor(private readonly context: Context) {
    [this.sinceSubmission, this.sinceRevision] = [causesSinceSubmission(context), causesSinceRevision(context)];
  }

  /** A `brief` list names the first predecessors. The panel has them all, beside its `whole` list. */
  listOf(row: Row, extent: "brief" | "whole"): HTMLElement {
    const { project, activity } = row;
    const follows =
      activity && extent === "brief" && listText(linksOf(activity), (link) => this.predecessorText(link, project));
    const entries = Object.entries({ ...this.factsOf(row), Follows: follows }).flatMap(([term, text]) =>
      text ? [el("dt", {}, term), el("dd", {}, text)] : [],
    );
    return el("dl", {}, ...entries);
  }

  predecessorText(link: ReportedLink, project: ReportedProject): string {
    const { wordingOf, projectOf, projectName } = this.context;
    const giver = link.project === undefined ? project : projectOf(link.project);
    const name = giver && link.activity !== undefined ? wordingOf(giver).activity(link.activity) : link.handOver;
    return `${name}${link.project === undefined ? "" : ` of ${projectName(link.project)}`} (${this.linkText(link, project)})`;
  }

  /** Its type and its lags. `project` is the successor's. */
  linkText({ type, lag, lagDays, maxLag, maxLagDays, overridden }: ReportedLink, project: ReportedProject): string {
    const calendar = this.context.calendarOf(project);
    const days = lag <= -MAX_SLOT ? 0 : (lagDays ?? calendar.ofSlots(lag));
    return [
      `${type}${days === 0 ? "" : ` ${days > 0 ? "+" : "−"} ${calendar.length(Math.abs(days))}`}`,
      maxLag !== undefined && `at most ${calendar.length(maxLagDays ?? calendar.ofSlots(maxLag))}`,
      overridden && "overridden",
    ]
      .filter(Boolean)
      .join(", ");
  }

  private factsOf(row: Row): Facts {
    const { project, kind, id, name, activity, start, finish, startDate, finishDate, earlier } = row;
    const { axis, nameOf } = this.context;
    const calendar = this.context.calendarOf(project, activity);
    const isProject = kind === "project";
    const shift = shiftOf(row, this.context);
    return {
      Project: !isProject && nameOf(project),
      Id: id !== name && id,
      ...(start <= finish && {
        Start: `${dateText(startDate, activity?.startTime) ?? axis.opening(start)}${activity && isFixed(activity) ? ", fixed" : ""}`,
        Finish: dateText(finishDate, activity?.finishTime) ?? axis.closing(finish),
        Duration: activity && isMilestone(activity) ? "milestone" : calendar.length(lengthOf(row, calendar)),
        Due: this.dueOf(row, calendar),
      }),
      ...(activity && this.activityFacts(activity, project, calendar)),
      "Submitted finish":
        isProject && project.submitted && axis.closing(project.submitted.finish, project.submitted.finishDate),
      Moved: shift ? calendar.shiftBy(shift) : undefined,
      "Before this revision": earlier && axis.datesText(earlier),
      "Data date": isProject && momentText(project.dataDate),
      [project.withdrawn ? "Withdrawn" : "Rejected"]: isProject && project.reason && axis.withDates(project.reason),
    };
  }

  private dueOf({ kind, project, activity, finish }: Row, calendar: OwnCalendar): string | undefined {
    const { due, dueTime } = activity ?? project;
    if (due === undefined || kind === "group") return undefined;
    const delay = calendar.delay({ due, dueTime }, finish, lastTimeOf(activity ? [activity] : project.activities));
    return `${dueText({ due, dueTime }, calendar, this.context.axis)}${delay > 0 ? `, missed by ${calendar.length(delay)}` : ""}`;
  }

  private activityFacts(activity: ReportedActivity, project: ReportedProject, calendar: OwnCalendar): Facts {
    const [{ axis }, words] = [this.context, this.context.wordingOf(project)];
    const {
      done,
      resume,
      times,
      workDays,
      pauses = [],
      critical,
      startSetBy,
      needs = {},
      modeName,
      submitted,
    } = activity;
    const progress = [
      done !== undefined && `${percentText(done)} done`,
      resume !== undefined && workDays !== undefined && `${calendar.length(workDays)} left`,
      resume !== undefined && `goes on ${momentText(times?.resume) ?? axis.opening(resume)}`,
    ];
    const float = floatOf(activity, calendar);
    return {
      Progress: isFinished(activity) ? "finished" : progress.filter(Boolean).join(", "),
      Pauses: pauses.flatMap(({ from, to }) => (calendar.within(from, to) > 0 ? axis.period(from, to) : [])).join(", "),
      Float: critical
        ? `${float ? calendar.length(float) : "none"}: it is critical`
        : float !== undefined && calendar.length(float),
      "Start set by": startSetBy && describeStartCause(startSetBy, words, this.context.isKept(project, activity.id)),
      Needs: Object.entries(needs)
        .map(([resource, units]) => `${words.resource(resource)} × ${formatNumber(units)}`)
        .join(", "),
      Units: Object.keys(needs)
        .flatMap((resource) => unitNamesOf(activity, resource))
        .join(", "),
      Travel: listText(travelsFor(activity, project), ({ unit, from, to }) => `${unit} (${axis.period(from, to)})`),
      Mode: modeName,
      Submitted: submitted?.times
        ? [...new Set([submitted.times.start, submitted.times.finish].map(momentText))].join(" – ")
        : submitted && axis.datesText(submitted),
    };
  }
}

/** A project or a group lasts from its first start to its last finish. */
function lengthOf(row: Row, calendar: OwnCalendar): number {
  if (row.activity) return durationOf(row.activity, calendar);
  const times = rowsUnder([row])
    .flatMap(({ activity }) => (activity?.times ? [activity.times.start, activity.times.finish] : []))
    .sort();
  const [first, last] = [times[0], times.at(-1)];
  return first && last ? calendar.between(first, last, "start") : calendar.ofSlots(row.finish - row.start);
}
