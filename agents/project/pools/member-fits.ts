// When each member of a pool is free. The kernel knows only modes, so each member becomes a mode of a further activity.
import { defined, itemAt } from "../../../base/defined.ts";
import type { Activity, Member, Mode } from "../../../model/plan/activity.ts";
import type { Project } from "../../../model/plan/project.ts";
import { membersOf, placesOf, staffed } from "../../../model/plan/teams.ts";
import { finishFrom, startFrom } from "../../../model/time/link-rule.ts";
import type { Planner } from "../planner.ts";

/** So often a common start is looked for again. */
const MOST_WAITS = 1000;

export class MemberFits {
  readonly planner: Planner;
  /** For each node of the bare planner: the number of its first mode in `planner`. */
  readonly firstModes: readonly number[];
  /** By the mode with pools. */
  private readonly numbers = new Map<Mode, Map<Member, number>>();

  constructor({ project, network }: Planner, plannerOf: (project: Project) => Planner) {
    const pooled = network.nodes.flatMap(({ activity }) => activity.modes.filter(({ pools }) => pools));
    const singles = pooled.map((mode, index): Activity => {
      const alone = (member: Member) =>
        staffed({ ...mode, demands: [], spends: undefined, pools: [{ skill: "", count: 1, members: [member] }] }, [
          member.resource,
        ]) ?? [];
      // No user's id begins with a space.
      return { id: ` ${index}`, links: [], modes: membersOf(mode).flatMap(alone) };
    });
    this.planner = plannerOf({ ...project, activities: [...project.activities, ...singles] });
    const firstModes = new Map(this.planner.network.nodes.map(({ activity, firstMode }) => [activity.id, firstMode]));
    const firstModeOf = (id: string) => defined(firstModes.get(id), "a node");
    this.firstModes = network.nodes.map(({ activity }) => firstModeOf(activity.id));
    pooled.forEach((mode, index) => {
      this.numbers.set(mode, new Map(membersOf(mode).map((member, at) => [member, firstModeOf(` ${index}`) + at])));
    });
  }

  numberOf(mode: Mode, member: Member | undefined): number {
    return defined(member && this.numbers.get(mode)?.get(member), "a member's mode");
  }

  numbersOf(mode: Mode, people: readonly string[]): number[] {
    return placesOf(mode).map(({ members }, place) =>
      this.numberOf(
        mode,
        members.find(({ resource }) => resource === people[place]),
      ),
    );
  }

  finishOf(number: number, start: number): number {
    const mode = itemAt(this.planner.network.modes, number);
    return finishFrom(mode, startFrom(mode, start));
  }

  /** When the member of this pool would have done the `pieces` alone, one after another. */
  finishOfPieces(pieces: readonly Mode[], pool: number, member: number, from: number): number {
    return pieces.reduce((tick, piece) => {
      const number = this.numberOf(piece, piece.pools?.[pool]?.members[member]);
      return this.finishOf(number, this.planner.workspace.firstFit(number, tick));
    }, from);
  }

  /** No start before this one has enough people free in each pool. `fits` keeps each member's last first fit. */
  firstWithEnough(mode: Mode, own: number, earliest: number, fits: readonly Float64Array[]): number {
    const { workspace } = this.planner;
    let start = earliest;
    for (let step = 0, before = -1; start !== before && start < workspace.end && step < MOST_WAITS; step++) {
      before = workspace.firstFit(own, start);
      start = before;
      mode.pools?.forEach(({ count, members }, pool) => {
        const known = itemAt(fits, pool);
        members.forEach((member, place) => {
          if (itemAt(known, place) < start) known[place] = workspace.firstFit(this.numberOf(mode, member), start);
        });
        const mayShare = members.some(({ capacity, units }) => capacity >= 2 * units);
        start = Math.max(start, itemAt(known.toSorted(), mayShare ? 0 : count - 1));
      });
    }
    return start;
  }

  /** A resource of one unit counts as free, as its rank says when. Of a larger one, what is free at its first fit. */
  roomOf(mode: Mode, member: Member, from: number): number {
    const { workspace } = this.planner;
    const most = Math.min(placesOf(mode).length, Math.floor(member.capacity / member.units));
    if (most <= 1) return member.capacity;
    const number = this.numberOf(mode, member);
    const start = workspace.firstFit(number, from);
    let count = 0;
    for (; count < most && start < workspace.end && workspace.firstFit(number, start) === start; count++)
      workspace.book(number, start);
    workspace.book(number, start, -count);
    return count === most ? member.capacity : count * member.units;
  }

  commonFit(numbers: readonly number[], ready: number): number {
    const { workspace } = this.planner;
    let start = ready;
    for (let step = 0, before = -1; start !== before && start < workspace.end && step < MOST_WAITS; step++) {
      before = start;
      for (const number of numbers) start = workspace.firstFit(number, start);
    }
    return start;
  }
}
