// What the tests compare of two schedule.json files.
interface Activity {
  id: string;
  start: number;
  finish: number;
  startDate?: string;
  finishDate?: string;
}
export interface Schedule {
  projects: { id: string; finish: number; activities: Activity[] }[];
}

export function timesOf({ projects }: Schedule) {
  return projects.flatMap((project) =>
    project.activities.map(({ id, start, finish, startDate, finishDate }) => ({
      project: project.id,
      projectFinish: project.finish,
      id,
      start,
      finish,
      startDate,
      finishDate,
    })),
  );
}

/** The work that began before the slot `now`. */
export function pastOf(schedule: Schedule, now: number) {
  return timesOf(schedule)
    .filter(({ start }) => start < now)
    .map(({ projectFinish: _, ...activity }) => activity);
}
