// What a resource's owner knows of the standing revision: capacity, time away and bookings, the past included.
import { resourceWith } from "../../../agents/resource/capacity-state.ts";
import type { ResourceDescription, ResourceState } from "../../../agents/resource/resource-agent.ts";
import type { Commitment } from "../../../agents/runtime/commit-participant.ts";
import { groupBy } from "../../../base/collections.ts";
import { add, combine, endOf, fromSlot, type Profile, periodsOf, restOf } from "../../../model/capacity/profile.ts";
import { allUnitsOf, presentCountOf } from "../../../model/plan/moves.ts";
import type { Resource } from "../../../model/plan/resource.ts";
import { SlotFormat } from "../../../model/time/slots/slot-format.ts";
import { diffBookings } from "../../../monitor/revisions/bookings.ts";
import type { CapacityChange } from "../../../web/resource/state.ts";
import type { Effect } from "../../../web/site/state.ts";
import { jsonOf } from "../../folder/settings.ts";
import { type Past, pastUseIn } from "./past-use.ts";

export class StandingBookings {
  readonly revision: number;
  readonly now: number;
  readonly state: ResourceState;
  readonly format: SlotFormat;
  /** With the owner's changes. */
  readonly resource: Resource;
  readonly past: Past;
  /** The parts that each project has, from the first slot on. */
  readonly use: ReadonlyMap<string, Profile>;
  /** All that differs from the usual capacity, whether it comes from the owner's file or from an event. */
  readonly changes: readonly CapacityChange[];
  /** The first slot after the last booking or change. */
  readonly end: number;

  constructor(folder: string, { revision, part }: Commitment<ResourceState>, initial: ResourceDescription) {
    const { resource: described, calendar } = part.description ?? initial;
    [this.revision, this.now, this.state, this.format] = [revision, part.now ?? 0, part, new SlotFormat(calendar)];
    this.resource = resourceWith(described, part);
    this.past = pastUseIn(folder, this.now, described.scale, described.price * described.scale);
    // The units' work is corrected by late reports, and has no time for travel in it.
    const ahead = part.ledger.map(({ project, profile }) => ({ project, profile: fromSlot(profile, this.now) }));
    const shares = part.units?.work ?? [...this.past.bookings, ...ahead];
    this.use = new Map(
      [...groupBy(shares, ({ project }) => project)].map(([id, own]) => [
        id,
        own.map(({ profile }) => profile).reduce(add),
      ]),
    );
    this.changes = splitAt(changesOf(described, described), changesOf(this.resource, described));
    const ends = [...[...this.use.values()].map(endOf), ...this.changes.map(({ from, to = from + 1 }) => to)];
    this.end = ends.reduce((last, slot) => Math.max(last, slot), this.now + 1);
  }

  get name(): string {
    return this.resource.name ?? this.resource.id;
  }

  /** The text of bookings.json. */
  formatFile(): string {
    const { revision, format, past, state } = this;
    const { now, ...holdings } = this.holdingsOf(state);
    const { units, settlement } = state;
    return jsonOf({ version: 1, revision, now, calendar: format.calendar, ...holdings, past, units, settlement });
  }

  rebookedIn(next: ResourceState): Effect["rebooked"] {
    return diffBookings(this.holdingsOf(this.state), this.holdingsOf(next)).flatMap(({ project, to, ...change }) =>
      project === undefined || to === undefined ? [] : { project, to, ...change },
    );
  }

  private holdingsOf({ now = 0, ledger }: ResourceState) {
    const { id, name, scale, capacity } = this.resource;
    return { now, resource: { id, name, parts: scale }, capacity: fromSlot(capacity, now), bookings: [...ledger] };
  }
}

/** The usual capacity is the one with which the owner's file ends. */
function changesOf({ capacity, scale, units = [] }: Resource, described: Resource): CapacityChange[] {
  const namedInFile =
    units.length > 0 ? allUnitsOf(described).filter(({ name }) => units.some((unit) => unit.name === name)) : [];
  const usual = restOf(described.capacity) - scale * restOf(presentCountOf(namedInFile));
  const others = combine(capacity, presentCountOf(units), (parts, present) => parts - present * scale - usual);
  const changes = [
    ...units.flatMap(({ name, away = [] }) => away.map((period) => ({ ...period, change: -1, unit: name }))),
    ...periodsOf(others).flatMap(({ from, to, value }) =>
      value === 0 ? [] : { from, to: to === Infinity ? undefined : to, change: value / scale },
    ),
  ];
  return changes.sort((a, b) => a.from - b.from);
}

/** Time away that the file gives stays a line of its own, so that it is never taken back together with a longer one. */
function splitAt(inFile: readonly CapacityChange[], changes: readonly CapacityChange[]): CapacityChange[] {
  return changes.flatMap((change) => {
    const { from, to = Infinity, unit } = change;
    const outages = inFile.filter((each) => change.change < 0 && each.change < 0 && (each.unit ?? unit) === unit);
    const edges = outages
      .flatMap((each) => [each.from, each.to ?? Infinity])
      .filter((slot) => slot > from && slot < to);
    const starts = [...new Set([from, ...edges])].sort((a, b) => a - b);
    return starts.map((start, index) => ({
      ...change,
      from: start,
      to: starts[index + 1] ?? change.to,
      isInFile: outages.some((each) => each.from <= start && start < (each.to ?? Infinity)),
    }));
  });
}
