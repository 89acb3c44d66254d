import type { ByProject } from "../../../../model/plan/moves.ts";
import type { Resource } from "../../../../model/plan/resource.ts";
import { type Calendar, slotMinutesOf } from "../../../../model/time/calendar/calendar.ts";
import type { RegisterFacts } from "../../register.ts";

export function registerFactsOf(resource: Resource, calendar: Calendar | undefined): RegisterFacts {
  const { id, name = id, aliases = [], units = [], moveTime, moveCost, price, scale, skills } = resource;
  const { slotsPerDay = 1 } = calendar ?? {};
  const lengthText = (slots: number) => {
    if (calendar === undefined) return String(slots);
    return slots % slotsPerDay === 0 ? `${slots / slotsPerDay}d` : `${(slots * slotMinutesOf(calendar)) / 60}h`;
  };
  const textsOf = (values: ByProject<number> | undefined, textOf: (value: number) => string) =>
    typeof values === "number"
      ? textOf(values)
      : values && Object.fromEntries(values.map(({ project, value }) => [project, textOf(value)]));
  const isNumbered = (unit: string) => unit.startsWith(`${name} `) && /^\d+$/.test(unit.slice(name.length + 1));
  // A hire is away before it begins, or for good once it ends.
  const isHired = (unit: (typeof units)[number]) =>
    isNumbered(unit.name) && unit.away?.some(({ from, to }) => from === 0 || to === undefined);
  return {
    aliases,
    units: units.flatMap((unit) => (isHired(unit) ? [] : unit.name)),
    moveTime: textsOf(moveTime, lengthText),
    moveCost: textsOf(moveCost, String),
    dayRate: Number((price * scale * slotsPerDay).toPrecision(12)) || undefined,
    skills: Object.fromEntries(skills.map((skill) => [skill.name, skill.efficiency])),
    workingDays: [1, 2, 3, 4, 5, 6, 7].filter((day) => resource.calendar?.week[day - 1]?.length !== 0),
  };
}
