import type { Project } from "../../model/plan/project.ts";
import type { ProjectSchedule, ScheduledActivity } from "../../model/schedule/schedule.ts";
import type { Contractor } from "../../protocol/roles/contract-net.ts";
import type { Runtime } from "../runtime/runtime.ts";
import type { Planner } from "./planner.ts";
import type { StaffedPlan, Staffing } from "./pools/staffing.ts";

/** The private side of a bid: the plan, and what the mechanism says of its cost and of each node's contract. */
export interface Offer extends StaffedPlan, Pick<ProjectSchedule, "costs"> {
  readonly contracts?: readonly Pick<ScheduledActivity, "firm" | "payment">[];
}

/** Says how to answer one mechanism's calls. It is called anew for each attempt. */
export type Bidder = (contractor: Contractor<Offer>, planner: Planner, runtime: Runtime, staffing: Staffing) => void;

/** A part of a plan that a mechanism cannot honour. Only `what` may go onto the bus. */
export interface Obstacle {
  readonly what: string;
  readonly activity?: string;
}

/** A mechanism's part in the project agent. */
export interface ProjectPart {
  readonly bidder: Bidder;
  readonly obstacleIn?: (project: Project) => Obstacle | undefined;
  /** It asks `staffing` for its teams. Otherwise it gets a sample of them, and refuses what `unpublishedWorkIn` finds. */
  readonly takesAllWork?: true;
}

export function obstacleTo(part: ProjectPart | undefined, project: Project): Obstacle | undefined {
  return part?.obstacleIn?.(project) ?? (part?.takesAllWork ? undefined : unpublishedWorkIn(project));
}

/** The kinds of work that no published mechanism knows. */
function unpublishedWorkIn({ activities }: Project): Obstacle | undefined {
  const open = activities.filter(({ actualFinish }) => actualFinish === undefined);
  const tied = open.find(({ links }) => links.some(({ maxLag }) => maxLag !== undefined));
  if (tied !== undefined) return { what: "a maximum lag", activity: tied.id };
  const paused = open.find(({ interruptible }) => interruptible);
  return paused && { what: "interruptible work", activity: paused.piece?.of ?? paused.id };
}
