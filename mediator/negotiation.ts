import type { Runtime } from "../agents/runtime/runtime.ts";
import { unlessEmpty } from "../base/collections.ts";
import { messageOf } from "../base/text.ts";
import { addressOf } from "../protocol/address.ts";
import type { Outcome } from "../protocol/messages/negotiation.ts";
import { NoAnswerYet, PeerError } from "../protocol/roles/interaction.ts";
import { findPlan, type NegotiationRequest } from "./attempt.ts";
import { commitAll } from "./commit/coordinator.ts";
import { type FoundPlan, preparePlan, underClaim } from "./commit/found-plan.ts";
import { type MarketRecord, outcomeOf } from "./commit/record.ts";
import type { Recorder } from "./commit/recorder.ts";
import type { ShownPlans } from "./commit/shown-plans.ts";
import { Retries } from "./retries.ts";

/** Makes attempts until one is committed, or the negotiation ends without a revision. */
export async function conductNegotiation(
  runtime: Runtime,
  recorder: Recorder,
  shown: ShownPlans,
  request: NegotiationRequest,
): Promise<Outcome> {
  const { initiator, log } = runtime;
  const { agenda, conversationId } = request;
  const retries = new Retries(agenda);
  for (;;) {
    if (!runtime.serving) throw new NoAnswerYet();
    const claim = await recorder.claim();
    const { record } = claim;
    // Already decided: a mediator stopped between recording the decision and answering, and the request was repeated.
    if (record.negotiation === conversationId) return announce(runtime, record);
    const kept = shown.take(agenda, record);
    const attendance = retries.attendanceIn(record);
    let prepared: { plan: FoundPlan; notes: string[] };
    try {
      const plan = kept
        ? underClaim(kept, record, conversationId)
        : await findPlan(runtime, request, record, attendance, retries.window, recorder.isCurrent);
      if (!kept && retries.rejects(plan, record)) continue;
      const objection = shown.objectionTo(plan, agenda);
      if (agenda.preview && agenda.cause) await preparePlan(initiator, plan, record, agenda.cause.address);
      if (objection !== undefined) {
        shown.keep(agenda, record, plan);
        return objection;
      }
      prepared = { plan, notes: await preparePlan(initiator, plan, record) };
    } catch (error) {
      // A site that has restarted since the plan was shown has only lost its award.
      if (!(kept && error instanceof PeerError)) retries.takeError(error, record, attendance);
      log.warn({ reason: messageOf(error), without: retries.excludedAddresses() }, "starting the negotiation again");
      continue;
    } finally {
      if (!kept) request.onDisagreements(attendance.disagreements().map(({ message }) => message));
    }
    const { next, tables } = prepared.plan;
    if (runtime.serving && (await recorder.decide(claim, next))) {
      log.info({ revision: next.revision }, "recorded the decision");
      for (const collision of next.collisions.filter(({ revision }) => revision === next.revision))
        log.warn(collision, "the work that these projects report collides");
      return { ...(await announce(runtime, next)), tables, notes: unlessEmpty(prepared.notes) };
    }
    log.warn({}, "fenced off: another mediator has taken over");
    // The director's answer to the next heartbeat says which of the two mediators is active.
    runtime.serving = false;
  }
}

async function announce({ initiator }: Runtime, record: MarketRecord) {
  const tookPart = ({ leftOut }: { leftOut?: string }) => leftOut === undefined;
  const participants = [
    ...record.resources.filter(tookPart).map(({ id }) => addressOf("resource", id)),
    ...record.projects.filter(tookPart).map(({ id }) => addressOf("project", id)),
  ];
  return outcomeOf(record, await commitAll(initiator, record.negotiation, record, participants));
}
