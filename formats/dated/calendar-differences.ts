import { minutesIn } from "../../model/calendar.ts";
import { type Day, dayText } from "../../model/dates.ts";
import { ordinaryHoursOf, shiftsOn, type WorkingTime } from "../../model/working-time.ts";

const WEEKDAY_NAMES = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
const MOST_NAMED = 3;

/** How one calendar differs from the joint one in the days `[from, to]`, as words that can follow "it". */
export function differencesOf(own: WorkingTime, joint: WorkingTime, from: Day, to: Day): string | undefined {
  const [ownDay, jointDay] = [own, joint].map((time) => minutesIn(ordinaryHoursOf(time))) as [number, number];
  const days = [...new Set([...own.exceptions.keys(), ...joint.exceptions.keys()])]
    .filter((day) => day >= from && day <= to)
    .sort((a, b) => a - b);
  const shares = [
    ...WEEKDAY_NAMES.map((name, index) => ({ name: `${name}s`, own: own.week[index], joint: joint.week[index] })),
    ...days.map((day) => ({ name: dayText(day), own: shiftsOn(own, day), joint: shiftsOn(joint, day) })),
  ].map(({ name, own = [], joint = [] }) => ({
    name,
    own: minutesIn(own) / ownDay,
    joint: minutesIn(joint) / jointDay,
  }));
  const list = (verb: string, test: (own: number, joint: number) => boolean) => {
    const names = shares.filter(({ own, joint }) => test(own, joint)).map(({ name }) => name);
    const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more days` : "";
    return names.length === 0 ? [] : `${verb} ${names.slice(0, MOST_NAMED).join(", ")}${more}`;
  };
  const differences = [
    list("also works on", (own, joint) => own > 0 && joint === 0),
    list("is off on", (own, joint) => own === 0 && joint > 0),
    list("has other hours on", (own, joint) => own > 0 && joint > 0 && Math.abs(own - joint) > 1e-9),
    ownDay === jointDay ? [] : `has ${hoursText(ownDay)} hours a day, not ${hoursText(jointDay)}`,
  ].flat();
  return differences.length === 0 ? undefined : differences.join("; it ");
}

const hoursText = (minutes: number) => Number((minutes / 60).toFixed(2));
