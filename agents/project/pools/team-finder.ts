// Serial generation that chooses an activity's people when it places it: those who are free soonest, and among them
// those whom other work needs least. It only proposes, so it may ignore what a team's common calendar would change.
import { defined, itemAt } from "../../../base/defined.ts";
import type { Random } from "../../../base/random.ts";
import type { Envelope } from "../../../model/capacity/envelope.ts";
import type { Activity, Member, Mode, Pool } from "../../../model/plan/activity.ts";
import type { Project } from "../../../model/plan/project.ts";
import { chooseTeam, placesOf, staffed } from "../../../model/plan/teams.ts";
import { canWork, sampleTeams } from "../../../model/plan/working-teams.ts";
import { finishFrom, startFinishingFrom, startFrom } from "../../../model/time/link-rule.ts";
import type { HandOverTerms } from "../../../protocol/values.ts";
import { isSafe } from "../../../scheduling/network/budgets.ts";
import type { Range } from "../../../scheduling/network/plan.ts";
import type { Prices } from "../costs.ts";
import type { Planner } from "../planner.ts";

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
const MOST_WAITS = 1000;
/** The chance that an activity's place in the order changes, and that it waits for people whom others need less. */
const SHARES = { reorder: 0.15, wait: 0.15, waitUnderCost: 0.4 };
const MOST_WAIT_SLOTS = 50;
/** The share of chance in how much a person is taken to be needed. */
const BLUR = 0.3;

export class TeamFinder {
  /** Its project has one further activity for each mode with pools, whose modes are the single members. */
  private readonly planner: Planner;
  /** For each node of the bare planner, its node in that project. */
  private readonly nodes: readonly number[];
  /** By the mode with pools: the number of each member's mode. */
  private readonly memberModes = new Map<Mode, Map<Member, number>>();
  /** By resource: the work that the project can be expected to give it. */
  private readonly ownNeeds = new Map<string, number>();
  private minimisesCost = false;
  /** By resource, from 0 to 1. */
  private needs = new Map<string, number>();

  constructor(
    private readonly bare: Planner,
    plannerOf: (project: Project) => Planner,
  ) {
    const { project, network } = bare;
    const pooled = network.nodes.flatMap(({ activity }) => activity.modes.filter(({ pools }) => pools));
    const membersOf = ({ pools = [] }: Mode) => pools.flatMap(({ members }) => members);
    const singles = pooled.map((mode, index): Activity => {
      const alone = (member: Member) =>
        defined(
          staffed({ ...mode, demands: [], spends: undefined, pools: [{ skill: "", count: 1, members: [member] }] }, [
            member.resource,
          ]),
          "a member",
        );
      // No user's id begins with a space.
      return { id: ` ${index}`, links: [], modes: membersOf(mode).map(alone) };
    });
    this.planner = plannerOf({ ...project, activities: [...project.activities, ...singles] });
    const byId = new Map(this.planner.network.nodes.map((node, number) => [node.activity.id, { ...node, number }]));
    const nodeOf = (id: string) => defined(byId.get(id), "a node");
    this.nodes = network.nodes.map(({ activity }) => nodeOf(activity.id).number);
    pooled.forEach((mode, index) => {
      const { firstMode } = nodeOf(` ${index}`);
      this.memberModes.set(mode, new Map(membersOf(mode).map((member, at) => [member, firstMode + at])));
    });
    const note = (resource: string, work: number) =>
      this.ownNeeds.set(resource, (this.ownNeeds.get(resource) ?? 0) + work);
    for (const { modes } of network.nodes.map(({ activity }) => activity))
      for (const { duration, demands, pools = [] } of modes) {
        for (const { resource } of demands) note(resource, duration / modes.length);
        for (const { count, members } of pools)
          for (const { resource } of members) note(resource, (duration * count) / members.length / modes.length);
      }
  }

  load({ free, notBefore, window, handOvers, prices = [], minimise }: Call): void {
    const { planner } = this;
    planner.assume(handOvers);
    planner.load(free, notBefore, window?.to);
    const money = [
      ...planner.network.sharedIds.map((resource, row) => ({
        resource,
        price: itemAt(planner.costs.sharedPrices, row),
      })),
      ...planner.project.resources.map(({ id, price }) => ({ resource: id, price })),
    ];
    const own = [...this.ownNeeds].map(([resource, price]) => ({ resource, price }));
    this.minimisesCost = minimise === "cost";
    this.needs = new Map();
    const share = this.minimisesCost ? 0.02 : 0.5;
    for (const [list, weight] of [
      [own, share],
      [prices, share],
      [money, 1 - 2 * share],
    ] as const) {
      const most = Math.max(1e-300, ...list.map(({ price }) => price));
      for (const { resource, price } of list)
        this.needs.set(resource, (this.needs.get(resource) ?? 0) + (weight * price) / most);
    }
  }

  /** In about the order of the basis, and in its modes. People who are `favoured` at a node win ties there. */
  propose(basis: Proposal | undefined, favoured: readonly (readonly string[] | undefined)[], random: Random): Proposal {
    const { bare } = this;
    const { workspace, network } = this.planner;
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
      const { firstMode } = itemAt(network.nodes, itemAt(this.nodes, node));
      const given = firstPiece === undefined ? undefined : itemAt(ways, firstPiece);
      const only = (given ?? basis?.ways[node])?.mode;
      // A maximum lag may have pulled it later than its links allow.
      const floor =
        basis && favoured.length > 0 && itemAt(nodes, node).backLinks.length > 0 ? itemAt(basis.starts, node) : 0;
      const { start, way, numbers } = activity.modes
        .flatMap((mode, index) => {
          if (only === undefined ? !isSafe(network, firstMode + index) : index !== only) return [];
          const ready = Math.max(floor, workspace.linkedStart(firstMode + index));
          const people = given?.people ?? this.teamFrom(node, index, ready, favoured[node], random);
          const numbers = [firstMode + index, ...this.modesOfTeam(mode, people)];
          const start = this.commonFit(numbers, ready);
          const finish = Math.max(...numbers.map((number) => this.finishOf(number, start)));
          return { start, finish, numbers, way: { mode: index, people } };
        })
        .reduce((best, each) => (each.finish < best.finish ? each : best));
      for (const number of numbers)
        if (workspace.firstFit(number, start) === start && start < workspace.end) workspace.book(number, start);
      // Its successors wait for the slowest of its people.
      const [own, last] = [firstMode + way.mode, Math.max(...numbers.map((number) => this.finishOf(number, start)))];
      workspace.record(own, Math.max(start, startFinishingFrom(itemAt(network.modes, own), last)));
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
    const { workspace, network } = this.planner;
    const { nodes } = this.bare.network;
    const mode = itemAt(itemAt(nodes, node).activity.modes, index);
    if (mode.pools === undefined) return [];
    const own = itemAt(network.nodes, itemAt(this.nodes, node)).firstMode + index;
    const pieces = itemAt(nodes, node).activity.piece
      ? nodes.flatMap(({ firstPiece, activity }) => (firstPiece === node ? itemAt(activity.modes, index) : []))
      : [];
    const waits = random.chance(this.minimisesCost ? SHARES.waitUnderCost : favoured ? 0 : SHARES.wait);
    // A person whom all need ranks as if free so many ticks later. Without a wait, that only breaks ties.
    const patience = waits ? MOST_WAIT_SLOTS ** random.fraction() * network.clock.ticksPerSlot : 0.5;
    const blur = waits ? random.fraction() ** 2 : BLUR;
    const needs = new Map(
      [...this.membersOf(mode).keys()].map(({ resource }) => {
        const need = (1 - blur) * (this.needs.get(resource) ?? 0) + blur * random.fraction();
        return [resource, favoured?.includes(resource) && !waits ? 0 : need];
      }),
    );
    const fits = mode.pools.map(({ members }) => new Float64Array(members.length).fill(-Infinity));
    let team: string[] | undefined;
    for (let [step, start] = [0, ready]; step < MOST_STEPS && start < workspace.end; step++) {
      const from = this.firstWithEnough(mode, own, start, fits);
      const rankOf = (member: Member, pool: Pool) => {
        const number = defined(this.membersOf(mode).get(member), "a member's mode");
        const place = pool.members.indexOf(member);
        const finish = pieces.reduce(
          (tick, piece) => {
            const same = itemAt(itemAt(piece.pools ?? [], mode.pools?.indexOf(pool) ?? 0).members, place);
            const next = defined(this.membersOf(piece).get(same), "a member's mode");
            return this.finishOf(next, workspace.firstFit(next, tick));
          },
          this.finishOf(number, workspace.firstFit(number, from)),
        );
        return finish + patience * (needs.get(member.resource) ?? 0);
      };
      const people = chooseTeam(mode, rankOf, (member) => this.roomOf(mode, member, from)) ?? chooseTeam(mode, rankOf);
      if (people === undefined) break;
      const numbers = this.modesOfTeam(mode, people);
      start = Math.max(...numbers.map((number) => workspace.firstFit(number, from)));
      if (network.clock.calendars.length > 0 && !canWork(staffed(mode, people), network.clock))
        start += network.clock.ticksPerSlot;
      else team = people;
      if (start === from) break;
    }
    return team ?? itemAt(sampleTeams(mode, 1, network.clock, 0), 0);
  }

  /** No start before this one has enough people free in each pool. `fits` keeps each member's last first fit. */
  private firstWithEnough(mode: Mode, own: number, earliest: number, fits: readonly Float64Array[]): number {
    const { workspace } = this.planner;
    const numbers = this.membersOf(mode);
    let start = earliest;
    for (let step = 0, before = -1; start !== before && start < workspace.end && step < MOST_WAITS; step++) {
      before = workspace.firstFit(own, start);
      start = before;
      mode.pools?.forEach(({ count, members }, pool) => {
        const known = itemAt(fits, pool);
        members.forEach((member, place) => {
          if (itemAt(known, place) < start) known[place] = workspace.firstFit(numbers.get(member) ?? own, start);
        });
        const mayShare = members.some(({ capacity, units }) => capacity >= 2 * units);
        start = Math.max(start, itemAt(known.toSorted(), mayShare ? 0 : count - 1));
      });
    }
    return start;
  }

  /** A resource of one unit counts as free, as its rank says when. Of a larger one, what is free at its first fit. */
  private roomOf(mode: Mode, member: Member, from: number): number {
    const { workspace } = this.planner;
    const most = Math.min(placesOf(mode).length, Math.floor(member.capacity / member.units));
    if (most <= 1) return member.capacity;
    const number = defined(this.membersOf(mode).get(member), "a member's mode");
    const start = workspace.firstFit(number, from);
    let count = 0;
    for (; count < most && start < workspace.end && workspace.firstFit(number, start) === start; count++)
      workspace.book(number, start);
    workspace.book(number, start, -count);
    return count === most ? member.capacity : count * member.units;
  }

  private commonFit(numbers: readonly number[], ready: number): number {
    const { workspace } = this.planner;
    let start = ready;
    for (let step = 0, before = -1; start !== before && start < workspace.end && step < MOST_STEPS; step++) {
      before = start;
      for (const number of numbers) start = workspace.firstFit(number, start);
    }
    return start;
  }

  private finishOf(number: number, start: number): number {
    const mode = itemAt(this.planner.network.modes, number);
    return finishFrom(mode, startFrom(mode, start));
  }

  private membersOf(mode: Mode): ReadonlyMap<Member, number> {
    return this.memberModes.get(mode) ?? new Map();
  }

  private modesOfTeam(mode: Mode, people: readonly string[]): number[] {
    return placesOf(mode).map(({ members }, place) => {
      const member = defined(
        members.find(({ resource }) => resource === people[place]),
        "a member of the team",
      );
      return defined(this.membersOf(mode).get(member), "a member's mode");
    });
  }
}
