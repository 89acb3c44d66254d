import type { ProjectPart } from "../agents/project/bidder.ts";
import { activityAuctionBidder } from "../agents/project/mechanisms/activity-auction.ts";
import { combinatorialBidder } from "../agents/project/mechanisms/combinatorial.ts";
import { contractNetBidder } from "../agents/project/mechanisms/contract-net.ts";
import { envelopeBidder } from "../agents/project/mechanisms/envelope.ts";
import { learningBidder } from "../agents/project/mechanisms/learning.ts";
import { marketBidder } from "../agents/project/mechanisms/market.ts";
import { obstacleToSlots } from "../agents/project/mechanisms/slot-bidding.ts";
import { activityAuctionSupplier } from "../agents/resource/mechanisms/activity-auction.ts";
import { contractNetSupplier } from "../agents/resource/mechanisms/contract-net.ts";
import { learningSupplier } from "../agents/resource/mechanisms/learning.ts";
import { marketSupplier } from "../agents/resource/mechanisms/market.ts";
import type { Supplier } from "../agents/resource/resource-agent.ts";
import { quote } from "../base/text.ts";
import { UnsupportedPlanError } from "../mediator/admission/survey.ts";
import type { Auctioneer } from "../mediator/auctioneer.ts";
import { activityAuctionAuctioneer } from "../mediator/mechanisms/activity-auction.ts";
import { combinatorialAuctioneer } from "../mediator/mechanisms/combinatorial/auctioneer.ts";
import { contractNetAuctioneer } from "../mediator/mechanisms/contract-net.ts";
import { envelopeAuctioneer } from "../mediator/mechanisms/envelope/auctioneer.ts";
import { learningAuctioneer } from "../mediator/mechanisms/learning/auctioneer.ts";
import { marketAuctioneer } from "../mediator/mechanisms/market/auctioneer.ts";
import * as activityAuctionMessages from "../protocol/mechanisms/activity-auction.ts";
import * as combinatorialMessages from "../protocol/mechanisms/combinatorial.ts";
import * as contractNetMessages from "../protocol/mechanisms/contract-net.ts";
import * as envelopeMessages from "../protocol/mechanisms/envelope.ts";
import * as learningMessages from "../protocol/mechanisms/learning.ts";
import * as marketMessages from "../protocol/mechanisms/market.ts";
import { OBJECTIVES, type Objective, type Settings } from "../protocol/messages/negotiation.ts";
import { Refusal } from "../protocol/roles/interaction.ts";
import type { SearchFlags } from "./search-limits.ts";
import { searchLimits } from "./search-limits.ts";

interface Mechanism extends ProjectPart {
  /** Its module in protocol/mechanisms/. The published JSON Schema lists every message kind that it exports. */
  readonly messages: object;
  readonly auctioneer: Auctioneer;
  readonly supplier?: Supplier;
  readonly objectives: readonly Objective[];
  /** Its bids are prices for single activities, which the mediator cannot work out from agreed priorities. */
  readonly bidsOwnPrices?: true;
  /** It sells slot by slot, and so cannot book the travel before a use. */
  readonly sellsSlots?: true;
  /**
   * Its own flags and their help texts. Their values reach the auctioneer in `settings.options`. A flag takes no value,
   * a `<price>`, a `<number>` of slots, a `<share>`, a `<stage>`, or one of `<a|b|c>`.
   */
  readonly flags: Readonly<Record<string, string>>;
}

const STABILITY = { "--stability <price>": "the cost of a small move of a committed activity (default: 0.1)" };

/**
 * The only list of mechanisms: the command, the library's types and the JSON Schema are all derived from it. It is in
 * run/ because the mediator and the project agent may not import each other.
 */
const TABLE = {
  envelope: {
    messages: envelopeMessages,
    bidder: envelopeBidder,
    takesAllWork: true,
    auctioneer: envelopeAuctioneer,
    objectives: OBJECTIVES,
    flags: STABILITY,
  },
  combinatorial: {
    messages: combinatorialMessages,
    bidder: combinatorialBidder,
    auctioneer: combinatorialAuctioneer,
    objectives: ["delay"],
    flags: {
      "--no-bid-modification": "keep the winners' bids as they are",
      "--justify-bids": "justify each bid backward and forward once, which the paper does not",
    },
  },
  "activity-auction": {
    messages: activityAuctionMessages,
    bidder: activityAuctionBidder,
    obstacleIn: obstacleToSlots,
    auctioneer: activityAuctionAuctioneer,
    supplier: activityAuctionSupplier,
    bidsOwnPrices: true,
    sellsSlots: true,
    objectives: ["delay"],
    flags: {
      "--variant <A|B|C>": "bid all three costs, all but idleness, or tardiness alone (default: A)",
      "--reserve-price <price>": "for a unit of a shared resource (default: 1)",
      "--local-price <price>": "for an idle unit of a local resource and slot (default: 1)",
    },
  },
  "contract-net": {
    messages: contractNetMessages,
    bidder: contractNetBidder,
    obstacleIn: obstacleToSlots,
    auctioneer: contractNetAuctioneer,
    supplier: contractNetSupplier,
    bidsOwnPrices: true,
    sellsSlots: true,
    objectives: ["delay"],
    flags: {
      "--reserve-price <price>": "for a unit of demand in a slot (default: 2)",
      "--earliness-price <price>": "for a slot by which an activity is early (default: 1)",
      "--tardiness-price <price>": "for a slot by which an activity is late (default: 1)",
    },
  },
  market: {
    messages: marketMessages,
    bidder: marketBidder,
    auctioneer: marketAuctioneer,
    supplier: marketSupplier,
    objectives: ["delay", "cost"],
    flags: {
      ...STABILITY,
      "--firm-slots <number>": "work that starts within so many slots becomes a firm contract (default: 5)",
    },
  },
  learning: {
    messages: learningMessages,
    bidder: learningBidder,
    auctioneer: learningAuctioneer,
    supplier: learningSupplier,
    objectives: ["delay"],
    flags: {
      ...STABILITY,
      "--duration-weight <price>": "in each payoff (default: 1)",
      "--cost-weight <price>": "in each payoff (default: 1)",
      "--level-weight <price>": "of the variability of use, in each payoff (default: 1)",
      "--exploration <share>": "the chance that a content agent experiments (default: 0.05)",
      "--paper-rules": "use the paper's payoffs and exploration rules",
      "--stage <stage>": "play up to this stage and commit it, instead of the best",
    },
  },
} satisfies Record<string, Mechanism>;

export const MECHANISMS: ReadonlyMap<string, Mechanism> = new Map(Object.entries(TABLE));
export const MECHANISM_NAMES = Object.keys(TABLE) as (keyof typeof TABLE)[];
export const DEFAULT_MECHANISM = "envelope";

type SettingsRequest = SearchFlags & Partial<Pick<Settings, "mechanism" | "objective" | "seed">> & { settle?: boolean };

/** Fills in the defaults. `options` are the mechanism's own. */
export function settingsFrom(request: SettingsRequest, options: Settings["options"] = {}): Settings {
  const { mechanism = DEFAULT_MECHANISM, objective = "delay", seed = 1, settle } = request;
  return { mechanism, objective, seed, ...searchLimits(request), settle: settle || undefined, options };
}

export function objectiveFault(mechanism: string, objective: Objective): string | undefined {
  const { objectives } = MECHANISMS.get(mechanism) ?? {};
  if (objectives === undefined) return `there is no mechanism ${quote(mechanism)}`;
  return objectives.includes(objective)
    ? undefined
    : `${mechanism} cannot minimise ${objective}; ${DEFAULT_MECHANISM} can`;
}

/** Why a negotiation cannot have these settings, if it cannot. */
export function settingsFault({ mechanism, objective, settle }: Settings, isAgreed: boolean): string | undefined {
  if (isAgreed && MECHANISMS.get(mechanism)?.bidsOwnPrices)
    return `${mechanism} cannot keep agreed priorities, as each project prices its own bids; ${DEFAULT_MECHANISM} can`;
  // A Clarke payment rewards the truth only if the plan minimises the sum of the stated costs.
  if (settle && mechanism !== DEFAULT_MECHANISM)
    return `${mechanism} cannot settle, as it does not search for the least total cost; ${DEFAULT_MECHANISM} can`;
  if (settle && objective !== "delay" && objective !== "cost")
    return `a settlement needs the objective delay or cost, as ${objective} does not minimise the sum of the costs`;
  return objectiveFault(mechanism, objective);
}

/** What the mechanism cannot honour of a resource that moves, if anything. */
export function obstacleInMoves({ mechanism, objective }: Settings, resource: string): string | undefined {
  const name = quote(resource).slice(0, 150);
  if (MECHANISMS.get(mechanism)?.sellsSlots) return `the move time or move cost of ${name}`;
  return objective === "cost" && mechanism !== DEFAULT_MECHANISM ? `the moves of ${name} among the costs` : undefined;
}

/** In a standing market the roster can change after the mechanism was chosen, so the mediator checks the settings too. */
function checked(auctioneer: Auctioneer): Auctioneer {
  return (context) => {
    const fault = settingsFault(context.settings, context.isAgreed);
    for (const { id, resources } of context.problem.projects) {
      const moving = resources.find((resource) => context.problem.fleets?.fleetOf(resource.id));
      const obstacle = moving && obstacleInMoves(context.settings, moving.id);
      if (obstacle !== undefined) return Promise.reject(new UnsupportedPlanError(id, obstacle));
    }
    return fault === undefined ? auctioneer(context) : Promise.reject(new Refusal(fault));
  };
}

export const AUCTIONEERS = new Map([...MECHANISMS].map(([name, { auctioneer }]) => [name, checked(auctioneer)]));
export const SUPPLIERS = [...MECHANISMS.values()].flatMap(({ supplier }) => supplier ?? []);
export const MECHANISM_MESSAGES = [...MECHANISMS.values()].map(({ messages }) => messages);
