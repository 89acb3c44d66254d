import type { Random } from "../../base/random.ts";
import { generateInParallel } from "../generate/parallel-generation.ts";
import type { Plan } from "../network/plan.ts";
import type { Workspace } from "../workspace.ts";
import type { Charges } from "./goal.ts";

/** The settings of `shorten`, for activities of the usual length of 5 or 6 slots. */
const SHORTENING = { temperature: 0.5, price: 0.5, duration: 5.5 };
/** In `resample`, work of the mean size goes sooner by up to this many mean durations. */
const MOST_LEAD = 40;

interface Pricing {
  /** For each shared row: the rate for one unit in one slot. */
  readonly prices: readonly number[];
  /** The rate for all of the project's work, local work too. */
  readonly ownWorkPrice: number;
  /** A mode's fee is this many times the priced part of its rate, and its entry in `fees`. */
  readonly toll: number;
  readonly fees?: readonly number[];
}

/** The scales that a project's local search needs, and its search for the shortest plan. */
export class Search {
  /** How much longer the project's activities are than those on which the temperatures were tuned; at least 1. */
  readonly timeScale: number;
  /** Each mode's units times slots, as a share of the project's. Charging late work by it guides a search over plateaus. */
  private readonly workShares: readonly number[];
  private readonly shorteningCharges: Charges;

  constructor(private readonly workspace: Workspace) {
    const { nodes, modes } = workspace.network;
    const work = modes.map(({ slots, demands }) => slots * demands.reduce((sum, { units }) => sum + units, 0));
    const total = modes.reduce((sum, { node }, mode) => sum + work[mode]! / nodes[node]!.modeCount, 1);
    this.workShares = work.map((amount) => amount / total);
    this.shorteningCharges = {
      rates: this.workShares.map((share) => SHORTENING.price * share),
      fees: modes.map(() => 0),
    };
    const meanSlots = modes.reduce((sum, { slots }) => sum + slots, 0) / Math.max(1, modes.length);
    this.timeScale = Math.max(1, meanSlots / SHORTENING.duration);
  }

  chargesFor({ prices, ownWorkPrice, toll, fees: ownFees }: Pricing): Charges {
    const { modes } = this.workspace.network;
    const rates: number[] = [];
    const fees: number[] = [];
    for (let mode = 0; mode < modes.length; mode++) {
      const { slots, demands } = modes[mode]!;
      let priced = 0;
      for (let index = 0; index < demands.length; index++) {
        const { row, units } = demands[index]!;
        if (row < prices.length) priced += slots * units * prices[row]!;
      }
      rates.push(priced + ownWorkPrice * this.workShares[mode]!);
      fees.push(priced * toll + (ownFees?.[mode] ?? 0));
    }
    return { rates, fees };
  }

  /**
   * A new plan by latest finish, in which work that takes many units goes sooner by a random amount, and the small work
   * fills the gaps. This changes a large plan throughout, where a move of the local search changes a few activities.
   */
  resample(latestFinishes: Int32Array, random: Random): Plan {
    const { nodes, modes } = this.workspace.network;
    const sizes = nodes.map(({ firstMode }) => modes[firstMode]!.demands.reduce((sum, { units }) => sum + units, 0));
    const allSizes = sizes.reduce((sum, size) => sum + size, 1);
    const meanSlots = modes.reduce((sum, { slots }) => sum + slots, 0) / modes.length;
    const lead = MOST_LEAD ** random.fraction() * meanSlots * this.workspace.network.clock.ticksPerSlot;
    const priorities = sizes.map((size, node) => latestFinishes[node]! - (lead * size * nodes.length) / allSizes);
    return generateInParallel(this.workspace, priorities);
  }

  /** Looks for the earliest finish, from a plan that fits. */
  shorten(start: Plan, schedules: number, random: Random): Plan {
    const goal = {
      finishCost: { perSlot: 1 },
      charges: this.shorteningCharges,
      finishFirst: true,
      temperature: SHORTENING.temperature * this.timeScale,
      schedules,
      startFits: true,
    };
    return this.workspace.improve(start, goal, random);
  }
}
