// What schedule.json says of a project that keeps its own time, as its slots alone do not show it.
import { bookingsOfWork, periodsOfDemand } from "../../model/bookings.ts";
import type { Portfolio } from "../../model/portfolio.ts";
import type { Profile } from "../../model/profile.ts";
import type { Project } from "../../model/project.ts";
import { actualTimesOf, ProjectClocks } from "../../model/project-clocks.ts";
import type { ProjectSchedule } from "../../model/schedule.ts";
import { type Placement, placeProjects, useOf } from "../../model/usage.ts";

interface ActivityFields {
  readonly finished?: true;
  readonly pauses?: readonly { readonly from: number; readonly to: number }[];
}

interface OwnTimeFields {
  /** By shared resource. */
  readonly use: Readonly<Record<string, Profile>>;
  readonly activities: ReadonlyMap<string, ActivityFields>;
}

export function ownTimeFieldsOf(
  { resources }: Portfolio,
  project: Project,
  schedule: ProjectSchedule,
): OwnTimeFields | undefined {
  const clocks = ProjectClocks.of(project);
  const [placed] = placeProjects({ resources, projects: [project] }, { projects: [schedule] });
  if (clocks === undefined || placed === undefined) return undefined;
  const shared = new Set(resources.map(({ id }) => id));
  const bookings = [...bookingsOfWork(project, placed.placements)].filter(([id]) => shared.has(id));
  return {
    use: Object.fromEntries(bookings.map(([id, periods]) => [id, useOf(periods)])),
    activities: new Map(placed.placements.map((each) => [each.activity.id, fieldsOf(each, clocks)])),
  };
}

/** A pause is one or more whole market slots without work. */
function fieldsOf({ activity, mode, scheduled }: Placement, clocks: ProjectClocks): ActivityFields {
  if (actualTimesOf(activity) !== undefined) return { finished: true };
  if (mode === undefined) return {};
  const periods = periodsOfDemand(activity, mode, {}, clocks.timesOf(scheduled), clocks);
  const pauses = periods.flatMap(({ to }, index) => {
    const next = periods[index + 1];
    const pause = next && { from: clocks.grid.slotAfter(to), to: clocks.grid.slotOf(next.from) };
    return pause && pause.to > pause.from ? pause : [];
  });
  return pauses.length > 0 ? { pauses } : {};
}
