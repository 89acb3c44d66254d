// A level of effort holds its resources for as long as other tasks run, so it cannot wait for those tasks to end.
import { quote } from "../../../../base/text.ts";
import { spannedBy } from "../tasks/level-of-effort.ts";
import type { DatedProject } from "../tasks/project.ts";
import { type Task, type TaskDemand, withPredecessors } from "../tasks/task.ts";
import type { Claims } from "./claims.ts";
import type { Claim, FreeCapacity } from "./free-capacity.ts";
import { PooledResource } from "./pooled-resource.ts";

interface Hold {
  readonly level: Task;
  readonly claim: Claim;
  /** Whether levelling can keep a task out of its span. */
  readonly canAvoid: (task: Task) => boolean;
  /** The local resource that stands for what it holds. */
  share?: PooledResource;
}

/** Makes the levels of effort fit. Those that cannot move take their part of `freeForPins`. */
export function holdResources(projects: readonly DatedProject[], claims: Claims, freeForPins: FreeCapacity): void {
  const besideImmovable = claims.freeCapacity();
  for (const project of projects) {
    const awaited = new Set(withPredecessors(project.tasks.filter(({ pin }) => pin !== undefined)));
    const isFixed = (task: Task | undefined) => task !== undefined && (task.hasStarted || awaited.has(task));
    const holds: Hold[] = [];
    for (const level of project.tasks.filter(({ levelOfEffort }) => levelOfEffort !== undefined)) {
      const starts = level.levelOfEffort?.starts ?? [];
      const isImmovable =
        level.hasStarted || starts.length === 0 || starts.some((each) => isFixed(project.byId.get(each.activity)));
      if (level.demands.length > 0 && !level.isLater(level.times.finish, level.earlyStart)) {
        level.note("a level of effort whose links span no working time books nothing");
        level.demands = [];
      }
      const canAvoid = avoidersOf(level, project, isImmovable, isFixed);
      const free = freeBeside(level, canAvoid, holds, project, claims);
      level.demands = level.demands.flatMap((demand) => {
        const [wanted] = claims.of(level, [demand]);
        if (wanted === undefined) return demand;
        const left = Math.min(free.lowestIn(wanted), isImmovable ? besideImmovable.lowestIn(wanted) : Infinity);
        const claim = { ...wanted, units: Math.min(wanted.units, left) };
        if (claim.units < wanted.units)
          level.note(`a level of effort gets only what is left of ${quote(demand.resource.id)} in its span`);
        if (claim.units <= 0) return [];
        if (isImmovable) besideImmovable.take([claim]);
        // Levelling may make it last longer.
        if (isImmovable) freeForPins.take([{ ...claim, to: Infinity }]);
        holds.push({ level, claim, canAvoid });
        return { ...demand, units: claim.units };
      });
    }
    for (const task of holds.length > 0 ? project.tasks : [])
      if (task.levelOfEffort === undefined)
        task.demands = task.demands.flatMap((demand) => drawOnHolds(task, demand, holds, claims));
  }
}

/** A summary holds its resources for its own tasks. Other work can wait until it is over, unless it waits for that work. */
function avoidersOf(level: Task, project: DatedProject, isImmovable: boolean, isFixed: (task: Task) => boolean) {
  if (level.leaf.levelOfEffort !== "parent" || level.demands.length === 0) return () => false;
  const inside = new Set(spannedBy(level, project));
  const before = withPredecessors([...inside]);
  const between = new Set(inside);
  for (const task of before)
    if (isImmovable || task.bindingLinks.some(({ source }) => between.has(source))) between.add(task);
  return (task: Task) => !between.has(task) && !(isImmovable && isFixed(task));
}

/** What a level of effort finds beside those that levelling cannot keep apart from it. */
function freeBeside(
  level: Task,
  canAvoid: Hold["canAvoid"],
  holds: readonly Hold[],
  project: DatedProject,
  claims: Claims,
): FreeCapacity {
  const tasksOf = ({ levelOfEffort }: Task) =>
    levelOfEffort?.finishes.flatMap(({ activity }) => project.byId.get(activity) ?? []) ?? [];
  const isApart = (other: Hold) => tasksOf(other.level).every(canAvoid) && tasksOf(level).every(other.canAvoid);
  const free = claims.freeCapacity();
  free.take(holds.filter((other) => !isApart(other)).map(({ claim }) => claim));
  return free;
}

/** The demands of a task that uses what a level of effort holds, if there is not enough for both. */
function drawOnHolds(task: Task, demand: TaskDemand, holds: readonly Hold[], claims: Claims): TaskDemand[] {
  const own = holds.filter(({ claim, canAvoid }) => claim.resource === demand.resource && !canAvoid(task));
  if (own.length === 0) return [demand];
  const free = claims.freeCapacity();
  free.take(own.map(({ claim }) => claim));
  const lacking = claims.of(task, [demand]).filter((claim) => free.lowestIn(claim) < claim.units);
  const overlaps = ({ claim }: Hold) =>
    lacking.some(({ resource, from, to }) => resource === claim.resource && from < claim.to && to > claim.from);
  const demands: TaskDemand[] = [];
  let { units } = demand;
  for (const hold of own.filter(overlaps)) {
    if (units <= 0) break;
    const { level, claim } = hold;
    if (hold.share === undefined) {
      const [id, { at }] = [`${claim.resource.id} held by ${level.leaf.id}`, level.leaf];
      hold.share = new PooledResource(id, at);
      hold.share.draft = { at, id, capacity: claim.units };
      task.project.heldResources.push(hold.share.draft);
    }
    demands.push({ ...demand, resource: hold.share, units: Math.min(units, claim.units) });
    units = Number((units - claim.units).toFixed(6));
    // The level of effort must cover the task wherever levelling puts it.
    const { starts = [], finishes = [] } = level.levelOfEffort ?? {};
    const activity = task.leaf.id;
    level.levelOfEffort = {
      starts: starts.length === 0 ? starts : [...starts, { activity, fromEnd: "start", lag: 0 }],
      finishes: [...finishes, { activity, fromEnd: "finish", lag: 0 }],
    };
    level.whyDatesDiffer ??= "a level of effort also spans the tasks that use its resources";
    task.note(
      `a task uses the ${quote(claim.resource.id)} that a level of effort holds, as there is too little for both`,
    );
  }
  return units > 0 ? [...demands, { ...demand, units }] : demands;
}
