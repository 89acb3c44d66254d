import { itemAt } from "../../../base/defined.ts";
import { Random } from "../../../base/random.ts";
import { profileIn } from "../../../model/capacity/envelope.ts";
import { slotAfterWork } from "../../../model/capacity/overload.ts";
import { delayCostOf } from "../../../model/plan/terms.ts";
import {
  delayWeight,
  type EnvelopeBid,
  type EnvelopeCall,
  envelopeCall,
  type Step,
} from "../../../protocol/mechanisms/envelope.ts";
import { Refusal } from "../../../protocol/roles/interaction.ts";
import { leastWorkOf } from "../../../scheduling/explain/windows.ts";
import { finishBoundOf } from "../../../scheduling/network/critical-path.ts";
import type { Placed, Plan } from "../../../scheduling/network/plan.ts";
import type { Charges } from "../../../scheduling/search/goal.ts";
import { level } from "../../../scheduling/search/levelling.ts";
import type { Bidder } from "../bidder.ts";
import { pricesByRow } from "../costs.ts";
import type { Planner } from "../planner.ts";
import { PROPOSALS } from "../pools/staffing.ts";
import { bandBidder } from "./bands.ts";
import { withPressure } from "./hand-overs.ts";

/** In slots of finish. A yield runs hotter, so that it leaves a local optimum. */
const TEMPERATURE = { shortBid: 0.04, yield: 0.25 };
/**
 * The hottest bid, and a price on all late work, local too, so that a project without shared resources also has a slope
 * to follow. Most changes of mode waste work or a budget without moving the finish, so modes need a steeper slope.
 */
const SEARCH = { oneMode: { longestBid: 0.5, ownWorkPrice: 0.1 }, modes: { longestBid: 0.1, ownWorkPrice: 1 } };
/** Some long bids of a large project try a new plan, and justify it, in place of the local search. */
const RESAMPLING = { leastNodes: 1000, leastEffort: 1_000_000, share: 0.6, schedules: 12 };
/** Where money decides, a slot of finish costs this much, and so only breaks ties. */
const TIE_BREAK = 0.001;
/** A move of the levelling search costs about as much as this many placements. */
const PLACEMENTS_A_MOVE = 6;

/** Each answer depends on its call and its basis alone, so rounds that are in flight together cannot disturb each other. */
export const envelopeBidder: Bidder = (contractor, bare, runtime, staffing) => {
  bandBidder(contractor, bare, runtime, staffing);
  contractor.onRequest(delayWeight, () => ({ weight: bare.project.weight }));
  contractor.onCall(envelopeCall, (call) => {
    const { free, notBefore, window } = call;
    const offer = call.basis === undefined ? undefined : contractor.offer(call.basis);
    const count = call.steps.some(({ move }) => move === "bid") || offer === undefined ? PROPOSALS : 0;
    const { planner, basis, proposals } = staffing.vary(offer, call, count, new Random(call.seed));
    planner.assume(call.handOvers);
    if (window === undefined) planner.load(free, notBefore);
    else if (basis === undefined) throw new Refusal("a window needs a basis");
    else planner.load(free, Math.max(notBefore, Math.min(window.from, planner.startOf(basis))), window.to);

    const search = new BidSearch(planner, call, proposals);
    // A basis fits the loaded capacity only if the offer is a window around it.
    const startFits = basis === undefined || window !== undefined;
    const found = call.steps.reduce(
      (current, step, index) => search.perform(step, current, startFits || index > 0),
      basis ?? planner.construct(),
    );
    // A level of effort follows its own calendar and lags, so it can end after the time that the search has kept to.
    const plan = basis && window && planner.finishOf(found) > window.to ? basis : planner.withFewerPauses(found);
    const proposal = planner.bidOf(plan);
    if (!basis && planner !== bare) bare.assume(call.handOvers);
    const outlook = basis ? {} : { outlook: outlookOf(bare, proposal.finish) };
    return { offer: staffing.offerOf(planner, plan), proposal: { ...proposal, ...outlook } };
  });
};

/** The work on one call. */
class BidSearch {
  private readonly random: Random;
  private readonly prices: readonly number[];
  /** The money that one slot of the search's cost stands for. */
  private readonly slotValue: number;
  private knownCharges: Charges | undefined;
  private readonly tuning: typeof SEARCH.modes;

  constructor(
    private readonly planner: Planner,
    private readonly call: EnvelopeCall,
    /** Orders and modes with other people. */
    private readonly proposals: readonly Placed[],
  ) {
    this.random = new Random(call.seed);
    this.prices = pricesByRow(planner.network, call.prices);
    this.slotValue = planner.project.weight || 1;
    this.tuning = planner.network.modes.length > planner.network.nodes.length ? SEARCH.modes : SEARCH.oneMode;
  }

  /** Worked out when first needed, as an advance needs none. */
  private get charges(): Charges {
    const { planner, call, prices } = this;
    this.knownCharges ??= planner.search.chargesFor({
      prices,
      ownWorkPrice: this.tuning.ownWorkPrice,
      toll: call.toll,
      fees: call.minimise === "cost" ? planner.costs.extra.map((cost) => cost / this.slotValue) : undefined,
    });
    return this.knownCharges;
  }

  /** `fits` says whether the plan fits the loaded capacity. */
  perform(step: Step, plan: Plan, fits: boolean): Plan {
    const { planner, random } = this;
    const { workspace, network } = planner;
    if (step.move === "bid")
      return this.bid(this.restaffed(plan, fits), step.effort, fits || this.proposals.length > 0);
    if (!fits) throw new Refusal("without a window, the first step must be a bid");
    // The other moves keep a plan feasible, but cannot make it so.
    if (plan.violation > 0) return plan;
    if (step.move === "yield") return this.yield(plan, step.effort, step.slip);
    if (step.move === "advance") return workspace.advance(plan, step.until);
    const rows = network.sharedIds.map((id, row) => ({
      load: profileIn(step.load, id),
      weight: itemAt(this.prices, row),
    }));
    const moves = Math.ceil((planner.schedulesFor(step.effort) * network.nodes.length) / PLACEMENTS_A_MOVE);
    return level(workspace, plan, rows, moves, random);
  }

  /** Under `cost` the search itself weighs the price of a team against its speed. */
  private restaffed(plan: Plan, fits: boolean): Plan {
    const { planner, proposals, call } = this;
    if (proposals.length === 0) return plan;
    const fitted = fits ? plan : planner.workspace.generateSerially(plan.starts, plan.modes);
    return call.minimise === "cost" && fitted.violation === 0 && call.basis !== undefined
      ? fitted
      : planner.bestOf(fitted, proposals);
  }

  private bid(plan: Plan, effort: number, startFits: boolean): Plan {
    const { project, workspace } = this.planner;
    const { due, weight, delayCost, deadline } = project;
    const schedules = this.planner.schedulesFor(effort);
    const finishCost =
      this.call.minimise === "cost"
        ? {
            perSlot: TIE_BREAK,
            delay: { due, weight: weight / this.slotValue, quadratic: delayCost === "quadratic" },
            deadline,
          }
        : { perSlot: 1, deadline };
    const goal = {
      finishCost,
      charges: withPressure(this.planner, plan, this.charges, this.call.pressure, this.random),
      temperature: this.temperatureFor(schedules),
      schedules,
      startFits,
    };
    const { search, network, latestFinishes } = this.planner;
    const isLarge = network.nodes.length >= RESAMPLING.leastNodes && effort >= RESAMPLING.leastEffort;
    if (!isLarge || !startFits || this.call.minimise === "cost" || !this.random.chance(RESAMPLING.share))
      return workspace.improve(plan, goal, this.random);
    const sample = search.resample(latestFinishes, this.random);
    const other = workspace.improve(
      sample,
      { ...goal, schedules: RESAMPLING.schedules, startFits: false },
      this.random,
    );
    const { planner } = this;
    const isBetter =
      planner.finishOf(other) < planner.finishOf(plan) && planner.delayCostOf(other) <= planner.delayCostOf(plan);
    return isBetter && planner.violationOf(other) === 0 ? other : plan;
  }

  private yield(plan: Plan, effort: number, slip: number): Plan {
    const { project, workspace, search } = this.planner;
    const finish = this.planner.finishOf(plan);
    const goal = {
      finishBy: Math.max(finish, Math.min(finish + slip, project.deadline ?? Infinity)),
      finishCost: { perSlot: 0 },
      charges: this.charges,
      temperature: TEMPERATURE.yield * search.timeScale,
      schedules: this.planner.schedulesFor(effort),
      startFits: true,
    };
    return workspace.improve(plan, goal, this.random);
  }

  /** A longer search can afford to start hotter. */
  private temperatureFor(schedules: number): number {
    return (
      this.planner.search.timeScale *
      Math.min(this.tuning.longestBid, TEMPERATURE.shortBid * Math.sqrt(Math.max(1, schedules / 100)))
    );
  }
}

function outlookOf({ project, network, costs, firstSlot }: Planner, finish: number): EnvelopeBid["outlook"] {
  const soonest = network.localCapacities.reduce(
    (last, capacity, index) =>
      Math.max(last, slotAfterWork(capacity, leastWorkOf(network, network.sharedIds.length + index), firstSlot)),
    finishBoundOf(network),
  );
  const wait = Math.max(1, finish - firstSlot);
  return {
    bound: { finish: soonest, delayCost: delayCostOf(project, soonest), resourceCost: costs.least },
    urgency: (delayCostOf(project, finish + wait) - delayCostOf(project, finish)) / wait,
  };
}
