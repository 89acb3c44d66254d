import { defined } from "../../../../base/defined.ts";
import type { RelaxedUse } from "../../../../protocol/mechanisms/relaxation.ts";
import { Refusal } from "../../../../protocol/roles/interaction.ts";
import type { BiddingProject } from "../../../problem.ts";
import type { BidRequester } from "../bid-requester.ts";
import { PARAMETERS } from "../parameters.ts";
import type { RelaxedLoad } from "./relaxed-load.ts";

const { relaxation } = PARAMETERS;

export function callsInFlightFor(projectCount: number): number {
  const { projectsPerCall, most } = relaxation.inFlight;
  return Math.max(1, Math.min(most, Math.floor(projectCount / projectsPerCall)));
}

/**
 * The calls of a relaxation, several at a time. Two projects that saw the same room would both move into it, so those
 * that are called together lie far apart in order of finish. Answers count in the order of their calls, so the order in
 * which they arrive cannot change the result.
 */
export class RelaxedCalls {
  private readonly inFlight: { project: BiddingProject; answer: Promise<RelaxedUse | Refusal> }[] = [];

  constructor(
    private readonly requester: BidRequester,
    private readonly load: RelaxedLoad,
  ) {}

  /** New prices, and then one call to each project. The last ones are still in flight at its end. */
  async round(progress: number): Promise<void> {
    const { load, inFlight } = this;
    const width = callsInFlightFor(load.plans.size);
    const stride = Math.ceil(load.plans.size / width);
    const turns = [...load.plans]
      .sort(([, a], [, b]) => a.to - b.to)
      .map(([project], rank) => ({ project, turn: rank % stride }))
      .sort((a, b) => a.turn - b.turn);
    load.updatePrices(progress);
    for (const { project } of turns) {
      while (inFlight.length >= width || inFlight.some((call) => call.project === project)) await this.takeAnswer();
      const terms = { ...load.offerTo(project), progress, moves: relaxation.moves };
      const answer = this.requester.requestRelaxed(project, terms);
      // A failure is thrown when its turn comes, or not at all if the search has ended by then.
      answer.catch(() => {});
      inFlight.push({ project, answer });
    }
  }

  async finish(): Promise<void> {
    while (this.inFlight.length > 0) await this.takeAnswer();
  }

  /** A project that refuses keeps its relaxed plan. */
  private async takeAnswer(): Promise<void> {
    const { project, answer } = defined(this.inFlight.shift(), "a call in flight");
    const plan = await answer;
    if (!(plan instanceof Refusal)) this.load.replace(project, plan);
  }
}
