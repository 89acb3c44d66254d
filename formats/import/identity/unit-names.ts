// Rows and tasks that name one unit of a resource, like "TC1" of the tower cranes.

import { groupBy } from "../../../base/collections.ts";
import { quote } from "../../../base/text.ts";
import { calendarIdOf } from "../../../model/time/time-away.ts";
import { ALL_THE_TIME } from "../dated/calendars/combine.ts";
import type { Notes } from "../dated/notes.ts";
import { assignedIn, type PlanFile, type PlanResource, withResources } from "../dated/plan.ts";
import { type Draft, type DraftResource, type DraftUnit, fail } from "../draft.ts";
import type { ReadOptions } from "../read-options.ts";
import { spellingOf } from "./spelling.ts";

type Content = Draft | PlanFile;
type Owner = PlanResource | DraftResource;

const nameOf = (owner: Owner) => ("id" in owner ? owner.id : owner.name);

/**
 * A table's row that names a unit gives its time away. A booking cannot ask for a certain unit, so where a task does,
 * each unit becomes a resource, with the name of the whole as its skill.
 */
export function withUnitsJoined(files: readonly Content[], options: ReadOptions, notes: Notes): readonly Content[] {
  const owners = files.flatMap(({ resources }): readonly Owner[] => resources).filter(({ units }) => units);
  if (owners.length === 0) return files;
  const plans = files.filter((file) => "counts" in file);
  const assigned = new Set(plans.flatMap((file) => [...assignedIn(file)]));
  const byName = groupBy(
    plans.flatMap(({ resources }) => resources),
    ({ name }) => spellingOf(name),
  );
  const registers = new Set(plans.flatMap(({ projects, resources }) => (projects.length === 0 ? resources : [])));
  /** What stands in the place of a resource, and what the assignments of that one then name. */
  const replaced = new Map<Owner, readonly Owner[]>();
  const targets = new Map<PlanResource, PlanResource>();

  for (const owner of owners) {
    const name = nameOf(owner);
    const mentionsOf = (unit: DraftUnit) =>
      (byName.get(spellingOf(unit.name)) ?? []).filter(
        (each) => each.units === undefined && spellingOf(each.name) !== spellingOf(name),
      );
    const isRow = (each: PlanResource) =>
      registers.has(each) || each.at.file === owner.at.file || (each.capacity === undefined && each.periods);
    const units = (owner.units ?? []).map((unit) => {
      const away = mentionsOf(unit).flatMap((each) => (isRow(each) ? awayIn(each, name) : []));
      return away.length === 0 ? unit : { ...unit, away: [...(unit.away ?? []), ...away] };
    });
    const rows = units.flatMap(mentionsOf).filter(isRow);
    for (const row of rows) replaced.set(row, []);
    const asked = units.flatMap(mentionsOf).find((each) => assigned.has(each));
    const parts = asked === undefined ? [{ ...owner, units }] : partsOf(owner, units, asked, options);
    if (asked && parts.length > 1)
      notes.routine.add(asked.at, "a task names a unit, so each unit of its resource is booked by itself", quote(name));
    replaced.set(owner, parts);
    for (const each of "id" in owner ? rows : [...rows, owner]) {
      if (!assigned.has(each)) continue;
      const own = parts.find((part) => parts.length === 1 || spellingOf(nameOf(part)) === spellingOf(each.name));
      const isHere = own !== undefined && !("id" in own) && own.at.file === each.at.file;
      const target = isHere ? own : { at: each.at, name: each.name };
      targets.set(each, target);
      if (!isHere) replaced.set(each, [...(replaced.get(each) ?? []), target]);
    }
  }
  // Each is replaced by resources of its own kind.
  const replace = <Each extends Owner>(each: Each) => (replaced.get(each) ?? [each]) as readonly Each[];
  return files.map((file) =>
    "counts" in file
      ? withResources(file, file.resources.flatMap(replace), (each) => targets.get(each) ?? each)
      : { ...file, resources: file.resources.flatMap(replace) },
  );
}

function awayIn({ at, name, capacity = 1, periods = [], workingTime }: PlanResource, owner: string) {
  const hasWeek = workingTime !== undefined && workingTime.week !== ALL_THE_TIME.week;
  if (capacity !== 1 || hasWeek || periods.some((each) => each.capacity > 0))
    fail(
      at,
      `${quote(name)} is a unit of ${quote(owner)}, so its rows give only time away: dates, and a capacity of 0`,
    );
  const timeOf = (moment: number | undefined) => (moment === undefined ? undefined : { moment });
  return periods.map(({ from, to }) => ({ from: timeOf(from), to: timeOf(to) }));
}

/** `asked` is a unit as a task names it. */
function partsOf(owner: Owner, units: readonly DraftUnit[], asked: PlanResource, { market }: ReadOptions): Owner[] {
  const name = nameOf(owner);
  const aliases = owner.aliases ?? [];
  const amounts =
    "id" in owner ? owner.exceptions?.map(({ value }) => value) : owner.periods?.map((each) => each.capacity);
  const isVague = owner.capacity !== units.length || amounts?.some((amount) => amount > 0);
  if (units.length === 1 && !isVague) return [{ ...owner, units, aliases: [...aliases, asked.name] }];
  const subject = `a task needs ${quote(asked.name)}, a unit of ${quote(name)}`;
  if (market) fail(asked.at, `${subject}, and this market books the whole; write ${quote(name)}`);
  if (isVague)
    fail(asked.at, `${subject}, whose capacity is not always its named units; give each unit's own time away`);
  const unitOf = [...new Set([name, owner.name ?? name, ...aliases])];
  const skills = [...unitOf.map((each) => ({ name: each, efficiency: 1 })), ...(owner.skills ?? [])];
  return units.map((unit) => {
    const own = { capacity: 1, units: [unit], aliases: undefined, skills, unitOf };
    if (!("id" in owner)) return { ...owner, ...own, name: unit.name };
    const calendar = owner.calendar && { ...owner.calendar, id: calendarIdOf(unit.name) };
    return { ...owner, ...own, id: unit.name, name: undefined, calendar };
  });
}
