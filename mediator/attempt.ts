// One try at a revision: the survey, the mechanism, any settlement, and the units. Nobody stores anything yet.

import type { Runtime } from "../agents/runtime/runtime.ts";
import { SystemError } from "../base/errors.ts";
import { withCollisions } from "../model/capacity/collisions.ts";
import { MAX_SLOT } from "../model/limits.ts";
import { MONITOR, roleOf } from "../protocol/address.ts";
import { type Agenda, type Progress, progress } from "../protocol/messages/negotiation.ts";
import { lateReport } from "../protocol/messages/reported-work.ts";
import { Manager } from "../protocol/roles/contract-net.ts";
import { NoAnswerYet, PeerError, Refusal } from "../protocol/roles/interaction.ts";
import { AttemptOpening } from "./admission/attempt-opening.ts";
import type { Attendance } from "./admission/attendance.ts";
import { resourceCommitmentsOf } from "./admission/quotes.ts";
import { measureRoundTrip } from "./admission/round-trip.ts";
import { surveyParticipants } from "./admission/survey.ts";
import { AgreedPriorities } from "./agreed/agreed-priorities.ts";
import { withRepricing } from "./agreed/repricing.ts";
import { Allocation } from "./allocation.ts";
import type { Auctioneer, MechanismResult } from "./auctioneer.ts";
import { requirePlausibleClock } from "./clock-guard.ts";
import { commitmentsOf } from "./commit/coordinator.ts";
import type { FoundPlan } from "./commit/found-plan.ts";
import type { MarketRecord } from "./commit/record.ts";
import { withExplanation } from "./conflicts/explanation.ts";
import { keepsPlan } from "./needless-moves.ts";
import { proposalOf } from "./proposal.ts";
import { carriedOver } from "./settlement/books.ts";
import { settle } from "./settlement/settle.ts";
import { assignAllUnits } from "./units/assignment.ts";

export interface NegotiationRequest {
  readonly agenda: Agenda;
  readonly auctioneers: ReadonlyMap<string, Auctioneer>;
  readonly conversationId: string;
  readonly signal: AbortSignal;
  /** Hears, after each attempt, of the sites whose word was against the record. */
  onDisagreements(texts: string[]): void;
}

/** How an attempt treats the freeze window. */
export interface WindowUse {
  readonly isBinding: boolean;
  /** The addresses of the projects for which the window has no end, whatever the policy says. */
  readonly held: ReadonlySet<string>;
}

export async function findPlan(
  runtime: Runtime,
  request: NegotiationRequest,
  record: MarketRecord,
  attendance: Attendance,
  { isBinding, held }: WindowUse,
  isRecordCurrent: boolean,
): Promise<FoundPlan> {
  const { initiator, responder, clock } = runtime;
  const { agenda, signal } = request;
  const { settings = record.settings, policy = record.policy, agreed: priorities = record.agreed, cause } = agenda;
  const { weights = record.weights } = agenda;
  const agreed = new AgreedPriorities(priorities ?? [], weights ?? []);
  const opening = new AttemptOpening(agenda, record);
  const { now } = opening;
  const windowEnd = policy.freezeSlots ? Math.min(MAX_SLOT, now + policy.freezeSlots) : undefined;
  const auctioneer = request.auctioneers.get(settings?.mechanism ?? "");
  if (settings === undefined)
    throw new Refusal("no plan has been negotiated yet, or the record is lost and needs entente recover");
  if (auctioneer === undefined) throw new Refusal("the mediator knows no such mechanism");
  requirePlausibleClock(agenda, record);
  const conversationId = `${request.conversationId.slice(0, 180)}.${record.open}`;
  const manager = new Manager(initiator, conversationId);
  const openedAt = clock.now();
  let hasLateReport = false;
  responder.hear(lateReport, (_, message) => {
    hasLateReport ||= message.conversationId === conversationId && opening.mayHaveNews(message.sender);
  });
  try {
    const { problem, quotes, collisions } = await surveyParticipants(manager, opening, attendance, {
      mechanism: settings.mechanism,
      window: { endFor: (address) => (held.has(address) ? MAX_SLOT : windowEnd), isBinding },
      agreed,
      isRecordCurrent,
      hasLateReport: () => hasLateReport,
    });
    // A search that is bounded by rounds must not depend on any timing.
    const roundTripMs =
      settings.rounds === undefined ? await measureRoundTrip(runtime, conversationId, problem.projects) : 0;
    const report = (content: Progress) =>
      initiator.tell(MONITOR, progress, content, { conversationId: request.conversationId });
    const context = {
      problem,
      isAgreed: agreed.bindAll,
      manager: withRepricing(manager, problem, ({ id }) => agreed.termsOf(id)),
      clock,
      openedAt,
      roundTripMs,
      signal,
      settings: { ...settings, keepsPlan: keepsPlan(agenda) },
      report,
    };
    const { allocation, rounds, figures, tables }: MechanismResult =
      problem.projects.length === 0
        ? { allocation: Allocation.open(problem), rounds: 0 }
        : await auctioneer(context).catch(async (error: unknown) =>
            Promise.reject(await withExplanation(context, error)),
          );
    if (!runtime.serving) throw new NoAnswerYet();

    const revision = record.revision + 1;
    const isKnown = (found: (typeof collisions)[number]) =>
      record.collisions.some(
        ({ resource, from, to }) => resource === found.resource && from === found.from && to === found.to,
      );
    const next: MarketRecord = {
      version: record.version,
      open: record.open + 1,
      revision,
      attempt: record.open,
      negotiation: request.conversationId,
      now,
      settings,
      policy,
      agreed: agreed.bindAll ? priorities : undefined,
      weights: weights?.length ? weights : undefined,
      released: attendance.released.length > 0 ? [...attendance.released] : undefined,
      rounds,
      figures,
      resources: resourceCommitmentsOf(quotes, attendance, record),
      projects: commitmentsOf(problem, allocation, record.open),
      collisions: withCollisions(
        record.collisions,
        collisions.flatMap((each) => (isKnown(each) ? [] : { ...each, revision })),
      ),
    };
    const books = settings.settle && (await settle(context, allocation, record, cause?.address));
    await assignAllUnits(context, allocation, quotes, next.projects);
    return {
      conversationId,
      problem,
      allocation,
      books,
      tables,
      next: { ...next, accounts: books ? books.accounts : record.accounts && carriedOver(record.accounts) },
      proposal: proposalOf(record, next, problem, allocation),
      notes: agreed.notes,
    };
  } catch (error) {
    if (error instanceof PeerError && roleOf(error.address) === "project") manager.rejectAll(error.address);
    throw error;
  } finally {
    manager.close(new SystemError("the attempt is over"));
  }
}
