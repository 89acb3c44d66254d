import { type DraftActivity, type DraftMode, fail, type Place } from "../import/draft.ts";

/** A job of a PSPLIB or Ghent file. Jobs are numbered from 1 and list their successors. */
export interface Job {
  readonly at: Place;
  readonly modes: readonly DraftMode[];
  readonly successors: readonly number[];
}

export function activitiesOfJobs(jobs: readonly Job[]): DraftActivity[] {
  const links = jobs.map((): DraftActivity["links"][number][] => []);
  jobs.forEach(({ at, successors }, index) => {
    for (const successor of successors) {
      const list =
        links[successor - 1] ??
        fail(at, `job ${index + 1} has the unknown successor ${successor}; the jobs are 1 to ${jobs.length}`);
      list.push({ predecessor: String(index + 1), fromEnd: "finish", toEnd: "start", lag: 0, at });
    }
  });
  return jobs.map(({ at, modes }, index) => ({ at, id: String(index + 1), modes, links: links[index] ?? [] }));
}

/** Benchmark resources have numbers for names. */
export function resourceId(index: number): string {
  return `R${index + 1}`;
}
