import { Random } from "../../base/random.ts";

interface Features {
  /** Deadlines and pinned starts. They are taken from a hidden schedule, so the portfolio stays feasible. */
  readonly hardConstraints?: boolean;
  /** Values, by which projects can be rejected. */
  readonly values?: boolean;
  readonly projectCount?: number;
  /** Multiplies capacities and demands, to reach the kernel's wider lanes. */
  readonly magnitude?: number;
}

/** A seeded portfolio in the native format that uses the whole model. Private names all contain `SECRET`. */
export function randomPortfolio(
  seed: number,
  { hardConstraints = true, values = true, magnitude = 1, projectCount }: Features = {},
) {
  const random = new Random(seed);
  const between = (low: number, high: number) => low + random.below(high - low + 1);
  const pick = <Item>(items: readonly Item[]) => items[random.below(items.length)]!;
  const some = <Item>(count: number, make: (index: number) => Item) =>
    Array.from({ length: count }, (_, index) => make(index));
  const maybe = <Item>(probability: number, make: () => Item) => (random.chance(probability) ? make() : undefined);

  // Capacity dips only before this slot, and is at least 3 afterwards.
  const CALM = 40;
  const resource = (id: string) => ({
    id,
    capacity: between(3, 6) * magnitude,
    price: between(0, 3),
    exceptions: some(between(0, 2), () => {
      const from = between(0, CALM - 10);
      return { from, to: from + between(1, 10), capacity: between(0, 8) * magnitude };
    }),
  });
  const resources = some(between(1, 5), (index) => ({
    ...resource(`shared ${index}`),
    skills: index === 0 ? { weld: 1 } : maybe(0.5, () => ({ weld: pick([0.5, 0.8, 1.25]) })),
  }));

  // The hidden schedule runs one activity at a time, project after project, with room for any lag in between.
  let clock = CALM;
  const projects = some(projectCount ?? between(1, 5), (projectIndex) => {
    const localResources = some(between(0, 2), (index) => resource(`SECRET tool ${index}`));
    const ids = [...resources, ...localResources].map(({ id }) => id);
    const mode = () => ({
      duration: random.chance(0.1) ? pick([0, 17, 40]) : between(1, 6),
      needs: Object.fromEntries(some(between(0, 6), () => [pick(ids), pick([0.5, 1, 1, 2]) * magnitude])),
      skills: maybe(0.2, () => ({ weld: magnitude })),
    });
    const activities = some(between(1, 12), (index) => {
      const modes = some(random.chance(0.3) ? between(2, 3) : 1, mode);
      const start = clock + 4;
      clock = start + 2 * Math.max(...modes.map(({ duration }) => duration));
      return {
        id: `SECRET task ${index}`,
        name: `SECRET name ${index}`,
        parent: maybe(0.5, () => "SECRET group"),
        modes,
        after: some(index === 0 ? 0 : between(0, 5), () => ({
          activity: `SECRET task ${random.below(index)}`,
          type: random.chance(0.6) ? "FS" : pick(["SS", "FF", "SF"]),
          lag: random.chance(0.6) ? 0 : between(-6, 4),
        })),
        earliestStart: maybe(0.1, () => between(0, CALM)),
        pinnedStart: maybe(hardConstraints ? 0.06 : 0, () => start),
      };
    });
    return {
      id: `site.${projectIndex} *`,
      release: between(0, 15),
      due: maybe(0.3, () => between(10, 60)),
      weight: pick([0, 1, 1, 2, 0.5]),
      delayCost: pick(["linear", "linear", "quadratic"]),
      deadline: maybe(hardConstraints ? 0.25 : 0, () => clock),
      value: maybe(values ? 0.25 : 0, () => between(0, 400)),
      after: maybe(projectIndex > 0 ? 0.25 : 0, () => [`site.${random.below(projectIndex)} *`]),
      localResources,
      groups: [{ id: "SECRET group" }],
      activities,
    };
  });
  return { version: 1, resources, projects };
}
