import type { ProjectState } from "../../agents/project/project-state.ts";
import type { Random } from "../../base/random.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { CapacityEvent, ProjectEvent } from "../../model/progress/event.ts";
import { addressOf } from "../../protocol/address.ts";
import type { Referee } from "./referee.ts";

/** An event and its site. Most concern work that is running or about to, some report the past, and some are invalid. */
export function randomEvent(
  portfolio: Portfolio,
  { now, history }: Referee,
  random: Random,
): [string, ProjectEvent | CapacityEvent] {
  if (random.chance(0.4)) {
    const from = now + random.below(3);
    const period = { kind: "capacity", from, to: from + 1 + random.below(10) } as const;
    const event = random.chance(0.6) ? { ...period, capacity: 0 } : { ...period, change: random.pick([-2, -1, 1]) };
    return [addressOf("resource", random.pick(portfolio.resources)!.id), event];
  }
  const project = random.pick(portfolio.projects)!;
  const address = addressOf("project", project.id);
  const { activities = [] } = (history.at(-1)!.get(address) as ProjectState | undefined)?.schedule ?? {};
  const near = activities.filter(({ start, finish }) => start <= now + 1 && finish >= now);
  const activity = (random.pick(near) ?? random.pick(project.activities)!).id;
  const begun = random.pick(activities.filter(({ start }) => start < now))?.id ?? activity;
  const events: ProjectEvent[] = [
    ...[1, 7].map((by) => ({ kind: "overrun", activity, by }) as const),
    ...(["start", "finish"] as const).map((kind) => ({ kind, activity })),
    ...(["start", "finish"] as const).map((kind) => ({ kind, activity: begun, slot: random.below(now + 1) })),
    {
      kind: "reports",
      reports: [
        { kind: "start", activity: begun, slot: random.below(now + 1) },
        { kind: "overrun", activity: begun, by: 2 },
      ],
    },
    { kind: "terms", weight: random.below(5), due: random.below(60) },
  ];
  return [address, random.chance(0.05) ? { kind: "withdraw" } : random.pick(events)!];
}
