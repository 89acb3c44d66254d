import { Random } from "../../base/random.ts";
import { dayOfText, dayText } from "../../model/time/calendar/dates.ts";

interface Features {
  /** Pins, hard deadlines and levels of effort with resources, all of which leave the portfolio feasible. */
  readonly hardConstraints?: boolean;
  readonly projectCount?: number;
}

const START = dayOfText("2027-03-01");
const WEEKS = [
  ["mon", "tue", "wed", "thu", "fri"],
  ["mon", "tue", "wed", "thu", "fri", "sat"],
  ["mon", "tue", "wed", "thu", "fri", "sat", "sun"],
  ["sun", "mon", "tue", "wed", "thu"],
  ["tue", "thu"],
];
/** All of them work on Tuesday at 10:00, so any two have time in common. */
const HOURS = ["08:00-12:00, 13:00-17:00", "07:00-17:30", "09:30-11:00", "00:00-24:00", "22:00-10:45"];

/** A seeded native portfolio whose projects keep their own time. Private names all contain `SECRET`. */
export function randomTimedPortfolio(seed: number, { hardConstraints = true, projectCount }: Features = {}) {
  const random = new Random(seed);
  const between = (low: number, high: number) => low + random.below(high - low + 1);
  const pick = <Item>(items: readonly Item[]) => items[random.below(items.length)]!;
  const some = <Item>(count: number, make: (index: number) => Item) =>
    Array.from({ length: count }, (_, index) => make(index));
  const maybe = <Item>(probability: number, make: () => Item) => (random.chance(probability) ? make() : undefined);
  const date = (low: number, high: number) => dayText(START + between(low, high));
  const moment = (low: number, high: number) => `${date(low, high)} ${pick(["00:00", "08:00", "10:17", "17:00"])}`;
  const week = () => ({
    workingDays: pick(WEEKS),
    hours: pick(HOURS),
    holidays: some(between(0, 4), () => date(0, 30)),
  });
  const resource = (id: string) => ({
    id,
    capacity: between(2, 3),
    price: between(0, 2),
    exceptions: some(between(0, 1), () => ({ from: between(0, 9), to: between(10, 14), capacity: between(0, 4) })),
    calendar: maybe(0.2, week),
  });
  const resources = some(between(1, 3), (index) => resource(`shared ${index}`));

  const projects = some(projectCount ?? between(1, 3), (projectIndex) => {
    const calendars = some(between(1, 3), (index) => ({ id: `SECRET calendar ${index}`, ...week() }));
    const calendar = () => (random.chance(0.15) ? "elapsed" : pick(calendars).id);
    const localResources = some(between(0, 2), (index) => resource(`SECRET tool ${index}`));
    const ids = [...resources, ...localResources].map(({ id }) => id);
    const mode = () => {
      const hours = random.chance(0.15) ? 0 : pick([1, 3, 4, 8, 8, 16, 24]);
      const needs = Object.fromEntries(some(between(0, 2), () => [pick(ids), between(1, 2)]));
      const part = () => ({ from: `${hours * 15}min`, to: `${hours * between(20, 45)}min` });
      const [first] = Object.keys(needs);
      return {
        duration: `${hours}h`,
        needs,
        calendar: maybe(0.5, () => some(between(1, 2), calendar)),
        gaps: maybe(hours > 0 ? 0.15 : 0, () => [part()]),
        during: maybe(hours > 0 && first ? 0.2 : 0, () => ({ [first!]: part() })),
      };
    };
    const hasProgress = random.chance(0.3);
    const count = between(1, 9);
    const lag = () => maybe(0.4, () => ({ lag: `${between(-10, 20)}h`, calendar: calendar() }));
    const activities: object[] = some(count, (index) => ({
      id: `SECRET task ${index}`,
      modes: some(random.chance(0.2) ? 2 : 1, mode),
      after: some(index === 0 ? 0 : between(0, 3), () => ({
        activity: `SECRET task ${random.below(index)}`,
        type: random.chance(0.6) ? "FS" : pick(["SS", "FF", "SF"]),
        ...lag(),
        fromResume: maybe(0.2, () => true),
        overridden: maybe(0.05, () => true),
      })),
      earliestStart: maybe(0.1, () => moment(0, 20)),
      earliestFinish: maybe(0.05, () => moment(0, 20)),
      due: maybe(0.15, () => date(0, 20)),
      deadline: maybe(hardConstraints ? 0.05 : 0, () => date(9000, 9100)),
      priority: maybe(0.15, () => pick([0, 300, 700, 1000])),
      asLateAsPossible: maybe(0.1, () => true),
      ...maybe(hasProgress ? 0.4 : 0, () => ({
        actualStart: moment(-20, -10),
        actualFinish: maybe(0.5, () => moment(-9, -1)),
      })),
    }));
    // Each has a resource that nothing else in its project needs, or none.
    if (hardConstraints && random.chance(0.3))
      activities.push({
        id: "SECRET pin",
        duration: "6h",
        pinnedStart: date(40 + 30 * projectIndex, 45 + 30 * projectIndex),
        needs: { "shared 0": 1 },
      });
    if (random.chance(0.3))
      activities.push({
        id: "SECRET oversight",
        needs: hardConstraints ? { hoist: 1 } : {},
        levelOfEffort: {
          starts: some(between(1, 2), () => ({ activity: `SECRET task ${random.below(count)}`, ...lag() })),
          finishes: some(between(1, 2), () => `SECRET task ${random.below(count)}`),
        },
      });
    return {
      id: `site ${projectIndex}`,
      release: maybe(0.7, () => date(-5, 10)),
      dataDate: hasProgress ? date(0, 5) : undefined,
      weight: pick([0, 1, 1, 2]),
      after: maybe(projectIndex > 0 && !hardConstraints ? 0.25 : 0, () => [`site ${random.below(projectIndex)}`]),
      calendars,
      workCalendar: calendars[0]!.id,
      localResources,
      activities,
    };
  });
  const calendar = {
    start: dayText(START),
    slotsPerDay: pick([1, 1, 2, 8]),
    workingDays: pick(WEEKS.slice(0, 4)),
    holidays: [date(0, 20)],
  };
  return { version: 1, calendar, resources: [...resources, { id: "hoist", capacity: 3 }], projects };
}
