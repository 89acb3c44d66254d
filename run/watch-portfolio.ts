// `solve --watch`: the agents stay after the first plan, and take the operator's requests from the live page.
import { once } from "node:events";
import { quote } from "../base/text.ts";
import type { ScenarioEvent } from "../formats/scenario/reader.ts";
import type { Portfolio } from "../model/plan/portfolio.ts";
import type { Controls } from "../monitor/live/controls.ts";
import type { LiveState } from "../monitor/live/live-state.ts";
import { type PageAddress, servePage } from "../web/operator/server.ts";
import { agentsOf } from "./agent.ts";
import { settingsOfRequest } from "./live-page-options.ts";
import { LocalMarket } from "./local-market.ts";
import { MECHANISMS } from "./mechanisms.ts";
import { describeResult, requireSuited } from "./outcome.ts";
import { Revisions, type Step } from "./replans/revisions.ts";
import type { SolveOptions } from "./solve-portfolio.ts";
import { warn } from "./standard-error.ts";

const STATUS_MS = 500;

/** Resolves once the signal has aborted and any negotiation is over. The live state must be among the observers. */
export async function watchPortfolio(
  portfolio: Portfolio,
  options: SolveOptions & { readonly signal: AbortSignal },
  { address, liveState }: { address: PageAddress; liveState: LiveState },
  onStep: (step: Step) => void,
): Promise<void> {
  const { signal, now = 0 } = options;
  let { settings } = options;
  let revisions: Revisions | undefined;
  let running: Promise<Step> | undefined;
  const revise = async (event?: ScenarioEvent, asked = settings) => {
    if (revisions === undefined || running !== undefined || signal.aborted)
      throw new Error("a negotiation is under way");
    requireSuited(portfolio, asked);
    running = revisions.step(now, event, asked);
    try {
      const step = await running;
      settings = asked;
      onStep(step);
      return describeResult(step.result);
    } finally {
      running = undefined;
    }
  };
  const controls: Partial<Controls> = {
    negotiate: async (request) =>
      revise(undefined, settingsOfRequest(request, settings, Boolean(options.agreed?.length))),
    capacity: async ({ resource: subject, ...change }) => {
      if (!portfolio.resources.some(({ id }) => id === subject))
        throw new Error(`there is no shared resource ${quote(subject)}`);
      if ((change.to ?? Infinity) <= (change.from ?? now)) throw new Error("the period holds no slot");
      return revise({ kind: "capacity", at: now, subject, ...change });
    },
  };

  const page = await servePage(address, liveState, () => controls, [...MECHANISMS.keys()]);
  warn(`the live page is at ${page.url}`);
  const specs = agentsOf(portfolio, options.earlier);
  let poll: NodeJS.Timeout | undefined;
  try {
    await LocalMarket.run(specs, options, async (market) => {
      await market.start(specs);
      poll = setInterval(() => liveState.refresh(market.monitor), STATUS_MS);
      revisions = new Revisions(market, portfolio);
      running = revisions.step(now);
      onStep(await running);
      running = undefined;
      if (signal.aborted) return;
      warn("the agents stay for the live page; Ctrl-C ends them");
      await once(signal, "abort");
      await Promise.allSettled([running]);
    });
  } finally {
    clearInterval(poll);
    page.close();
  }
}
