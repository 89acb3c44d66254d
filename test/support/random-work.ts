import { Random } from "../../base/random.ts";
import { randomTimedPortfolio } from "./random-timed-portfolio.ts";

const SKILLS = ["weld", "test", "draw"];
const WEEKS = [
  ["mon", "tue", "wed", "thu", "fri"],
  ["mon", "tue", "wed"],
  ["wed", "thu", "fri"],
];

/** A seeded native portfolio with pools, maximum lags and interruptible work, which always has a plan. */
export function randomWork(seed: number) {
  const random = new Random(seed);
  const between = (low: number, high: number) => low + random.below(high - low + 1);
  const some = <Item>(count: number, make: (index: number) => Item) =>
    Array.from({ length: count }, (_, index) => make(index));
  const maybe = <Item>(probability: number, make: () => Item) => (random.chance(probability) ? make() : undefined);
  const hasWeeks = seed % 3 === 1;
  const people = some(between(6, 14), (index) => ({
    id: `person ${index}`,
    capacity: random.chance(0.15) ? 2 : 1,
    skills: {
      [SKILLS[index % 3]!]: random.pick([1, 1, 1, 0.5, 2]),
      ...maybe(0.4, () => ({ [random.pick(SKILLS)!]: 1 })),
    },
    exceptions: maybe(0.3, () => [{ from: between(0, 4), to: between(5, 9), capacity: 0 }]),
    calendar: maybe(hasWeeks ? 0.3 : 0, () => ({ workingDays: random.pick(WEEKS) })),
  }));
  const skills = () => Object.fromEntries(some(between(1, 2), () => [random.pick(SKILLS), between(1, 2)]));
  const staffing = () => maybe(0.6, () => (random.chance(0.5) ? skills() : { weld: 1 }));
  if (seed % 3 === 2) {
    const timed = randomTimedPortfolio(seed, { hardConstraints: false });
    for (const activity of timed.projects.flatMap(({ activities }) => activities as Record<string, object[]>[]))
      if (activity.modes !== undefined) {
        Object.assign(activity, { interruptible: random.chance(0.4) });
        for (const mode of activity.modes) Object.assign(mode, { skills: maybe(0.4, skills) });
      }
    return { ...timed, resources: [...timed.resources, ...people] };
  }
  const projects = some(between(1, 3), (project) => {
    const activities: object[] = [];
    for (let index = 0, count = between(2, 6); index < count; index++) {
      const work = () => ({ duration: between(1, 6), skills: staffing(), needs: maybe(0.4, () => ({ rig: 1 })) });
      activities.push({
        id: `t${index}`,
        ...(random.chance(0.2) ? { modes: [work(), work()] } : work()),
        interruptible: random.chance(0.35),
        after: some(index === 0 ? 0 : between(0, 2), () => ({
          activity: `t${random.below(index)}`,
          type: random.pick(["FS", "FS", "FS", "SS", "FF"]),
          lag: between(-1, 2),
        })),
      });
      // Nothing else follows it, so its predecessor can always wait for it.
      if (random.chance(0.35))
        activities.push({
          id: `t${index} follower`,
          duration: between(1, 3),
          needs: { rig: 1 },
          after: { activity: `t${index}`, maxLag: between(hasWeeks ? 1 : 0, 2) },
        });
    }
    return { id: `p${project}`, weight: between(1, 3), activities };
  });
  const rig = { id: "rig", capacity: 1, ...maybe(0.3, () => ({ moveTime: 1 })) };
  return { calendar: { start: "2027-03-01" }, resources: [rig, ...people], projects };
}
