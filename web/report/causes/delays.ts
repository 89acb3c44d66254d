// Each project's finish against its due date, and the whole cause.

import { describeFinishCauses } from "../../../model/schedule/finish-causes.ts";
import type { ReportedProject } from "../../../monitor/report/data.ts";
import { finishOf, ownDelayOf, submittedFinishOf } from "../../../monitor/report/own-calendar.ts";
import { bullets, type Child, el, meter, table } from "../../components/dom.ts";
import { lazily, shortList } from "../../components/lazy.ts";
import type { Context } from "../context.ts";
import { dueText } from "../gantt/facts.ts";
import { causesSinceSubmission, type MoveCauses } from "./move-causes.ts";

const CAUSES_AT_FIRST = 3;
const CHAIN_PIXELS = 40;

export function delays(context: Context): HTMLElement {
  const { schedule, axis, labelOf, colourOf, calendarOf } = context;
  const longest = schedule.projects.reduce((most, project) => Math.max(most, ownDelayOf(schedule, project)), 1);
  const isAgreed = schedule.projects.some(({ agreed }) => agreed);
  const moves = causesSinceSubmission(context);
  const rows = schedule.projects.map((project) => {
    const { id, finish } = project;
    const delay = ownDelayOf(schedule, project);
    return [
      labelOf(id),
      ...(isAgreed ? [project.agreed?.weight] : []),
      dueText(project, calendarOf(project), axis),
      finish === null ? (project.withdrawn ? "withdrawn" : "rejected") : axis.closing(finish, project.finishDate),
      finish === null ? "" : delay > 0 ? calendarOf(project).length(delay) : "on time",
      meter(delay / longest, colourOf(id)),
      causesOf(project, delay, moves, context),
    ];
  });
  return table(
    ["Project", ...(isAgreed ? ["Agreed priority#", "Agreed due#"] : ["Due#"]), "Finish#", "Delay#", "", "Cause"],
    rows,
  );
}

/** Its waits for other projects, then what it owes to its own plan, then the activities on the way to its finish. */
function causesOf(project: ReportedProject, delay: number, moves: MoveCauses, context: Context): Child {
  const { reason, due = 0, dueTime, finishAlone = due, submitted } = project;
  if (reason !== undefined) return context.axis.withDates(reason);
  const [calendar, finish, planned] = [
    context.calendarOf(project),
    finishOf(context.schedule, project),
    submittedFinishOf(project),
  ];
  if (finish === null || project.finish === null) return undefined;
  const hasMoved = planned !== undefined && calendar.between(planned, finish, "finish") !== 0;
  if (delay === 0 && !hasMoved) return undefined;
  const lateAlone = finishAlone >= project.finish ? delay : calendar.delay({ due, dueTime }, finishAlone);
  const lateAsPlanned = submitted
    ? calendar.delay({ due, dueTime }, submitted.finish, typeof planned === "string" ? planned : undefined)
    : 0;
  const causes = [
    ...describeFinishCauses(project, context.wordingOf(project), calendar),
    lateAlone > 0 &&
      lateAlone !== lateAsPlanned &&
      `is late by ${calendar.length(lateAlone)} even with all shared resources to itself`,
    delay > 0 && lateAsPlanned > 0 && `was late by ${calendar.length(lateAsPlanned)} as submitted`,
  ].flatMap((cause) => (cause ? `It ${cause}.` : []));
  const chain = () => el("div", { class: "chain" }, shortList(moves.ofProject(project), CAUSES_AT_FIRST));
  return el("div", {}, bullets(causes), hasMoved && lazily(chain, CHAIN_PIXELS));
}
