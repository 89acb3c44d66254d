// One CP-SAT solve of a whole portfolio, in a process of its own so that its threads and memory end with it.
import type { Portfolio } from "../../model/portfolio.ts";
import type { Resource } from "../../model/resource.ts";
import type { Schedule } from "../../model/schedule.ts";
import { loadCpSat } from "./api.ts";

export interface Job {
  readonly portfolio: Portfolio;
  /** A feasible schedule. It is the hint, sets the horizon, and stands if the solver returns nothing. */
  readonly hint: Schedule;
  readonly seconds: number;
  readonly seed: number;
}

/** Room beyond the hint's makespan: a lower mean delay may need a slightly later last finish. */
const HORIZON_MARGIN = 1.1;
/** Within seconds, presolve, probing and the linear relaxation cost more than they give. 5 is quick restarts. */
const PARAMETERS = {
  numWorkers: 1,
  cpModelPresolve: false,
  cpModelProbingLevel: 0,
  linearizationLevel: 0,
  searchBranching: 5,
};

async function solve({ portfolio, hint, seconds, seed }: Job): Promise<Schedule> {
  const { CpModel, CpSolver } = await loadCpSat();
  const model = new CpModel();
  const horizon = Math.ceil(HORIZON_MARGIN * Math.max(...hint.projects.map(({ finish }) => finish!)));
  const users = new Map<Resource, { interval: unknown; units: number }[]>();

  const projects = portfolio.projects.map((project, index) => {
    const hinted = hint.projects[index]!;
    const tasks = project.activities.map((activity, position) => {
      const { duration, demands } = activity.modes[0]!;
      const start = model.newIntVar(project.release, horizon - duration, "");
      model.addHint(start, hinted.activities[position]!.start);
      const interval = model.newFixedSizeIntervalVar(start, duration, "");
      for (const { resource: id, units } of demands) {
        const resource = [...project.resources, ...portfolio.resources].find((each) => each.id === id)!;
        if (!users.has(resource)) users.set(resource, []);
        users.get(resource)!.push({ interval, units });
      }
      return { activity, start, duration };
    });
    const byId = new Map(tasks.map((task) => [task.activity.id, task]));
    const delay = model.newIntVar(0, Math.max(0, horizon - project.due), "");
    model.addHint(delay, Math.max(0, hinted.finish! - project.due));
    const lasts = new Set(tasks);
    for (const { activity, start } of tasks) {
      for (const { predecessor } of activity.links) {
        const before = byId.get(predecessor)!;
        model.add(start.ge(before.start.plus(before.duration)));
        lasts.delete(before);
      }
    }
    for (const { start, duration } of lasts) model.add(delay.ge(start.plus(duration - project.due)));
    return { id: project.id, tasks, delay };
  });
  for (const [{ capacity }, list] of users) {
    model.addCumulative(
      list.map(({ interval }) => interval),
      list.map(({ units }) => units),
      capacity[0]!,
    );
  }
  model.minimize(projects.map(({ delay }) => delay).reduce((sum, delay) => sum.plus(delay)));

  const solver = new CpSolver();
  const parameters = { ...PARAMETERS, maxTimeInSeconds: seconds, randomSeed: seed % 2 ** 31 };
  const status = solver.statusName(await solver.solve(model, parameters));
  if (status === "UNKNOWN") return hint;
  if (status !== "FEASIBLE" && status !== "OPTIMAL") throw new Error(`CP-SAT ended with ${status}`);
  return {
    projects: projects.map(({ id, tasks }) => {
      const activities = tasks.map(({ activity, start, duration }) => ({
        id: activity.id,
        start: solver.value(start),
        finish: solver.value(start) + duration,
      }));
      return { id, accepted: true, finish: Math.max(...activities.map(({ finish }) => finish)), activities };
    }),
  };
}

process.on("disconnect", () => process.exit());
process.once("message", async (job: Job) => process.send!(await solve(job), () => process.exit()));
