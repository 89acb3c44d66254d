// Chooses the buckets and grains of a relaxation from the steps of the solo envelopes.
import { type Buckets, GRAINS_A_DEMAND } from "../../../../model/capacity/buckets.ts";
import { type Envelope, profileIn } from "../../../../model/capacity/envelope.ts";
import { periodsOf, runCountOf, variationOf } from "../../../../model/capacity/profile.ts";
import { MAX_SLOT } from "../../../../model/limits.ts";
import { MOST_BUCKETS } from "../../../../protocol/mechanisms/relaxation.ts";
import type { Allocation } from "../../../allocation.ts";
import type { BiddingProject } from "../../../problem.ts";
import { PARAMETERS } from "../parameters.ts";
import { type SoloBidSummary, spanOf } from "../solo-bids.ts";

const { relaxation } = PARAMETERS;

export interface RelaxedScale {
  /** The projects that are asked to take part. The others keep their bids. */
  readonly members: readonly BiddingProject[];
  readonly buckets: Buckets;
  /** By resource index: the units of one grain. */
  readonly grains: readonly number[];
  /** What a slot of delay costs the average member. */
  readonly urgency: number;
  /** About how many calls it takes to rebuild the members' plans. */
  readonly passCalls: number;
}

/** A relaxed plan knows nothing of other projects, so one that is linked to another cannot have one. */
const standsAlone = ({ predecessors, successors, handOvers }: BiddingProject) =>
  predecessors.length === 0 && successors.length === 0 && handOvers === undefined;

const mostRunsIn = (envelope: Envelope) => Math.max(0, ...envelope.map(({ profile }) => runCountOf(profile)));

/** Undefined for a small problem, or too few members. The other stages do those as well or better. */
export function relaxedScaleOf(solo: SoloBidSummary, first: Allocation): RelaxedScale | undefined {
  const { problem } = solo;
  const members = solo.rebuilders.filter(
    (project) => standsAlone(project) && project.resources.length > 0 && first.bidOf(project) !== undefined,
  );
  const urgency = members.reduce((sum, project) => sum + solo.urgencyOf(project), 0) / members.length;
  if (!solo.isLarge || members.length < relaxation.leastProjects || urgency === 0) return undefined;

  const envelopes = members.map((project) => solo.soloBidOf(project)?.envelope ?? []);
  const profiles = problem.resources.map(({ id }) => envelopes.map((envelope) => profileIn(envelope, id)));
  // The mean step of the envelopes stands for the typical demand of an activity.
  const demands = profiles.map((all) => {
    const steps = all.reduce((sum, profile) => sum + runCountOf(profile), 0);
    return all.reduce((sum, profile) => sum + variationOf(profile), 0) / steps || 1;
  });
  const { to } = spanOf(members.flatMap((project) => first.bidOf(project) ?? []));

  const runs = profiles
    .flat()
    .flatMap(periodsOf)
    .flatMap((period) => (period.value > 0 ? period.to - period.from : []))
    .sort((a, b) => a - b);
  const shortRun = runs[Math.floor(relaxation.shortRunShare * runs.length)];
  if (shortRun === undefined) return undefined;
  const length = Math.min(MAX_SLOT - problem.now, relaxation.horizonFactor * (to - problem.now));
  const mostResources = members.reduce((most, { resources }) => Math.max(most, resources.length), 1);
  const slots = Math.max(shortRun, Math.ceil(length / Math.min(MOST_BUCKETS, relaxation.mostAmounts / mostResources)));
  return {
    members,
    buckets: { from: problem.now, slots, count: Math.max(1, Math.floor(length / slots)) },
    grains: demands.map((units) => units / GRAINS_A_DEMAND),
    urgency,
    passCalls: relaxation.pass.callsPerRun * envelopes.reduce((sum, envelope) => sum + mostRunsIn(envelope), 0),
  };
}
