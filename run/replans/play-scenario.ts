// Plays a scenario's events through real agents.
import type { Scenario } from "../../formats/scenario/reader.ts";
import { NOTHING } from "../../model/capacity/profile.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import { agentsOf } from "../agent.ts";
import { LocalMarket, type MarketOptions } from "../local-market.ts";
import { requireSuited } from "../outcome.ts";
import { Revisions, type Step } from "./revisions.ts";

export async function playScenario(
  { portfolio: whole, events }: Scenario,
  options: MarketOptions,
  onStep: (step: Step) => void,
): Promise<void> {
  requireSuited(whole, options.settings);
  const comesLater = (kind: "arrive" | "add", id: string) =>
    events.some((event) => event.kind === kind && event.subject === id);
  // A resource that comes later has no capacity until then, and a project no agent.
  const first: Portfolio = {
    ...whole,
    resources: whole.resources.map((each) => (comesLater("add", each.id) ? { ...each, capacity: NOTHING } : each)),
    projects: whole.projects.filter(({ id }) => !comesLater("arrive", id)),
  };

  await LocalMarket.run(agentsOf(whole), options, async (market) => {
    const revisions = new Revisions(market, first, whole);
    /** A project that is still waiting gets its answer in a revision of its answer date. */
    const answerUpTo = async (slot: number) => {
      // Under agreed priorities no project is rejected, so none waits for an answer.
      if (options.agreed) return;
      const dates = revisions.portfolio.projects.flatMap(({ value, answerBy = 0 }) =>
        value !== undefined && answerBy < slot ? answerBy : [],
      );
      for (const date of [...new Set(dates)].sort((a, b) => a - b))
        if (date > Math.max(0, revisions.now) && !options.signal?.aborted) onStep(await revisions.step(date));
    };

    await market.start(agentsOf(first));
    if (first.projects.length > 0) onStep(await revisions.step(0));
    for (const event of events) {
      await answerUpTo(event.at);
      if (options.signal?.aborted) return;
      onStep(await revisions.step(event.at, event));
    }
    await answerUpTo(Infinity);
  });
}
