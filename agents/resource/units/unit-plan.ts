// A resource's units in one attempt: where they are, and then which job gets which.

import { cached, groupBy } from "../../../base/collections.ts";
import { itemAt } from "../../../base/defined.ts";
import { add, areaOf, clip, combine, fromSlot, NOTHING, useOf } from "../../../model/capacity/profile.ts";
import { hasMoves, moveTermsOf } from "../../../model/plan/moves.ts";
import type { Resource } from "../../../model/plan/resource.ts";
import { compareRanks, Fleet, type FleetTerms, moveWeights } from "../../../model/units/fleet.ts";
import { busyPeriodsOf, layersOf } from "../../../model/units/running.ts";
import type { UnitGrants, UnitHistories, UnitOrder } from "../../../protocol/messages/units.ts";
import { Refusal } from "../../../protocol/roles/interaction.ts";
import { type Job, type OpenUnit, type Piece, piecesFor, type Window } from "./pieces.ts";
import { pastArrivalsOf } from "./positions.ts";
import { type PresentUnit, presentUnitsOf } from "./presence.ts";
import { type RoutedUnit, type RouteRules, routeOf } from "./route.ts";
import { faultsOf, withSwaps } from "./swaps.ts";
import type { SiteArrival, UnitState } from "./unit-state.ts";

interface LocatedUnit extends PresentUnit, RoutedUnit {
  readonly past: readonly SiteArrival[];
  /** What the standing plan has it do from now on. */
  readonly standing: UnitState["work"];
}

export class UnitPlan {
  /** What the agent would store. */
  state: UnitState;
  /** Undefined for a resource without moves. */
  readonly fleet: FleetTerms | undefined;
  private readonly units: readonly LocatedUnit[];
  private readonly groups: readonly (readonly LocatedUnit[])[];
  private readonly pastWork: UnitState["work"];

  constructor(
    private readonly resource: Resource,
    before: UnitState,
    histories: UnitHistories,
    now: number,
  ) {
    this.state = before;
    this.pastWork = [
      ...before.work.filter(({ project }) => !histories.some((each) => each.project === project)),
      ...histories.flatMap(({ project, past }) => past.map((share) => ({ ...share, project }))),
    ].map((each) => ({ ...each, profile: clip(each.profile, 0, now) }));
    const present = presentUnitsOf(resource, before);
    const arrivals = pastArrivalsOf(resource, present, before.arrivals, histories, now);
    this.units = present.map(({ name, presence: always }) => {
      const past = arrivals.get(name) ?? [];
      const presence = fromSlot(always, Math.max(now, past.at(-1)?.to ?? 0));
      const standing = before.work.flatMap((each) =>
        each.unit === name ? { ...each, profile: combine(each.profile, presence, (parts, is) => parts * is) } : [],
      );
      return { name, presence, present: busyPeriodsOf(presence), site: past.at(-1)?.project, past, standing };
    });
    this.groups = [...groupBy(this.units, ({ presence }) => String(presence)).values()];
    const { scale: parts, moveTime = 0, moveCost = 0 } = resource;
    this.fleet = hasMoves(resource) ? { parts, moveTime, moveCost, groups: this.groups.map(termsOfGroup) } : undefined;
  }

  /** Throws `Refusal` if the units cannot do the work. */
  assign({ aim, projects }: UnitOrder): UnitGrants {
    const { resource, units, fleet } = this;
    const jobs = projects.map((order) => this.jobsOf(order));
    const rules: RouteRules = {
      parts: resource.scale,
      termsOf: (project) => moveTermsOf(resource, project),
      weightOf: moveWeights({ moveCost: resource.moveCost ?? 0 }, aim),
    };
    // The first way keeps the standing plan's names, but may leave a unit no time to travel. The second always does.
    const ways = [
      units.map((unit) => ({ ...unit, windows: unit.present })),
      ...(fleet ? [this.byVisits(fleet, projects, rules)] : []),
    ];
    const [routes] = ways
      .flatMap((open) => {
        const pieces = piecesFor(jobs.flat(), open, resource.scale);
        const found = units.flatMap((unit, index) => (pieces && routeOf(unit, itemAt(pieces, index), rules)) ?? []);
        return pieces && found.length === units.length ? [withSwaps(units, found, rules)] : [];
      })
      .sort((a, b) => compareRanks(faultsOf(a), faultsOf(b)));
    if (routes === undefined) throw new Refusal("its units cannot serve the bookings");

    const shares = new Map<Job, UnitGrants[number]["jobs"][number]>();
    const work = [...this.pastWork];
    for (const [index, { pieces }] of routes.entries()) {
      const unit = itemAt(units, index).name;
      for (const [job, own] of groupBy(pieces, (piece) => piece.job))
        cached(shares, job, () => []).push({ unit, profile: profileOfPieces(own) });
      for (const [project, own] of groupBy(pieces, (piece) => piece.job.project))
        work.push({ unit, project, profile: profileOfPieces(own) });
    }
    const gone = this.state.arrivals.filter(
      ({ unit, to }) =>
        !units.some(({ name }) => name === unit) &&
        this.pastWork.some((each) => each.unit === unit && areaOf(fromSlot(each.profile, to)) > 0),
    );
    const arrivals = fleet
      ? [...gone, ...units.flatMap(({ past }, index) => [...past, ...itemAt(routes, index).arrivals])]
      : [];
    this.state = { work: merged(work), arrivals };
    return projects.map(({ project }, index) => ({
      project,
      jobs: itemAt(jobs, index).map((job) => shares.get(job) ?? []),
      arrivals: arrivals
        .flatMap(({ project: site, ...own }) => (site === project ? own : []))
        .sort((a, b) => a.to - b.to),
    }));
  }

  /** A project that has named no jobs keeps its units if its use is as before. Otherwise each layer of its use is a job. */
  private jobsOf({ project, profile, jobs }: UnitOrder["projects"][number]): Job[] {
    if (jobs !== undefined)
      return jobs.map(({ profile, had = [], keeps = [] }) => {
        return { project, periods: busyPeriodsOf(profile), had, keeps };
      });
    const standing = this.units.flatMap((unit) => unit.standing.filter((each) => each.project === project));
    if (String(standing.map((each) => each.profile).reduce(add, NOTHING)) === String(add(profile, NOTHING)))
      return standing.flatMap(({ unit, profile }) =>
        busyPeriodsOf(profile).map((period) => ({ project, periods: [period], had: [unit], keeps: [unit] })),
      );
    const { scale } = this.resource;
    return layersOf(combine(profile, [scale], (parts) => Math.ceil(parts / scale))).map(({ from, to, value }) => {
      const share = combine(clip(profile, from, to), [scale], (parts) =>
        Math.max(0, Math.min(scale, parts - (value - 1) * scale)),
      );
      return { project, periods: busyPeriodsOf(share), had: [], keeps: [] };
    });
  }

  /** The units, each open to one project at a time, so that the moves weigh least. */
  private byVisits(terms: FleetTerms, orders: UnitOrder["projects"], rules: RouteRules): OpenUnit[] {
    const fleet = orders.reduce(
      (rest, { project, needs }) => (needs ? rest.withNeeds(project, needs) : rest),
      new Fleet(terms),
    );
    const windows = new Map(this.units.map((unit) => [unit, [] as Window[]]));
    for (const [index, group] of fleet.groups.entries()) {
      const members = itemAt(this.groups, index).map((unit) => ({ unit, freeFrom: 0 }));
      for (const { project, from, to } of group.visits(rules.weightOf).sort((a, b) => a.from - b.from)) {
        const first = from === 0 ? 1 : from + (rules.termsOf(project)?.time ?? 0);
        const slots = first < to ? group.slotsOf({ from: first, to }) : [];
        const overlapOf = ({ standing }: LocatedUnit) =>
          standing.reduce(
            (sum, each) =>
              sum +
              (each.project === project ? areaOf(clip(each.profile, slots[0]?.from ?? 0, slots.at(-1)?.to ?? 0)) : 0),
            0,
          );
        const [member] = members
          .filter(({ unit, freeFrom }) => freeFrom <= from && (from > 0 || (unit.site ?? project) === project))
          .map((each) => ({ each, rank: [Number(from === 0 && each.unit.site === undefined), -overlapOf(each.unit)] }))
          .sort((a, b) => compareRanks(a.rank, b.rank));
        if (member === undefined) throw new Refusal("its units cannot serve the bookings");
        member.each.freeFrom = to;
        windows.get(member.each.unit)?.push(...slots.map(({ from, to }) => ({ project, from, to })));
      }
    }
    return this.units.map((unit) => ({
      ...unit,
      group: this.groups.findIndex((each) => each.includes(unit)),
      windows: windows.get(unit) ?? [],
    }));
  }
}

function termsOfGroup(units: readonly LocatedUnit[]): FleetTerms["groups"][number] {
  const work = units.flatMap(({ standing }) => standing).filter(({ profile }) => profile.length > 1);
  const projects = new Set([...units.flatMap(({ site }) => site ?? []), ...work.map(({ project }) => project)]);
  const sites = [...projects].map((project) => ({
    project,
    here: units.filter(({ site }) => site === project).length,
    standing: work.reduce(
      (sum, each) =>
        each.project === project ? combine(sum, each.profile, (count, parts) => count + Math.sign(parts)) : sum,
      NOTHING,
    ),
  }));
  return { count: units.length, presence: itemAt(units, 0).presence, sites };
}

const profileOfPieces = (pieces: readonly Piece[]) =>
  useOf(pieces.map(({ from, to, parts }) => ({ from, to, value: parts })));

/** One entry for each unit and project. */
function merged(work: UnitState["work"]): UnitState["work"] {
  return [...groupBy(work, ({ unit, project }) => JSON.stringify([unit, project])).values()]
    .map((same) => ({ ...itemAt(same, 0), profile: same.map(({ profile }) => profile).reduce(add, NOTHING) }))
    .filter(({ profile }) => profile.length > 1);
}
