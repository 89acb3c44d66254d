// What each project would get if it had the shared resources to itself. Its wait counts from there.
import { profileIn } from "../../../model/capacity/envelope.ts";
import { add, subtract } from "../../../model/capacity/profile.ts";
import { DEFAULT_WEIGHT } from "../../../model/plan/terms.ts";
import { delayWeight, envelopeCall } from "../../../protocol/mechanisms/envelope.ts";
import { ifUnderstood } from "../../../protocol/roles/initiator.ts";
import { Refusal } from "../../../protocol/roles/interaction.ts";
import type { Allocation, NumberedBid } from "../../allocation.ts";
import type { MechanismContext } from "../../auctioneer.ts";
import { handOverTermsOf } from "../../hand-overs/terms.ts";
import { type BiddingProject, inPrecedenceOrder } from "../../problem.ts";
import { PARAMETERS } from "./parameters.ts";

export interface Alone {
  readonly bid: NumberedBid;
  readonly weight: number;
}

/** By project id. A project that finds no room even alone has no entry. */
export type AloneById = ReadonlyMap<string, Alone>;

/** The slots by which this finish is later than the finish alone. */
export function waitOf(alone: Alone | undefined, finish: number | undefined): number {
  return alone === undefined || finish === undefined ? 0 : Math.max(0, finish - alone.bid.finish);
}

/** The largest wait times its project's weight. */
export function longestWaitIn(allocation: Allocation, projects: readonly BiddingProject[], alone: AloneById): number {
  return projects.reduce((longest, project) => {
    const own = alone.get(project.id);
    return own ? Math.max(longest, own.weight * waitOf(own, allocation.bidOf(project)?.finish)) : longest;
  }, 0);
}

/** A follower starts after its predecessors' finishes alone, since no allocation can spare it that wait. */
export async function surveyAlone(context: MechanismContext): Promise<AloneById> {
  const answers = new Map<BiddingProject, Promise<Alone | undefined>>();
  for (const project of inPrecedenceOrder(context.problem.projects)) {
    const leaders = Promise.all(project.predecessors.map((each) => answers.get(each)));
    const notBefore = leaders.then((all) =>
      Math.max(project.earliest, ...all.flatMap((each) => each?.bid.finish ?? [])),
    );
    answers.set(
      project,
      notBefore.then((slot) => askAlone(context, project, slot)),
    );
  }
  const entries = await Promise.all([...answers].map(async ([{ id }, answer]) => ({ id, alone: await answer })));
  return new Map(entries.flatMap(({ id, alone }) => (alone ? [[id, alone]] : [])));
}

async function askAlone(
  { manager, settings, isAgreed }: MechanismContext,
  project: BiddingProject,
  notBefore: number,
): Promise<Alone | undefined> {
  const bid = await manager.call(project.address, envelopeCall, {
    free: project.resources.map(({ id, capacity, held }) => ({
      resource: id,
      profile: subtract(add(capacity, held), profileIn(project.fixed, id)),
    })),
    notBefore,
    handOvers: handOverTermsOf(project),
    prices: [],
    toll: 0,
    minimise: settings.objective === "cost" ? "cost" : "finish",
    seed: settings.seed,
    steps: [{ move: "bid", effort: PARAMETERS.effort.deepBid }],
  });
  if (bid instanceof Refusal) return undefined;
  // Under agreed priorities the urgency is the agreed weight. For an agent that states none it is the nearest figure.
  const stated = isAgreed ? undefined : await ifUnderstood(manager.ask(project.address, delayWeight, {}));
  return { bid, weight: stated?.weight ?? bid.outlook?.urgency ?? DEFAULT_WEIGHT };
}
