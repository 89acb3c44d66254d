// What the live page is sent. All of it but the names comes from the bus.
import type { Profile } from "../../model/capacity/profile.ts";
import type { Outcome, Progress, Settings } from "../../protocol/messages/negotiation.ts";
import type { SearchHistory } from "../report/data.ts";

export interface Sections {
  /** Null until the director has answered, and when it does not. */
  readonly market: { readonly revision: number; readonly now: number; readonly negotiating: boolean } | null;
  readonly agents: readonly AgentHealth[];
  readonly outcomes: readonly NegotiationResult[];
  readonly resources: readonly Bookings[];
  readonly search: {
    readonly settings?: Settings;
    readonly progress?: Progress;
    readonly costs: SearchHistory["costs"];
  };
}

export const NO_SECTIONS: Sections = { market: null, agents: [], outcomes: [], resources: [], search: { costs: [] } };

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

type Committed = Extract<Outcome, { status: "committed" }>;

/** How a negotiation has ended. */
export interface NegotiationResult extends Partial<Pick<Committed, "revision" | "now" | "rounds" | "accounts">> {
  readonly time: number;
  readonly conversationId: string;
  readonly mechanism?: string;
  /** The address of the agent whose event it was for. */
  readonly cause?: string;
  readonly failure?: string;
  readonly projects: Committed["projects"];
}

/** In the committed revision. Profiles count in `parts` of a unit. */
export interface Bookings {
  readonly id: string;
  readonly parts: number;
  readonly capacity: Profile;
  readonly uses: readonly { readonly project: string; readonly profile: Profile }[];
}
