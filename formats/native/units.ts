// A resource's units and moves in the native format.

import { unlessEmpty } from "../../base/collections.ts";
import { defined } from "../../base/defined.ts";
import { idOf, quote } from "../../base/text.ts";
import { combine, periodsOf } from "../../model/capacity/profile.ts";
import { type ByProject, presentCountOf } from "../../model/plan/moves.ts";
import type { Resource } from "../../model/plan/resource.ts";
import type { End } from "../../model/time/ticks.ts";
import { type DraftResource, type DraftTime, type DraftUnit, fail, type Place } from "../import/draft.ts";
import { type NativeResource, spanOf } from "./schema.ts";
import { momentOf } from "./time-reader.ts";

type Moves = "moveTime" | "moveCost";
type Fields = "capacity" | "units" | Moves;

export function readUnits(written: Pick<NativeResource, "id" | Fields>, at: Place): Pick<DraftResource, Fields> {
  const { id, capacity = written.units?.length, units, moveTime, moveCost } = written;
  const refuse = (cause: string) => fail(at, `resource ${quote(id)} ${cause}`);
  if (capacity === undefined) return refuse("has no capacity; give that, or the names of its units");
  if (units && units.length !== capacity) refuse(`has a capacity of ${capacity}, but units names ${units.length}`);
  return {
    capacity,
    ...(units && { units: units.map((unit) => (typeof unit === "object" ? readUnit(unit) : { name: unit })) }),
    ...readMoves({ moveTime, moveCost }),
  };
}

export function readMoves({ moveTime, moveCost }: Pick<NativeResource, Moves>): Pick<DraftResource, Moves> {
  const lengthOf = (length: number | string) =>
    typeof length === "number" ? length : defined(spanOf(length), "a length that the schema has accepted");
  return {
    ...(moveTime !== undefined && { moveTime: readByProject(moveTime, lengthOf) }),
    ...(moveCost !== undefined && { moveCost: readByProject(moveCost, (cost) => cost) }),
  };
}

function readUnit({ name, away }: Exclude<NonNullable<NativeResource["units"]>[number], string>): DraftUnit {
  const timeOf = (time: number | string | undefined, end: End): DraftTime | undefined =>
    typeof time === "string" ? { moment: momentOf(time, end) } : time;
  const periods = (away ?? []).map((each) => (typeof each === "string" ? { from: each, to: each } : each));
  return { name, away: periods.map(({ from, to }) => ({ from: timeOf(from, "start"), to: timeOf(to, "finish") })) };
}

function readByProject<Written extends number | string, Value>(
  written: Written | Record<string, Written>,
  read: (value: Written) => Value,
): ByProject<Value> {
  if (typeof written !== "object") return read(written);
  return Object.entries(written)
    .map(([project, value]) => ({ project: idOf(project), value: read(value) }))
    .sort((a, b) => (a.project < b.project ? -1 : 1));
}

/** Named units replace the capacity, and the exceptions that their time away explains. */
export function writeUnits({ units, moveTime, moveCost, capacity, scale }: Resource) {
  const write = (values: ByProject<number> | undefined) =>
    typeof values === "object" ? new Map(values.map(({ project, value }) => [project, value])) : values;
  const moves = { moveTime: write(moveTime), moveCost: write(moveCost) };
  if (units === undefined) return moves;
  const lower = combine(capacity, presentCountOf(units), (parts, present) => (parts < present * scale ? parts : -1));
  const exceptions = periodsOf(lower).flatMap(({ from, to, value }) =>
    value < 0 ? [] : { from, to: to === Infinity ? undefined : to, capacity: value / scale },
  );
  return {
    capacity: undefined,
    exceptions: unlessEmpty(exceptions),
    units: units.map((unit) => (unit.away ? unit : unit.name)),
    ...moves,
  };
}
