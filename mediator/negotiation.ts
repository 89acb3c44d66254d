import type { Runtime } from "../agents/runtime/runtime.ts";
import { InfeasibleError } from "../base/errors.ts";
import { messageOf } from "../base/text.ts";
import { addressOf } from "../protocol/address.ts";
import type { Agenda, Outcome } from "../protocol/messages/negotiation.ts";
import { NoAnswerYet, PeerError, PeerTimeoutError, refusalCodeOf } from "../protocol/roles/interaction.ts";
import { Attendance, type Exclusion } from "./admission/attendance.ts";
import { UnsupportedPlanError } from "./admission/survey.ts";
import { type AttemptResult, type NegotiationRequest, runAttempt } from "./attempt.ts";
import { commitAll } from "./commit/coordinator.ts";
import { decisionsOf, type MarketRecord, outcomeOf } from "./commit/record.ts";
import { RecordBehindError, type Recorder } from "./commit/recorder.ts";
import { NoFeasibleBidError } from "./mechanisms/hard-constraints.ts";

/**
 * Makes attempts until one is committed. In a standing market, a site that times out or fails twice is excluded.
 * Otherwise any failure aborts the negotiation.
 */
export async function conductNegotiation(
  runtime: Runtime,
  recorder: Recorder,
  request: NegotiationRequest,
): Promise<Outcome> {
  const { agenda, conversationId } = request;
  const failedOnce = new Set<string>();
  /** The reason for each exclusion, by address. */
  const excluded = new Map<string, Exclusion>();
  const window = { isBinding: true, holdsAll: false };
  /** Why the attempt with all projects failed. It is the answer if going on without one does not help. */
  let obstacle: unknown;
  for (;;) {
    if (!runtime.serving) throw new NoAnswerYet();
    const claim = await recorder.claim();
    const { record } = claim;
    // Already decided: a mediator stopped between recording the decision and answering, and the request was repeated.
    if (record.negotiation === conversationId) return announce(runtime, record);

    const attendance = new Attendance(agenda, record);
    for (const [address, reason] of excluded) attendance.excludeAddress(address, reason);
    let result: AttemptResult;
    try {
      result = await runAttempt(runtime, request, record, attendance, window);
    } catch (error) {
      const reason = messageOf(error);
      if (refusalCodeOf(error) === "record-behind")
        throw new RecordBehindError(`${reason}, so the mediator's record is lost or old`);
      const blocker = blockerOf(error, agenda, record);
      const hasWindow = window.holdsAll || (agenda.policy ?? record.policy).freezeSlots;
      if (error instanceof InfeasibleError && window.isBinding && hasWindow) {
        window.isBinding = false;
      } else if (blocker !== undefined) {
        obstacle ??= error;
        excluded.set(
          blocker,
          error instanceof UnsupportedPlanError ? `the mechanism cannot honour ${reason} of ${blocker}` : reason,
        );
      } else if (error instanceof PeerError && agenda.open !== undefined && !excluded.has(error.address)) {
        // A first error may only mean that the agent restarted and lost the attempt, so it gets another try.
        if (error instanceof PeerTimeoutError || failedOnce.has(error.address)) excluded.set(error.address, error);
        failedOnce.add(error.address);
      } else throw error instanceof NoAnswerYet ? error : (obstacle ?? error);
      runtime.log.warn({ reason, without: [...excluded.keys()] }, "starting the negotiation again");
      continue;
    }
    if ("outcome" in result) {
      if (window.holdsAll || !isClockHeld(agenda, result.outcome)) return result.outcome;
      // The search has found a better plan that needs approval. The clock goes on with the standing one.
      window.holdsAll = true;
      continue;
    }
    const { next, tables, notes } = result;
    if (runtime.serving && (await recorder.decide(claim, next))) {
      runtime.log.info({ revision: next.revision }, "recorded the decision");
      for (const collision of next.collisions.filter(({ revision }) => revision === next.revision))
        runtime.log.warn(collision, "the work that these projects report collides");
      return { ...(await announce(runtime, next)), tables, notes: notes.length > 0 ? notes : undefined };
    }
    runtime.log.warn({}, "fenced off: another mediator has taken over");
    // The director's answer to the next heartbeat says which of the two mediators is active.
    runtime.serving = false;
  }
}

function isClockHeld({ now, settings, cause }: Agenda, outcome: Outcome): boolean {
  const isClockMove = now !== undefined && settings === undefined && cause === undefined;
  const isProposal = outcome.status === "held" || outcome.status === "previewed";
  return isClockMove && isProposal && outcome.projects.some(({ needsApproval }) => needsApproval);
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

async function announce({ initiator }: Runtime, record: MarketRecord) {
  const tookPart = ({ leftOut }: { leftOut?: string }) => leftOut === undefined;
  const participants = [
    ...record.resources.filter(tookPart).map(({ id }) => addressOf("resource", id)),
    ...record.projects.filter(tookPart).map(({ id }) => addressOf("project", id)),
  ];
  return outcomeOf(record, await commitAll(initiator, record.negotiation, record, participants));
}
