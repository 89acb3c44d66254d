// How the schedule of a trial differs from the standing one.
import type { Portfolio } from "../../model/plan/portfolio.ts";
import { inCalendar } from "../../model/schedule/in-calendar.ts";
import { measure } from "../../model/schedule/metrics.ts";
import { distinctNames } from "../../model/schedule/names.ts";
import { OwnDates } from "../../model/schedule/own-dates.ts";
import type { Move, ProjectSchedule, Schedule } from "../../model/schedule/schedule.ts";
import type { Answer, FinishChange } from "../../model/schedule/what-if.ts";
import { dayText } from "../../model/time/calendar/dates.ts";
import { daysOfProject } from "../../model/time/slots/dating.ts";
import { Timeline } from "../../model/time/slots/timeline.ts";
import type { Solution } from "../local-market.ts";

/** A portfolio with a schedule of it. */
export interface Planned<Plan extends Schedule = Schedule> {
  readonly portfolio: Portfolio;
  readonly schedule: Plan;
}

const projectIn = ({ projects }: Schedule, id: string) => projects.find((each) => each.id === id);

/** By the terms of the trial, so that a new priority compares like with like. */
export function delayCostBy({ portfolio, schedule: trial }: Planned, schedule: Schedule): number {
  const { projects } = inCalendar(schedule, portfolio.calendar);
  const terms = projects.map((each) => ({ ...each, agreed: projectIn(trial, each.id)?.agreed }));
  return measure(portfolio, { projects: terms }).delayCost;
}

export function answerOf(standing: Planned, trial: Planned<Solution>): Answer {
  const saving = delayCostBy(trial, standing.schedule) - trial.schedule.metrics.delayCost;
  const after = inCalendar(trial.schedule, standing.portfolio.calendar);
  const names = distinctNames(trial.portfolio.projects);
  const projects = trial.portfolio.projects.flatMap(({ id, name }): FinishChange | [] => {
    const slots = { before: projectIn(standing.schedule, id)?.finish, after: projectIn(after, id)?.finish ?? null };
    if (slots.before === slots.after) return [];
    const [was, is] = [datesOf(standing, id), datesOf(trial, id)];
    const days = was?.time && is?.time ? is.calendar.between(was.time, is.time, "finish") : undefined;
    return { id, name: name && names.get(id), ...slots, beforeDate: was?.date, afterDate: is?.date, days };
  });
  const movedTasks = trial.schedule.projects.reduce((count, { moved = [] }) => count + moved.length, 0);
  return { saving: Number(saving.toPrecision(12)), projects, movedTasks };
}

function datesOf({ portfolio, schedule }: Planned, id: string) {
  const [project, own] = [portfolio.projects.find((each) => each.id === id), projectIn(schedule, id)];
  const timeline = Timeline.of(portfolio.calendar);
  if (timeline === undefined || project === undefined || !own?.accepted) return undefined;
  const dates = new OwnDates(portfolio, project, own);
  const date = dayText(daysOfProject(timeline, project, own.activities).lastDay);
  return { date, time: dates.finishTime, calendar: dates.calendarOf() };
}

/** A schedule that was negotiated from another trial's, with its moves as they count from the standing one. */
export function withMovesFrom(standing: Schedule, solution: Solution): Solution {
  const movesIn = ({ id: project, activities }: ProjectSchedule): Move[] => {
    const entries = new Map(projectIn(standing, project)?.activities.map((entry) => [entry.id, entry]));
    return activities.flatMap(({ id, start, resume: to = start, mode, people }) => {
      const old = entries.get(id);
      if (old === undefined) return [];
      const from = old.resume ?? old.start;
      return from === to && old.mode === mode && String(old.people) === String(people)
        ? []
        : { activity: id, from, to };
    });
  };
  return { ...solution, projects: solution.projects.map((each) => ({ ...each, moved: movesIn(each) })) };
}
