import { itemAt } from "../../../../base/defined.ts";
import { usualCapacityOf } from "../../../../model/capacity/outages.ts";
import { periodsOf } from "../../../../model/capacity/profile.ts";
import type { Portfolio } from "../../../../model/plan/portfolio.ts";
import { SlotFormat } from "../../../../model/time/slots/slot-format.ts";
import { describeCalendar, rowsOf } from "../../../../run/inspection.ts";
import type { PortfolioView, ResourceView, TaskView } from "../../state.ts";
import { registerFactsOf } from "./register-view.ts";

/** A round takes longer the more tasks a project has. These keep a search at some seconds on a laptop. */
const ROUNDS = { timesTasks: 10_000, least: 10, most: 300 };

export function viewOf(portfolio: Portfolio): { view: PortfolioView; tasks: TaskView[] } {
  const { calendar } = portfolio;
  const format = new SlotFormat(calendar);
  const rows = rowsOf(portfolio);
  const names = portfolio.projects.map(({ id, name = id }) => name);
  const projects = portfolio.projects.map(({ id, name = id, weight, due, deadline }, index) => {
    const { activities, release, finish, firstDay, lastDay } = itemAt(rows.projects, index);
    const dayOf = (slot: number) => format.timeline?.dateOf(Math.max(0, slot - 1)) ?? String(slot);
    return {
      id,
      name: names.indexOf(name) === names.lastIndexOf(name) ? name : `${name} (${id})`,
      tasks: activities,
      start: firstDay ?? String(release),
      finish: lastDay ?? String(finish),
      weight,
      due: due === finish ? (lastDay ?? dayOf(due)) : dayOf(due),
      deadline: deadline === undefined ? undefined : dayOf(deadline),
    };
  });
  const rowsByKey = new Map(rows.resources.map((row) => [`${row.scope}\n${row.resource}`, row]));
  const resources = [{ id: undefined, resources: portfolio.resources }, ...portfolio.projects].flatMap(
    ({ id: owner, resources }) =>
      resources.map((resource): ResourceView => {
        const { id, name = id, capacity, scale } = resource;
        const row = rowsByKey.get(`${owner === undefined ? "shared" : `local to ${owner}`}\n${id}`);
        const { projects = [], peak = 0, overloadedSlots = 0, firstOverload } = row ?? {};
        const usual = usualCapacityOf(capacity);
        const periods = periodsOf(capacity)
          .filter(({ value }) => value !== usual)
          .map(
            ({ from, to, value }) =>
              `${value / scale} ${to === Infinity ? `from ${format.at(from)}` : `(${format.period(from, to)})`}`,
          );
        const overload =
          overloadedSlots === 0 ? undefined : { length: format.length(overloadedSlots), first: String(firstOverload) };
        const facts = registerFactsOf(resource, calendar);
        return { id, name, owner, projects, capacity: usual / scale, periods, peak, overload, ...facts };
      }),
  );
  const mostTasks = projects.reduce((most, { tasks }) => Math.max(most, tasks), 1);
  const usualRounds = Math.min(
    ROUNDS.most,
    Math.max(ROUNDS.least, 10 * Math.round(ROUNDS.timesTasks / mostTasks / 10)),
  );
  return {
    view: { calendar, calendarText: calendar && describeCalendar(calendar), projects, resources, usualRounds },
    tasks: rows.activities.map(({ project, activity, name, start, finish, firstDay, lastDay, after, needs }) => ({
      project,
      id: activity,
      name,
      start: firstDay ?? String(start),
      finish: lastDay ?? String(finish),
      after,
      needs,
    })),
  };
}
