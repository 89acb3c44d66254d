// Work with pools has too many teams to list as modes. So each call gets a planner whose modes are a few teams: those of
// its basis, and those that `TeamFinder` proposes for the capacity on offer.

import { itemAt } from "../../../base/defined.ts";
import type { Random } from "../../../base/random.ts";
import type { Activity, Mode } from "../../../model/plan/activity.ts";
import type { Project } from "../../../model/plan/project.ts";
import { hasPools, staffed } from "../../../model/plan/teams.ts";
import { canWork, sampleTeams } from "../../../model/plan/working-teams.ts";
import type { Entries } from "../../../model/progress/progress.ts";
import { modeIndexIn } from "../../../model/schedule/scheduled-mode.ts";
import type { Plan } from "../../../scheduling/network/plan.ts";
import type { Planner } from "../planner.ts";
import { type Call, type Proposal, TeamFinder, type Way } from "./team-finder.ts";

/** The teams of each mode that the published mechanisms choose among. */
const SAMPLED_TEAMS = 16;
const KEPT_PLANNERS = 3;

/** A plan that holds in any planner with its teams. Without `ways`, its modes are those of `Staffing.planner`. */
export interface StaffedPlan extends Plan {
  /** By node. */
  readonly ways?: readonly Way[];
}

/** The plans with other people that a bid tries. */
export const PROPOSALS = 2;

export class Staffing {
  private sampled: Planner | undefined;
  private readonly finder: TeamFinder | undefined;
  /** By activity: its committed team, and a team for each mode in which a planner would have none. */
  private readonly standing: ReadonlyMap<string, Way[]>;
  private readonly nodes: ReadonlyMap<string, number>;
  private kept: Planner[] = [];

  /** `bare` has the work without its people, so its bounds hold for all teams. */
  constructor(
    readonly bare: Planner,
    private readonly earlier: Entries,
    private readonly plannerOf: (project: Project) => Planner,
  ) {
    this.nodes = new Map(bare.network.nodes.map(({ activity }, node) => [activity.id, node]));
    this.standing = this.samplesOf(1);
    this.finder = this.standing.size === 0 ? undefined : new TeamFinder(bare, plannerOf);
  }

  /** With a sample of teams, for the mechanisms that do not `vary` them. */
  get planner(): Planner {
    if (this.finder === undefined) return this.bare;
    const samples = this.sampled ? undefined : this.samplesOf(SAMPLED_TEAMS);
    this.sampled ??= this.plannerWith((id) => samples?.get(id) ?? []);
    return this.sampled;
  }

  /** A planner that has the plan's teams, and the plan in its terms. */
  resume(plan: StaffedPlan): { planner: Planner; plan: Plan } {
    if (plan.ways === undefined) return { planner: this.planner, plan };
    const planner = this.plannerFor([plan.ways]);
    return { planner, plan: { ...plan, modes: modesIn(planner, plan.ways) } };
  }

  /** The same with further teams. Each of the `proposals` gives the order and the modes of a plan to try. */
  vary(basis: StaffedPlan | undefined, call: Call, count: number, random: Random) {
    const { finder } = this;
    if (finder === undefined) return { planner: this.planner, basis, proposals: [] };
    const known = basis && { starts: basis.starts, ways: basis.ways ?? waysIn(this.planner, basis) };
    const committed = this.bare.network.nodes.map(({ activity }) => this.earlier.get(activity.id)?.people);
    if (count > 0) finder.load(call);
    const found: Proposal[] = Array.from({ length: count }, (_, index) =>
      finder.propose(known, index === 0 ? (known?.ways.map(({ people }) => people) ?? committed) : [], random),
    );
    const planner = this.plannerFor([...(known ? [known] : []), ...found].map(({ ways }) => ways));
    return {
      planner,
      basis: basis && known && { ...basis, modes: modesIn(planner, known.ways) },
      proposals: found.map(({ starts, ways }) => ({ starts, modes: modesIn(planner, ways) })),
    };
  }

  offerOf(planner: Planner, plan: Plan): StaffedPlan {
    return this.finder === undefined ? plan : { ...plan, ways: waysIn(planner, plan) };
  }

  /** By activity with pools: its committed team, and up to so many others for each mode. */
  private samplesOf(count: number): Map<string, Way[]> {
    const { nodes, clock } = this.bare.network;
    const samples = new Map<string, Way[]>();
    nodes.forEach(({ activity: { id, modes }, firstPiece }, node) => {
      if (firstPiece !== undefined || !hasPools({ modes })) return;
      const ways = modes.flatMap((mode, index) =>
        (mode.pools ? sampleTeams(mode, count, clock, node) : [[]]).map((people) => ({ mode: index, people })),
      );
      const { mode = 1, people } = this.earlier.get(id) ?? {};
      const isAble = people && canWork(staffed(itemAt(modes, mode - 1), people), clock);
      samples.set(id, isAble ? [{ mode: mode - 1, people }, ...ways] : ways);
    });
    return samples;
  }

  private plannerFor(plans: readonly (readonly Way[])[]): Planner {
    const hasAll = (planner: Planner) => plans.every((ways) => modesIn(planner, ways).every((mode) => mode >= 0));
    const waysOf = (id: string) => {
      const ways = plans.map((each) => itemAt(each, this.nodes.get(id) ?? -1));
      const isNeeded = (way: Way) =>
        way.people === this.earlier.get(id)?.people || !ways.some(({ mode }) => mode === way.mode);
      return [...ways, ...(this.standing.get(id) ?? []).filter(isNeeded)];
    };
    const planner = this.kept.find(hasAll) ?? this.plannerWith(waysOf);
    this.kept = [planner, ...this.kept.filter((each) => each !== planner)].slice(0, KEPT_PLANNERS);
    return planner;
  }

  /** All pieces of an activity get the ways of its first. */
  private plannerWith(waysOf: (activity: string) => readonly Way[]): Planner {
    const { project } = this.bare;
    const activities = project.activities.map((activity): Activity => {
      const id = activity.piece?.of ?? activity.id;
      if (!this.standing.has(id)) return activity;
      const ways = new Map(waysOf(id).map((way) => [JSON.stringify([way.mode, way.people]), way]));
      return { ...activity, modes: [...ways.values()].map((way) => modeOf(activity, way)) };
    });
    return this.plannerOf({ ...project, activities });
  }
}

function modeOf({ modes }: Activity, { mode: index, people }: Way): Mode {
  const mode = itemAt(modes, index);
  return (mode.pools && staffed(mode, people, index)) ?? { ...mode, team: { mode: index, people } };
}

function waysIn({ network }: Planner, { modes }: Plan): Way[] {
  return network.nodes.map(({ activity, firstMode }, node) => {
    const index = itemAt(modes, node) - firstMode;
    return itemAt(activity.modes, index).team ?? { mode: index, people: [] };
  });
}

/** -1 for a way that the planner does not have. */
function modesIn({ network }: Planner, ways: readonly Way[]): Int32Array {
  return Int32Array.from(network.nodes, ({ activity, firstMode }, node) => {
    const { mode, people } = itemAt(ways, node);
    const index = modeIndexIn(activity, { mode: mode + 1, people });
    return index < 0 ? index : firstMode + index;
  });
}
