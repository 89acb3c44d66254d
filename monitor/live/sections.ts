// What the operator's page is sent.
import type { Profile } from "../../model/capacity/profile.ts";
import type { Outcome, Progress, Proposal } from "../../protocol/messages/negotiation.ts";
import type { StandingPlan } from "../../protocol/messages/standing-plan.ts";
import type { SearchHistory } from "../report/data.ts";

export interface Sections {
  /** Null until the director has answered, and when it does not. */
  readonly market: { readonly revision: number; readonly now: number; readonly negotiating: boolean } | null;
  /** As the mediator's record last gave it. */
  readonly plan: Plan | null;
  readonly resources: readonly Bookings[];
  /** The sites' changes that wait for approval. */
  readonly held: readonly HeldChange[];
  /** The operator's own request, if that waits for approval. */
  readonly ownHeld: (HeldChange & Purpose) | null;
  /** A search that the page has asked for is running. */
  readonly canStop: boolean;
  readonly agents: readonly AgentHealth[];
  readonly outcomes: readonly NegotiationResult[];
  readonly search: { readonly progress?: Progress; readonly costs: SearchHistory["costs"] };
  /** What is wrong with the broker, the director or the certificates. */
  readonly alerts: readonly string[];
  /** Null under `solve`, which has no market's folder. */
  readonly folder: FolderFacts | null;
}

export const NO_SECTIONS: Sections = {
  market: null,
  plan: null,
  resources: [],
  held: [],
  ownHeld: null,
  canStop: false,
  agents: [],
  outcomes: [],
  search: { costs: [] },
  alerts: [],
  folder: null,
};

export interface Plan extends Omit<StandingPlan, "projects"> {
  readonly projects: readonly Omit<StandingPlan["projects"][number], "envelope">[];
}

/** In the plan. Profiles count in `parts` of a unit. */
export interface Bookings {
  readonly id: string;
  readonly parts: number;
  readonly capacity: Profile;
  readonly uses: readonly { readonly project: string; readonly profile: Profile }[];
}

export interface HeldChange extends Proposal {
  readonly address: string;
}

export interface FolderFacts {
  readonly followsDate: boolean;
  readonly invitations: readonly InvitationState[];
  /** The projects' own due dates do not count either. */
  readonly isAgreed: boolean;
  /** Of each project. One without a weight counts with its own. */
  readonly priorities: readonly { readonly id: string; readonly weight?: number; readonly due?: number }[];
}

export interface InvitationState {
  readonly id: string;
  /** Whom it is for. */
  readonly name: string;
  readonly role: "project" | "resource";
  readonly expires: string;
  /** Once the site has asked to be admitted. With `replaces`, a member has this id, and would lose its place. */
  readonly request?: { readonly id: string; readonly fingerprint: string; readonly replaces: boolean };
}

export interface AgentHealth {
  readonly address: string;
  readonly role: string;
  readonly id?: string;
  /** Where the monitor was given one. */
  readonly name?: string;
  /** Undefined while the director, which alone knows it, does not answer. */
  readonly present: boolean | undefined;
  readonly revision?: number;
  readonly note?: string;
  /** The note is a problem that the agent has reported. */
  readonly hasFault?: boolean;
  /** A site that is present, and not in the standing plan. */
  readonly waiting: boolean;
}

export interface Purpose {
  readonly purpose: "plan" | "date" | "event" | "entry" | "revocation";
  /** The address of the site whose event or entry it is. */
  readonly site?: string;
}

/** How a negotiation has ended, or that the operator has declined a change. */
export interface NegotiationResult extends Purpose {
  readonly time: number;
  readonly status: Outcome["status"] | "declined";
  /** It has failed for the event itself, and nothing is wrong with the market. */
  readonly isRefused?: boolean;
  readonly reason?: string;
  readonly revision?: number;
  readonly now?: number;
  readonly projects?: Extract<Outcome, { status: "committed" }>["projects"];
}
