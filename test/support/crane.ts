/** Projects of one lift each, on one crane. Each is due when it would finish alone, so its delay is its wait. */
export function lifts(projects: Record<string, { duration: number } & Record<string, unknown>>) {
  return {
    resources: [{ id: "crane", capacity: 1 }],
    projects: Object.entries(projects).map(([id, { duration, ...terms }]) => ({
      id,
      ...terms,
      activities: [{ id: "SECRET lift", duration, needs: { crane: 1 } }],
    })),
  };
}

/** The best order is a, b, c, with finishes 2, 5 and 9. At equal weights it is the same. */
export const THREE_LIFTS = {
  a: { duration: 2, weight: 4 },
  b: { duration: 3, weight: 3 },
  c: { duration: 4, weight: 2 },
};
