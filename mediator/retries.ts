// What a negotiation changes after an attempt that has failed.
import { InfeasibleError } from "../base/errors.ts";
import { messageOf } from "../base/text.ts";
import { addressOf } from "../protocol/address.ts";
import type { Agenda } from "../protocol/messages/negotiation.ts";
import { NoAnswerYet, PeerError, PeerTimeoutError } from "../protocol/roles/interaction.ts";
import { Attendance, type Exclusion } from "./admission/attendance.ts";
import { DisagreementError } from "./admission/claims.ts";
import { UnsupportedPlanError } from "./admission/survey.ts";
import type { FoundPlan } from "./commit/found-plan.ts";
import { decisionsOf, type MarketRecord } from "./commit/record.ts";
import { RecordBehindError } from "./commit/recorder.ts";
import { NoFeasibleBidError } from "./mechanisms/hard-constraints.ts";
import { isClockMove, keepsPlan, movedNeedlessly } from "./needless-moves.ts";

/** In a standing market, a site that times out or fails twice is excluded. Otherwise any failure aborts the negotiation. */
export class Retries {
  readonly window = { isBinding: true, held: new Set<string>() };
  private readonly failedOnce = new Set<string>();
  /** The reason for each exclusion, by address. */
  private readonly excluded = new Map<string, Exclusion>();
  /** Why the attempt with all projects failed. It is the answer if going on without one does not help. */
  private obstacle: unknown;

  constructor(private readonly agenda: Agenda) {}

  excludedAddresses(): string[] {
    return [...this.excluded.keys()];
  }

  attendanceIn(record: MarketRecord): Attendance {
    const attendance = new Attendance(this.agenda, record);
    for (const [address, reason] of this.excluded) attendance.excludeAddress(address, reason);
    return attendance;
  }

  /** A project that the plan moves for no reason has all its work frozen. If it still moves, it is left out. */
  rejects(plan: FoundPlan, record: MarketRecord): boolean {
    const { agenda } = this;
    const { held } = this.window;
    // The clock does not wait for approval either, but goes on with the standing plan.
    const delayed = isClockMove(agenda) && agenda.approved !== "all" ? plan.proposal.projects : [];
    const moved = [
      ...movedNeedlessly(agenda, plan, record),
      ...delayed.flatMap(({ id, needsApproval }) => (needsApproval ? addressOf("project", id) : [])),
    ];
    if (moved.length === 0) return false;
    for (const address of moved.filter((each) => held.has(each)))
      this.excluded.set(address, `${address} bid for another place, although nothing has happened that moves it`);
    const all = record.projects.map(({ id }) => addressOf("project", id));
    for (const address of isClockMove(agenda) ? all : moved) held.add(address);
    return true;
  }

  /** Throws if no further attempt can help. */
  takeError(error: unknown, record: MarketRecord, attendance: Attendance): void {
    const { agenda, window, excluded, failedOnce } = this;
    const reason = messageOf(error);
    const blocker = blockerOf(error, agenda, record);
    const hasWindow = window.held.size > 0 || (agenda.policy ?? record.policy).freezeSlots;
    if (error instanceof InfeasibleError && window.isBinding && hasWindow) {
      window.isBinding = false;
    } else if (blocker !== undefined) {
      this.obstacle ??= error;
      const isUnsupported = error instanceof UnsupportedPlanError;
      excluded.set(blocker, isUnsupported ? `the mechanism cannot honour ${reason} of ${blocker}` : reason);
    } else if (error instanceof InfeasibleError && keepsPlan(agenda) && attendance.expected().length > 0) {
      // The standing plan is feasible, whatever a project now says.
      this.obstacle ??= error;
      for (const id of attendance.expected()) excluded.set(addressOf("project", id), reason);
    } else if (error instanceof PeerError && agenda.open !== undefined && !excluded.has(error.address)) {
      // A first error may only mean that the agent restarted and lost the attempt, so it gets another try.
      const isFinal = error instanceof PeerTimeoutError || error instanceof DisagreementError;
      if (isFinal || failedOnce.has(error.address)) excluded.set(error.address, error);
      failedOnce.add(error.address);
    } else throw error instanceof NoAnswerYet || error instanceof RecordBehindError ? error : (this.obstacle ?? error);
  }
}

/**
 * The address of a project that cannot be planned anew, but can keep what it holds. It must not block the clock or
 * another site's event. An operator who asks for a whole new plan is told instead.
 */
function blockerOf(error: unknown, { open, settings, cause }: Agenda, record: MarketRecord): string | undefined {
  if (open === undefined || settings !== undefined) return undefined;
  const id =
    error instanceof NoFeasibleBidError
      ? error.project.id
      : error instanceof UnsupportedPlanError
        ? error.project
        : undefined;
  const address = id === undefined ? undefined : addressOf("project", id);
  return address !== undefined && address !== cause?.address && decisionsOf(record)(address).agreedIn > 0
    ? address
    : undefined;
}
