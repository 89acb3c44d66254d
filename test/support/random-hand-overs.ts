import { Random } from "../../base/random.ts";

interface WrittenActivity {
  id: string;
  after?: object[];
  levelOfEffort?: object;
  pinnedStart?: unknown;
}
interface Written {
  projects: { id: string; after?: string[]; calendars?: object[]; activities: object[] }[];
}

/**
 * Adds links between the projects of a random native portfolio, and they form no cycle. With `mutual` they go in both
 * directions, and no project follows another as a whole. Without it they go from earlier to later projects only, which
 * keeps the hidden schedule of `randomPortfolio` feasible.
 */
export function withRandomLinks<Portfolio extends Written>(portfolio: Portfolio, seed: number, mutual: boolean) {
  const random = new Random(seed + 77);
  const result = structuredClone(portfolio);
  const all = result.projects.flatMap((project, projectIndex) => {
    if (mutual) project.after = undefined;
    return (project.activities as WrittenActivity[])
      .filter(({ levelOfEffort, id }) => !levelOfEffort && id !== "SECRET pin")
      .map((activity, index) => ({ project, activity, rank: mutual ? index + random.fraction() : projectIndex }));
  });
  for (let count = 2 + random.below(12); count > 0; count--) {
    const [from, to] = [random.pick(all)!, random.pick(all)!].sort((a, b) => a.rank - b.rank);
    if (from!.project === to!.project) continue;
    const lag = random.chance(0.6) ? 0 : random.below(9) - 4;
    to!.activity.after = [
      ...(to!.activity.after ?? []),
      {
        project: from!.project.id,
        activity: from!.activity.id,
        type: random.chance(0.6) ? "FS" : random.pick(["SS", "FF", "SF"]),
        lag: to!.project.calendars ? `${3 * lag}h` : lag,
      },
    ];
  }
  return result;
}
