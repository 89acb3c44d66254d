import type { Runtime } from "../agents/runtime/runtime.ts";
import { SystemError } from "../model/errors.ts";
import { addressOf, MONITOR, roleOf } from "../protocol/address.ts";
import { Manager } from "../protocol/contract-net.ts";
import { NoAnswerYet, PeerError, PeerTimeoutError, Refusal } from "../protocol/interaction.ts";
import { type Agenda, type Outcome, type Progress, progress, type Table } from "../protocol/negotiation.ts";
import { Attendance } from "./admission/attendance.ts";
import { measureRoundTrip } from "./admission/round-trip.ts";
import { surveyParticipants } from "./admission/survey.ts";
import { Allocation } from "./allocation.ts";
import type { Auctioneer, MechanismResult } from "./auctioneer.ts";
import { commitAll, commitmentsOf, prepareAll } from "./commit/coordinator.ts";
import { decisionsOf, type MarketRecord, outcomeOf } from "./commit/record.ts";
import type { Recorder } from "./commit/recorder.ts";

interface NegotiationRequest {
  readonly agenda: Agenda;
  readonly auctioneers: ReadonlyMap<string, Auctioneer>;
  readonly conversationId: string;
  readonly signal: AbortSignal;
}

/**
 * Makes attempts until one is committed. In a standing market, a project that times out or fails twice is excluded, and
 * a resource that does so aborts the negotiation. Otherwise any failure aborts it.
 */
export async function conductNegotiation(
  runtime: Runtime,
  recorder: Recorder,
  request: NegotiationRequest,
): Promise<Outcome> {
  const { agenda, conversationId } = request;
  const failedOnce = new Set<string>();
  const excluded = new Map<string, string>();
  for (;;) {
    if (!runtime.serving) throw new NoAnswerYet();
    const claim = await recorder.claim();
    // Already decided: a mediator stopped between recording the decision and answering, and the request was repeated.
    if (claim.record.negotiation === conversationId) return announce(runtime, claim.record);

    const attendance = new Attendance(agenda, claim.record);
    for (const [id, reason] of excluded) attendance.exclude(id, reason);
    let next: MarketRecord;
    let tables: Table[] | undefined;
    try {
      ({ next, tables } = await attempt(runtime, request, claim.record, attendance));
    } catch (error) {
      if (!(error instanceof PeerError) || agenda.open === undefined) throw error;
      // A first error may only mean that the agent restarted and lost the attempt, so it gets another try.
      if (error instanceof PeerTimeoutError || failedOnce.has(error.address)) {
        const id = attendance.projects.find((each) => addressOf("project", each) === error.address);
        if (id === undefined) throw error;
        excluded.set(id, error.message);
      }
      failedOnce.add(error.address);
      runtime.log.warn({ reason: error.message, without: [...excluded.keys()] }, "starting the negotiation again");
      continue;
    }
    if (runtime.serving && (await recorder.decide(claim, next))) {
      runtime.log.info({ revision: next.revision }, "recorded the decision");
      return { ...(await announce(runtime, next)), tables };
    }
    runtime.log.warn({}, "fenced off: another mediator has taken over");
    // The director's answer to the next heartbeat says which of the two mediators is active.
    runtime.serving = false;
  }
}

/** Runs the mechanism and phase one of the commit. Returns the record that would commit the result. */
async function attempt(runtime: Runtime, request: NegotiationRequest, record: MarketRecord, attendance: Attendance) {
  const { initiator, clock } = runtime;
  const { agenda, signal } = request;
  const { settings = record.settings, now = record.now, cause } = agenda;
  const auctioneer = request.auctioneers.get(settings?.mechanism ?? "");
  if (settings === undefined) throw new Refusal("no plan has been negotiated yet");
  if (auctioneer === undefined) throw new Refusal("the mediator knows no such mechanism");
  if (now < record.now) throw new Refusal(`slot ${now} is past; it is slot ${record.now}`);
  const conversationId = `${request.conversationId.slice(0, 180)}.${record.open}`;
  const manager = new Manager(initiator, conversationId);
  const openedAt = clock.now();
  try {
    const opening = { now, cause, mechanism: settings.mechanism, decisionOf: decisionsOf(record) };
    const problem = await surveyParticipants(manager, opening, attendance);
    // A search that is bounded by rounds must not depend on any timing.
    const roundTripMs =
      settings.rounds === undefined ? await measureRoundTrip(runtime, conversationId, problem.projects) : 0;
    const report = (content: Progress) =>
      initiator.tell(MONITOR, progress, content, { conversationId: request.conversationId });
    const { allocation, rounds, figures, tables }: MechanismResult =
      problem.projects.length === 0
        ? { allocation: Allocation.open(problem), rounds: 0 }
        : await auctioneer({ problem, manager, clock, openedAt, roundTripMs, signal, settings, report });
    if (!runtime.serving) throw new NoAnswerYet();
    await prepareAll(initiator, conversationId, problem, allocation, record);
    const next: MarketRecord = {
      version: record.version,
      open: record.open + 1,
      revision: record.revision + 1,
      attempt: record.open,
      negotiation: request.conversationId,
      now,
      settings,
      rounds,
      figures,
      resources: [...attendance.resources],
      projects: commitmentsOf(problem, allocation, record.open),
    };
    return { next, tables };
  } catch (error) {
    if (error instanceof PeerError && roleOf(error.address) === "project") manager.rejectAll(error.address);
    throw error;
  } finally {
    manager.close(new SystemError("the attempt is over"));
  }
}

async function announce({ initiator }: Runtime, record: MarketRecord) {
  const participants = [
    ...record.resources.map((id) => addressOf("resource", id)),
    ...record.projects.filter(({ leftOut }) => leftOut === undefined).map(({ id }) => addressOf("project", id)),
  ];
  return outcomeOf(record, await commitAll(initiator, record.negotiation, record, participants));
}
