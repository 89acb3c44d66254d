// The priorities, due dates and deadlines that the settings give to projects.

import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import { exactDueOf } from "../../model/schedule/own-dates.ts";
import { parseSlot, TimeTextError } from "../../model/time/slots/slot-parsing.ts";
import type { ReadOptions } from "../import/read-options.ts";

export function withCorrectedTerms(
  portfolio: Portfolio,
  { settings: file, leaveOut, onWarning }: ReadOptions,
): Portfolio {
  if (file === undefined) return portfolio;
  const corrections = new Map(file.settings.projects.map((each) => [each.id, each]));
  for (const id of corrections.keys())
    if (!portfolio.projects.some((project) => project.id === id) && !leaveOut?.includes(id))
      onWarning?.(`${file.path}: project ${quote(id)}: no file has it, so this changes nothing`);
  const projects = portfolio.projects.map((project) => {
    const correction = corrections.get(project.id);
    if (correction === undefined) return project;
    const slotOf = (field: "due" | "deadline") => {
      try {
        const given = correction[field];
        return given === undefined ? undefined : parseSlot(String(given), "finish", portfolio.calendar);
      } catch (error) {
        if (!(error instanceof TimeTextError)) throw error;
        throw new InputError(file.path, `project ${quote(project.id)}, ${field}`, error.message);
      }
    };
    const { weight } = correction;
    return {
      ...project,
      ...(weight !== undefined && { weight, tardinessCost: undefined }),
      due: slotOf("due") ?? project.due,
      deadline: slotOf("deadline") ?? project.deadline,
    };
  });
  const defaultDue = portfolio.defaultDue?.filter((id) => corrections.get(id)?.due === undefined);
  const dueTimes = projects.flatMap(({ id, due }) => {
    const stated = corrections.get(id)?.due;
    const time = stated === undefined ? portfolio.dueTimes?.[id] : exactDueOf(stated, due, portfolio.calendar);
    return typeof time === "string" ? [[id, time]] : [];
  });
  return {
    ...portfolio,
    currency: file.settings.currency,
    projects,
    defaultDue,
    dueTimes: dueTimes.length === 0 ? undefined : Object.fromEntries(dueTimes),
  };
}
