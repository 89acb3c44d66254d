// What the Gantt chart tells of the row under the pointer or the focus.

import { MAX_SLOT } from "../../../model/limits.ts";
import { describeStartCause, type Wording } from "../../../model/schedule/start-cause.ts";
import { dayOfText } from "../../../model/time/calendar/dates.ts";
import { unitNamesOf } from "../../../model/units/unit-booking.ts";
import type { ReportedActivity, ReportedLink } from "../../../monitor/report/data.ts";
import { el, fill, formatNumber, listText } from "../../components/dom.ts";
import { type TimeAxis, wholeDate } from "../../components/time-axis.ts";
import { type Context, wordingOf } from "../context.ts";
import { travelsFor } from "../travel.ts";
import { floatOf, isFinished, isMilestone, percentText, shiftOf } from "./facts.ts";
import { linksOf } from "./links.ts";
import type { Row } from "./outline.ts";
import type { Positions } from "./scale/positions.ts";

const GAP_PIXELS = 6;

type Details = Record<string, string | undefined | false>;

export class Tooltip {
  readonly element = el("div", { class: "tooltip", role: "tooltip", id: "details", hidden: true });
  private row: Row | undefined;

  constructor(
    private readonly context: Context,
    private readonly positions: Positions,
  ) {}

  /** Below or above the row's names and columns, which have the `box`, or beside them if those are being read. */
  show(row: Row, box: DOMRect, isBeside: boolean): void {
    const { element } = this;
    element.hidden = false;
    if (row !== this.row) {
      const entries = Object.entries(detailsOf(row, this.context, this.positions)).flatMap(([term, text]) =>
        text ? [el("dt", {}, term), el("dd", {}, text)] : [],
      );
      fill(element, [el("strong", {}, row.name), el("dl", {}, ...entries)]);
      this.row = row;
    }
    const { offsetWidth: width, offsetHeight: height } = element;
    const left = isBeside ? box.right + GAP_PIXELS : box.right - GAP_PIXELS - width;
    const fitsBelow = box.bottom + GAP_PIXELS + height <= innerHeight;
    element.style.left = `${Math.max(0, Math.min(left, innerWidth - width - GAP_PIXELS))}px`;
    element.style.top = `${fitsBelow ? box.bottom + GAP_PIXELS : Math.max(0, box.top - GAP_PIXELS - height)}px`;
  }

  hide(): void {
    this.element.hidden = true;
  }
}

const dateText = (date?: string, time = "") => date && `${wholeDate(dayOfText(date))} ${time}`.trim();
const momentText = (moment?: string) => moment && dateText(moment.slice(0, 10), moment.slice(11));

function detailsOf(row: Row, context: Context, positions: Positions): Details {
  const { project, kind, id, name, activity, start, finish, startDate, finishDate, earlier } = row;
  const { axis, nameOf } = context;
  const isProject = kind === "project";
  const due = isProject ? project.due : activity?.due;
  const shift = shiftOf(row, positions);
  const length = finish > start ? axis.length(finish - start) : activity && isMilestone(activity) && "milestone";
  return {
    Project: !isProject && nameOf(project),
    Id: id !== name && id,
    ...(start <= finish && {
      Start: dateText(startDate, activity?.startTime) ?? axis.opening(start),
      Finish: dateText(finishDate, activity?.finishTime) ?? axis.closing(finish),
      Duration: length,
      Due: due !== undefined && `${axis.closing(due)}${finish > due ? `, missed by ${axis.length(finish - due)}` : ""}`,
    }),
    ...(activity && activityDetails(activity, wordingOf(project, context), context)),
    Travel:
      activity && listText(travelsFor(activity, project), ({ unit, from, to }) => `${unit} (${axis.period(from, to)})`),
    "Submitted finish":
      isProject && project.submitted && axis.closing(project.submitted.finish, project.submitted.finishDate),
    Moved: shift ? axis.shift(shift) : undefined,
    "Start before this revision": earlier !== undefined && axis.opening(earlier),
    "Data date": isProject && momentText(project.dataDate),
    [project.withdrawn ? "Withdrawn" : "Rejected"]: isProject && project.reason,
  };
}

function activityDetails(activity: ReportedActivity, words: Wording, context: Context): Details {
  const { axis } = context;
  const { done, resume, times, pauses = [], critical, startSetBy, needs = {}, modeName, submitted } = activity;
  const progress = [
    done !== undefined && `${percentText(done)} done`,
    resume !== undefined && `goes on ${momentText(times?.resume) ?? axis.opening(resume)}`,
  ];
  const float = floatOf(activity);
  return {
    Progress: isFinished(activity) ? "finished" : progress.filter(Boolean).join(", "),
    Pauses: listText(pauses, ({ from, to }) => axis.period(from, to)),
    Float: critical ? "none: it is critical" : float !== undefined && axis.length(float),
    "Start set by": startSetBy && describeStartCause(startSetBy, words),
    Follows: listText(linksOf(activity), (link) => linkText(link, words, context)),
    Needs: Object.entries(needs)
      .map(([resource, units]) => `${words.resource(resource)} × ${formatNumber(units)}`)
      .join(", "),
    Units: Object.keys(needs)
      .flatMap((resource) => unitNamesOf(activity, resource))
      .join(", "),
    Mode: modeName,
    Submitted: submitted && submittedText(submitted, axis),
  };
}

function submittedText({ start, finish, times }: NonNullable<ReportedActivity["submitted"]>, axis: TimeAxis): string {
  const ends = times
    ? [momentText(times.start), momentText(times.finish)]
    : [finish > start ? axis.opening(start) : axis.closing(finish), axis.closing(finish)];
  return [...new Set(ends)].join(" – ");
}

function linkText(
  { project, activity, handOver, type, lag, maxLag, overridden }: ReportedLink,
  words: Wording,
  context: Context,
) {
  const giver = project === undefined ? undefined : context.schedule.projects.find(({ id }) => id === project);
  const name = activity === undefined ? handOver : (giver ? wordingOf(giver, context) : words).activity(activity);
  const facts = [
    `${type}${lag === 0 || lag <= -MAX_SLOT ? "" : ` ${lag > 0 ? "+" : "−"} ${context.axis.length(Math.abs(lag))}`}`,
    ...(maxLag === undefined ? [] : [`at most ${context.axis.length(maxLag)}`]),
    ...(overridden ? ["overridden"] : []),
  ];
  return `${name}${project === undefined ? "" : ` of ${words.project(project)}`} (${facts.join(", ")})`;
}
