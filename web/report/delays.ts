import { describeFinishCauses } from "../../model/schedule/finish-causes.ts";
import type { ReportedProject } from "../../monitor/report/data.ts";
import { bullets, meter, table } from "../components/dom.ts";
import { type Context, wordingOf } from "./context.ts";

export function delays(context: Context): HTMLElement {
  const { schedule, axis, labelOf, colourOf } = context;
  const longest = schedule.projects.reduce((most, { delay = 0 }) => Math.max(most, delay), 1);
  const isAgreed = schedule.projects.some(({ agreed }) => agreed);
  const rows = schedule.projects.map((project) => {
    const { id, due, finish, delay = 0 } = project;
    return [
      labelOf(id),
      ...(isAgreed ? [project.agreed?.weight] : []),
      due === undefined ? "" : axis.closing(due),
      finish === null ? (project.withdrawn ? "withdrawn" : "rejected") : axis.closing(finish, project.finishDate),
      finish === null ? "" : delay > 0 ? axis.length(delay) : "on time",
      meter(delay / longest, colourOf(id)),
      bullets(causesOf(project, context)),
    ];
  });
  return table(
    ["Project", ...(isAgreed ? ["Agreed priority#", "Agreed due#"] : ["Due#"]), "Finish#", "Delay#", "", "Cause"],
    rows,
  );
}

function causesOf(project: ReportedProject, context: Context): string[] {
  const { reason, due = 0, finish, finishAlone = due } = project;
  if (reason !== undefined) return [reason];
  if (finish === null || finish <= due) return [];
  const causes = describeFinishCauses(project, wordingOf(project, context), (slots) => context.axis.length(slots));
  if (finishAlone > due)
    causes.push(
      `late by ${context.axis.length(Math.min(finish, finishAlone) - due)} even with all shared resources to itself`,
    );
  return causes.map((cause) => cause.charAt(0).toUpperCase() + cause.slice(1));
}
