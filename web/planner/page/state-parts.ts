import type { PlannerState } from "../state.ts";

export const standingOf = (kept: PlannerState["kept"]) =>
  kept?.revisions.find(({ number }) => number === kept.standing);

/** The negotiation or the what-if that is under way. */
export const searchOf = ({ job }: PlannerState) => (job === null || job.kind === "read" ? undefined : job);
