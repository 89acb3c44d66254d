import { profileIn } from "../../../model/envelope.ts";
import { Random } from "../../../model/random.ts";
import { delayCostOf } from "../../../model/terms.ts";
import { Refusal } from "../../../protocol/interaction.ts";
import { type EnvelopeBid, type EnvelopeCall, envelopeCall, type Step } from "../../../protocol/mechanisms/envelope.ts";
import { finishBoundOf } from "../../../scheduling/critical-path.ts";
import { level } from "../../../scheduling/levelling.ts";
import { type Plan, startOf } from "../../../scheduling/plan.ts";
import { advance } from "../../../scheduling/slack.ts";
import type { Bidder } from "../bidder.ts";
import type { Planner } from "../planner.ts";

/** In slots of finish. A yield runs hotter, as it is what shakes a plan loose. */
const TEMPERATURE = { shortBid: 0.04, longestBid: 0.5, yield: 0.3 };
/** A price on all late work, local too, so that a project without shared resources also has a slope to follow. */
const OWN_WORK_PRICE = 0.1;
/** A move of the levelling search costs about as much as this many placements. */
const PLACEMENTS_A_MOVE = 6;

/** Each answer depends on its call and its basis alone, so rounds that are in flight together cannot disturb each other. */
export const envelopeBidder: Bidder = (contractor, planner) => {
  contractor.onCall(envelopeCall, (call) => {
    const { free, notBefore, window } = call;
    const basis = call.basis === undefined ? undefined : contractor.offer(call.basis);
    if (window === undefined) planner.load(free, notBefore);
    else if (basis === undefined) throw new Refusal("a window needs a basis");
    else planner.load(free, Math.max(notBefore, Math.min(window.from, startOf(basis))), window.to);

    const bidSearch = new BidSearch(planner, call, basis === undefined || window !== undefined);
    const plan = call.steps.reduce((current, step) => bidSearch.perform(step, current), basis ?? planner.construct());
    const proposal = planner.bidOf(plan);
    return { offer: plan, proposal: basis ? proposal : { ...proposal, outlook: outlookOf(planner, proposal.finish) } };
  });
};

/** The work on one call. */
class BidSearch {
  private readonly random: Random;
  private readonly prices: number[];
  /** The money that one slot of the search's cost stands for. */
  private readonly slotValue: number;
  private charged = false;

  constructor(
    private readonly planner: Planner,
    private readonly call: EnvelopeCall,
    /** Whether the plan at hand fits the loaded capacity. */
    private fits: boolean,
  ) {
    this.random = new Random(call.seed);
    this.prices = planner.network.sharedIds.map(
      (id) => call.prices.find(({ resource }) => resource === id)?.price ?? 0,
    );
    this.slotValue = planner.project.weight || 1;
  }

  perform(step: Step, plan: Plan): Plan {
    const { planner, random } = this;
    const { workspace, network } = planner;
    if (step.move === "bid") return this.bid(plan, step.effort);
    if (!this.fits) throw new Refusal("without a window, the first step must be a bid");
    // The other moves keep a plan feasible, but cannot make it so.
    if (plan.overrun > 0) return plan;
    if (step.move === "yield") return this.yield(plan, step.effort, step.slip);
    if (step.move === "advance") return advance(workspace, plan, step.until);
    const rows = network.sharedIds.map((id, row) => ({
      load: profileIn(step.load, id),
      weight: this.prices[row] ?? 0,
    }));
    const moves = Math.ceil((planner.schedulesFor(step.effort) * network.nodes.length) / PLACEMENTS_A_MOVE);
    return level(workspace, plan, rows, moves, random);
  }

  private bid(plan: Plan, effort: number): Plan {
    const { project, workspace, search } = this.planner;
    const { origin } = workspace;
    const byCost = this.call.minimise === "cost";
    const schedules = this.planner.schedulesFor(effort);
    const goal = {
      side: workspace.forward,
      floor: 0,
      finishCost: {
        // Where money decides, the finish only breaks ties.
        perSlot: byCost ? 0.001 : 1,
        delay: byCost
          ? {
              due: project.due - origin,
              weight: project.weight / this.slotValue,
              quadratic: project.delayCost === "quadratic",
            }
          : undefined,
        deadline: project.deadline === undefined ? undefined : project.deadline - origin,
      },
      temperature: this.temperatureFor(schedules),
      schedules,
      startFits: this.fits,
    };
    this.charge();
    this.fits = true;
    return search.improve(plan, goal, this.random);
  }

  private yield(plan: Plan, effort: number, slip: number): Plan {
    const { project, workspace, search } = this.planner;
    const finish = this.planner.finishOf(plan);
    const finishBy = Math.max(finish, Math.min(finish + slip, project.deadline ?? Infinity));
    const schedules = this.planner.schedulesFor(effort);
    const goal = {
      side: workspace.backward,
      floor: Math.max(0, workspace.origin + workspace.span - finishBy),
      finishCost: { perSlot: 0 },
      temperature: TEMPERATURE.yield * search.timeScale,
      schedules,
      startFits: true,
    };
    this.charge();
    return search.improve(plan, goal, this.random);
  }

  /** A longer search can afford to start hotter. */
  private temperatureFor(schedules: number): number {
    return (
      this.planner.search.timeScale *
      Math.min(TEMPERATURE.longestBid, TEMPERATURE.shortBid * Math.sqrt(Math.max(1, schedules / 100)))
    );
  }

  private charge(): void {
    if (this.charged) return;
    this.charged = true;
    const { prices, call, planner } = this;
    const { forward, backward } = planner.workspace;
    const { modes } = planner.network;
    modes.forEach(({ duration, demands }, mode) => {
      let priced = 0;
      for (const { row, units } of demands) priced += duration * units * (prices[row] ?? 0);
      const rate = priced + OWN_WORK_PRICE * (planner.search.workShares[mode] ?? 0);
      const fee =
        priced * call.toll + (call.minimise === "cost" ? (planner.extraCosts[mode] ?? 0) / this.slotValue : 0);
      forward.setCharge(mode, rate, fee);
      backward.setCharge(mode, rate, fee);
    });
  }
}

function outlookOf({ project, network, leastCost }: Planner, finish: number): EnvelopeBid["outlook"] {
  const soonest = finishBoundOf(network);
  const wait = Math.max(1, finish - project.release);
  return {
    bound: { finish: soonest, delayCost: delayCostOf(project, soonest), resourceCost: leastCost },
    urgency: (delayCostOf(project, finish + wait) - delayCostOf(project, finish)) / wait,
  };
}
