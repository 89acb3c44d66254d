// One try at a revision: the survey, the mechanism, any settlement, and phase one of the commit.

import type { Runtime } from "../agents/runtime/runtime.ts";
import { SystemError } from "../base/errors.ts";
import { withCollisions } from "../model/capacity/collisions.ts";
import { MAX_SLOT } from "../model/limits.ts";
import { MONITOR, roleOf } from "../protocol/address.ts";
import { type Agenda, type Outcome, type Progress, progress, type Table } from "../protocol/messages/negotiation.ts";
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
import { commitmentsOf, prepareAll } from "./commit/coordinator.ts";
import type { MarketRecord } from "./commit/record.ts";
import { withExplanation } from "./conflicts/explanation.ts";
import { proposalOf } from "./proposal.ts";
import { carriedOver } from "./settlement/books.ts";
import { sendStatements, settle } from "./settlement/settle.ts";
import { assignAllUnits } from "./units/assignment.ts";

export interface NegotiationRequest {
  readonly agenda: Agenda;
  readonly auctioneers: ReadonlyMap<string, Auctioneer>;
  readonly conversationId: string;
  readonly signal: AbortSignal;
}

/** Either all participants have prepared `next`, or the negotiation ends without a revision. */
export type AttemptResult =
  { readonly next: MarketRecord; readonly tables?: Table[]; readonly notes: string[] } | { readonly outcome: Outcome };

/** How an attempt treats the freeze window. */
export interface WindowUse {
  readonly isBinding: boolean;
  /** The window has no end, whatever the policy says. */
  readonly holdsAll: boolean;
}

export async function runAttempt(
  runtime: Runtime,
  request: NegotiationRequest,
  record: MarketRecord,
  attendance: Attendance,
  { isBinding, holdsAll }: WindowUse,
): Promise<AttemptResult> {
  const { initiator, responder, clock } = runtime;
  const { agenda, signal } = request;
  const { settings = record.settings, policy = record.policy, agreed: priorities = record.agreed, cause } = agenda;
  const agreed = priorities?.length ? new AgreedPriorities(priorities) : undefined;
  const opening = new AttemptOpening(agenda, record);
  const { now } = opening;
  const freezeSlots = holdsAll ? MAX_SLOT : policy.freezeSlots;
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
    hasLateReport ||= message.conversationId === conversationId;
  });
  try {
    const { problem, quotes, collisions } = await surveyParticipants(manager, opening, attendance, {
      mechanism: settings.mechanism,
      window: freezeSlots ? { until: Math.min(MAX_SLOT, now + freezeSlots), isBinding } : undefined,
      agreed,
      hasLateReport: () => hasLateReport,
    });
    // A search that is bounded by rounds must not depend on any timing.
    const roundTripMs =
      settings.rounds === undefined ? await measureRoundTrip(runtime, conversationId, problem.projects) : 0;
    const report = (content: Progress) =>
      initiator.tell(MONITOR, progress, content, { conversationId: request.conversationId });
    const context = {
      problem,
      isAgreed: agreed !== undefined,
      manager: agreed ? withRepricing(manager, problem, ({ id }) => agreed.termsOf(id)) : manager,
      clock,
      openedAt,
      roundTripMs,
      signal,
      settings,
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
      agreed: agreed && priorities,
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
    const proposal = proposalOf(record, next, problem, allocation, agenda.approved);
    const settleAndTell = async (only?: string) => {
      if (!settings.settle) return { accounts: record.accounts && carriedOver(record.accounts), notes: [] };
      const books = await settle(context, allocation, record, cause?.address);
      return { accounts: books.accounts, notes: await sendStatements(manager, books, only) };
    };
    if (agenda.preview) {
      if (cause !== undefined) {
        await settleAndTell(cause.address);
        await assignAllUnits(context, allocation, quotes, next.projects);
        await prepareAll(initiator, conversationId, problem, allocation, record, cause.address);
      }
      return { outcome: { status: "previewed", ...proposal } };
    }
    if (proposal.projects.some(({ needsApproval }) => needsApproval))
      return { outcome: { status: "held", ...proposal } };
    const { accounts, notes } = await settleAndTell();
    await assignAllUnits(context, allocation, quotes, next.projects);
    await prepareAll(initiator, conversationId, problem, allocation, record);
    return { next: { ...next, accounts }, tables, notes: [...(agreed?.notes ?? []), ...notes] };
  } catch (error) {
    if (error instanceof PeerError && roleOf(error.address) === "project") manager.rejectAll(error.address);
    throw error;
  } finally {
    manager.close(new SystemError("the attempt is over"));
  }
}
