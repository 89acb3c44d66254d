// Serial generation that chooses an activity's people when it places it: those who are free soonest, and among them
// those whom other work needs least. It only proposes, so it may ignore what a team's common calendar would change.
import { itemAt } from "../../../base/defined.ts";
import type { Random } from "../../../base/random.ts";
import type { Envelope } from "../../../model/capacity/envelope.ts";
import type { Member, Mode, Pool } from "../../../model/plan/activity.ts";
import type { Project } from "../../../model/plan/project.ts";
import { chooseTeam, membersOf, staffed } from "../../../model/plan/teams.ts";
import { canWork, sampleTeams } from "../../../model/plan/working-teams.ts";
import { startFinishingFrom } from "../../../model/time/link-rule.ts";
import type { HandOverTerms } from "../../../protocol/values.ts";
import { isSafe } from "../../../scheduling/network/budgets.ts";
import type { Range } from "../../../scheduling/network/plan.ts";
import type { Prices } from "../costs.ts";
import type { Planner } from "../planner.ts";
import { MemberFits } from "./member-fits.ts";
import { needSharesOf } from "./need-shares.ts";

/** An index among the plan's modes, and the people for its places. */
export type Way = NonNullable<Mode["team"]>;

/** By node. */
export interface Proposal {
  readonly starts: Int32Array;
  readonly ways: readonly Way[];
}

export interface Call {
  readonly free: Envelope;
  readonly notBefore: number;
  /** The offer has nothing outside it. */
  readonly window?: Range;
  readonly handOvers?: HandOverTerms;
  /** How much the other projects need each resource. */
  readonly prices?: Prices;
  /** Under `cost`, the cheaper of two people who are free goes first. */
  readonly minimise?: string;
}

/** So often the people are looked for again at a later start. */
const MOST_STEPS = 60;
/** The chance that an activity's place in the order changes, and that it waits for people whom others need less. */
const SHARES = { reorder: 0.15, wait: 0.15, waitUnderCost: 0.4 };
const MOST_WAIT_SLOTS = 50;
/** The share of chance in how much a person is taken to be needed. */
const BLUR = 0.3;

export class TeamFinder {
  private readonly fits: MemberFits;
  private minimisesCost = false;
  private needs = new Map<string, number>();

  constructor(
    private readonly bare: Planner,
    plannerOf: (project: Project) => Planner,
  ) {
    this.fits = new MemberFits(bare, plannerOf);
  }

  load({ free, notBefore, window, handOvers, prices = [], minimise }: Call): void {
    this.fits.planner.assume(handOvers);
    this.fits.planner.load(free, notBefore, window?.to);
    this.minimisesCost = minimise === "cost";
    this.needs = needSharesOf(this.bare, prices, this.minimisesCost);
  }

  /** In about the order of the basis, and in its modes. People who are `favoured` at a node win ties there. */
  propose(basis: Proposal | undefined, favoured: readonly (readonly string[] | undefined)[], random: Random): Proposal {
    const { bare, fits } = this;
    const { workspace, network } = fits.planner;
    const { nodes } = bare.network;
    const keys = Float64Array.from(basis?.starts ?? bare.latestFinishes);
    const reach = keys.reduce((a, b) => Math.max(a, b)) - keys.reduce((a, b) => Math.min(a, b));
    nodes.forEach(({ predecessors, isPinned }, node) => {
      const shift = favoured.length === 0 && random.chance(SHARES.reorder) ? (random.fraction() - 0.5) * reach : 0;
      const own = isPinned ? -Infinity : itemAt(keys, node) + shift;
      keys[node] = Math.max(own, ...predecessors.map(({ other }) => itemAt(keys, other)));
    });
    const [starts, ways] = [new Int32Array(nodes.length), new Array<Way>(nodes.length)];
    workspace.clear();
    for (const node of [...keys.keys()].sort((a, b) => itemAt(keys, a) - itemAt(keys, b) || a - b)) {
      const { activity, firstPiece } = itemAt(nodes, node);
      const firstMode = itemAt(fits.firstModes, node);
      const given = firstPiece === undefined ? undefined : itemAt(ways, firstPiece);
      const only = (given ?? basis?.ways[node])?.mode;
      // A maximum lag may have pulled it later than its links allow.
      const floor =
        basis && favoured.length > 0 && itemAt(nodes, node).backLinks.length > 0 ? itemAt(basis.starts, node) : 0;
      const { start, finish, way, numbers } = activity.modes
        .flatMap((mode, index) => {
          if (only === undefined ? !isSafe(network, firstMode + index) : index !== only) return [];
          const ready = Math.max(floor, workspace.linkedStart(firstMode + index));
          const people = given?.people ?? this.teamFrom(node, index, ready, favoured[node], random);
          const numbers = [firstMode + index, ...fits.numbersOf(mode, people)];
          const start = fits.commonFit(numbers, ready);
          const finish = Math.max(...numbers.map((number) => fits.finishOf(number, start)));
          return { start, finish, numbers, way: { mode: index, people } };
        })
        .reduce((best, each) => (each.finish < best.finish ? each : best));
      for (const number of numbers)
        if (workspace.firstFit(number, start) === start && start < workspace.end) workspace.book(number, start);
      // Its successors wait for the slowest of its people.
      const own = firstMode + way.mode;
      workspace.record(own, Math.max(start, startFinishingFrom(itemAt(network.modes, own), finish)));
      [starts[node], ways[node]] = [start, way];
    }
    return { starts, ways };
  }

  private teamFrom(
    node: number,
    index: number,
    ready: number,
    favoured: readonly string[] | undefined,
    random: Random,
  ): string[] {
    const { fits } = this;
    const { workspace, network } = fits.planner;
    const { nodes } = this.bare.network;
    const mode = itemAt(itemAt(nodes, node).activity.modes, index);
    const { pools } = mode;
    if (pools === undefined) return [];
    const own = itemAt(fits.firstModes, node) + index;
    const pieces = itemAt(nodes, node).activity.piece
      ? nodes.flatMap(({ firstPiece, activity }, each) =>
          (firstPiece ?? each) === node ? itemAt(activity.modes, index) : [],
        )
      : [mode];
    const waits = random.chance(this.minimisesCost ? SHARES.waitUnderCost : favoured ? 0 : SHARES.wait);
    // A person whom all need ranks as if free so many ticks later. Without a wait, that only breaks ties.
    const patience = waits ? MOST_WAIT_SLOTS ** random.fraction() * network.clock.ticksPerSlot : 0.5;
    const blur = waits ? random.fraction() ** 2 : BLUR;
    const needs = new Map(
      membersOf(mode).map(({ resource }) => {
        const need = (1 - blur) * (this.needs.get(resource) ?? 0) + blur * random.fraction();
        return [resource, favoured?.includes(resource) && !waits ? 0 : need];
      }),
    );
    const known = pools.map(({ members }) => new Float64Array(members.length).fill(-Infinity));
    let team: string[] | undefined;
    for (let [step, start] = [0, ready]; step < MOST_STEPS && start < workspace.end; step++) {
      const from = fits.firstWithEnough(mode, own, start, known);
      const rankOf = (member: Member, pool: Pool) =>
        fits.finishOfPieces(pieces, pools.indexOf(pool), pool.members.indexOf(member), from) +
        patience * (needs.get(member.resource) ?? 0);
      const people = chooseTeam(mode, rankOf, (member) => fits.roomOf(mode, member, from)) ?? chooseTeam(mode, rankOf);
      if (people === undefined) break;
      const numbers = fits.numbersOf(mode, people);
      start = Math.max(...numbers.map((number) => workspace.firstFit(number, from)));
      if (network.clock.calendars.length > 0 && !canWork(staffed(mode, people), network.clock))
        start += network.clock.ticksPerSlot;
      else team = people;
      if (start === from) break;
    }
    return team ?? itemAt(sampleTeams(mode, 1, network.clock, 0), 0);
  }
}
