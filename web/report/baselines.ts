// Each project's finish against its baseline.

import { finishOf } from "../../monitor/report/own-calendar.ts";
import { el, table } from "../components/dom.ts";
import type { Context } from "./context.ts";

export function baselines({ schedule, axis, labelOf, calendarOf }: Context): HTMLElement {
  const rows = schedule.projects.map((project) => {
    const { id, baseline, finishDate, withdrawn } = project;
    const [from, to] = [baseline?.finishDate ?? baseline?.finish, finishOf(schedule, project)];
    const first = [labelOf(id), from === undefined ? "none" : axis.dateOf(from, "finish")];
    if (to === null) return [...first, withdrawn ? "withdrawn" : "rejected", ""];
    // Like is compared with like: whole days, or slots.
    const now = typeof from === "string" ? (finishDate ?? to) : (project.finish ?? to);
    const shift = from !== undefined && (calendarOf(project).shift(from, now, "finish") ?? "");
    return [...first, axis.dateOf(to, "finish"), shift === "" ? "on its baseline" : shift && el("strong", {}, shift)];
  });
  return table(["Project", "Baseline#", "Finish#", "Against the baseline#"], rows);
}
