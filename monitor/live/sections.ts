// What the live page is sent. All of it but the names comes from the bus.
import type { Profile } from "../../model/capacity/profile.ts";
import type { Progress, Settings } from "../../protocol/messages/negotiation.ts";
import type { SiteAccount } from "../../protocol/messages/settlement.ts";
import type { Line } from "../log/line.ts";
import type { SearchHistory } from "../report/data.ts";

export interface Sections {
  /** Undefined until the director has answered, and when it does not. */
  readonly market?: { readonly revision: number; readonly now: number; readonly negotiating: boolean };
  readonly agents: readonly AgentHealth[];
  readonly outcomes: readonly NegotiationResult[];
  readonly resources: readonly Bookings[];
  readonly search: {
    readonly settings?: Settings;
    readonly progress?: Progress;
    readonly costs: SearchHistory["costs"];
  };
}

/** The sections that have changed, and the messages that are new. */
export interface Update extends Partial<Omit<Sections, "market">> {
  readonly market?: Sections["market"] | null;
  readonly lines?: readonly Line[];
}

export interface AgentHealth {
  readonly address: string;
  readonly role: string;
  readonly id?: string;
  /** Where the monitor was given one. No name crosses the bus. */
  readonly name?: string;
  readonly present: boolean;
  readonly revision?: number;
  readonly note?: string;
  /** The note is a problem that the agent has reported. */
  readonly hasFault?: boolean;
  /** A project that is present, and in no revision yet. */
  readonly waiting: boolean;
}

/** How a negotiation has ended. */
export interface NegotiationResult {
  readonly time: number;
  readonly conversationId: string;
  readonly mechanism?: string;
  /** The address of the agent whose event it was for. */
  readonly cause?: string;
  readonly failure?: string;
  readonly revision?: number;
  /** The slot in which the revision was made. */
  readonly now?: number;
  readonly rounds?: number;
  readonly projects: readonly {
    readonly id: string;
    readonly finish: number | null;
    readonly delayCost: number;
    readonly leftOut?: string;
  }[];
  /** In a market that settles. */
  readonly accounts?: readonly SiteAccount[];
}

/** In the committed revision. Profiles count in `parts` of a unit. */
export interface Bookings {
  readonly id: string;
  readonly parts: number;
  readonly capacity: Profile;
  readonly uses: readonly { readonly project: string; readonly profile: Profile }[];
}
