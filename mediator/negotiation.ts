import type { Runtime } from "../agents/runtime.ts";
import { SystemError } from "../model/errors.ts";
import { addressOf, MONITOR, roleOf } from "../protocol/address.ts";
import { Manager } from "../protocol/contract-net.ts";
import { Lapse, Silence, Withheld } from "../protocol/exchange.ts";
import { type Agenda, type Outcome, progress } from "../protocol/negotiation.ts";
import { Attendance } from "./attendance.ts";
import type { Auctioneer } from "./auctioneer.ts";
import { commitAll, prepareAll, standingsOf } from "./commitment.ts";
import { type MarketRecord, outcomeOf } from "./record.ts";
import type { Recorder } from "./recorder.ts";
import { measureRoundTrip } from "./round-trip.ts";
import { surveyMarket } from "./survey.ts";

export interface Brief {
  readonly agenda: Agenda;
  readonly auctioneer: Auctioneer;
  readonly conversationId: string;
  readonly signal: AbortSignal;
}

/** Makes attempts until one is committed. Each lapse costs one. The second costs a project its seat, and ends all for a resource. */
export async function conductNegotiation(runtime: Runtime, recorder: Recorder, brief: Brief): Promise<Outcome> {
  const { agenda, conversationId } = brief;
  const suspects = new Set<string>();
  const excluded = new Map<string, string>();
  for (;;) {
    if (!runtime.serving) throw new Withheld();
    const claim = await recorder.claim();
    // A mediator that was stopped between its decision and its answer is asked again.
    if (claim.record.negotiation === conversationId) return announce(runtime, claim.record);

    const attendance = new Attendance(agenda, claim.record);
    for (const [id, reason] of excluded) attendance.leaveOut(id, reason);
    let next: MarketRecord;
    try {
      next = await attempt(runtime, brief, claim.record, attendance);
    } catch (error) {
      if (!(error instanceof Lapse) || agenda.open === undefined) throw error;
      // An agent that has restarted has only forgotten the attempt.
      if (error instanceof Silence || suspects.has(error.address)) {
        const id = attendance.projects.find((each) => addressOf("project", each) === error.address);
        if (id === undefined) throw error;
        excluded.set(id, error.message);
      }
      suspects.add(error.address);
      runtime.log.warn({ reason: error.message, without: [...excluded.keys()] }, "starting the negotiation again");
      continue;
    }
    if (runtime.serving && (await recorder.decide(claim, next))) {
      runtime.log.info({ revision: next.revision }, "recorded the decision");
      return announce(runtime, next);
    }
    runtime.log.warn({}, "fenced off: another mediator has taken over");
    // The director's next answer tells which of the two is to serve.
    runtime.serving = false;
  }
}

/** Searches and has all parties agree. It gives the record that would commit the result. */
async function attempt(runtime: Runtime, brief: Brief, record: MarketRecord, attendance: Attendance) {
  const { initiator, clock } = runtime;
  const { agenda, auctioneer, signal } = brief;
  const { settings } = agenda;
  const conversationId = `${brief.conversationId.slice(0, 180)}.${record.open}`;
  const manager = new Manager(initiator, conversationId);
  const openedAt = clock.now();
  try {
    const market = await surveyMarket(
      initiator,
      conversationId,
      { attempt: record.open, mechanism: settings.mechanism },
      attendance,
    );
    // A search that is bounded by rounds must not depend on any timing.
    const roundTripMs =
      settings.rounds === undefined ? await measureRoundTrip(runtime, conversationId, market.buyers) : 0;
    const { allocation, rounds, figures } = await auctioneer({
      ...{ market, manager, clock, openedAt, roundTripMs, signal, settings },
      report: (content) => initiator.tell(MONITOR, progress, content, { conversationId: brief.conversationId }),
    });
    if (!runtime.serving) throw new Withheld();
    await prepareAll(initiator, conversationId, market, allocation, record);
    return {
      ...{
        version: record.version,
        open: record.open + 1,
        revision: record.revision + 1,
        attempt: record.open,
        rounds,
      },
      figures,
      negotiation: brief.conversationId,
      resources: [...attendance.resources],
      projects: standingsOf(market, allocation, record.open),
    };
  } catch (error) {
    if (error instanceof Lapse && roleOf(error.address) === "project") manager.rejectAll(error.address);
    throw error;
  } finally {
    manager.close(new SystemError("the attempt is over"));
  }
}

async function announce({ initiator }: Runtime, record: MarketRecord): Promise<Outcome> {
  const parties = [
    ...record.resources.map((id) => addressOf("resource", id)),
    ...record.projects.filter(({ leftOut }) => leftOut === undefined).map(({ id }) => addressOf("project", id)),
  ];
  return outcomeOf(record, await commitAll(initiator, record.negotiation, record, parties));
}
