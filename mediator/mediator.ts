import { join } from "../agents/runtime/membership.ts";
import { NegotiationLock } from "../agents/runtime/negotiation-lock.ts";
import type { Runtime } from "../agents/runtime/runtime.ts";
import { unlessEmpty } from "../base/collections.ts";
import { InfeasibleError, SystemError } from "../base/errors.ts";
import { messageOf, quote, slotRange } from "../base/text.ts";
import type { RecordStore } from "../bus/record-store.ts";
import { addressOf, DIRECTOR } from "../protocol/address.ts";
import type { Message } from "../protocol/message.ts";
import { inquire } from "../protocol/messages/commitment.ts";
import { negotiate, type Outcome, stop } from "../protocol/messages/negotiation.ts";
import { setPolicy } from "../protocol/messages/policy.ts";
import { recordedCapacity, recover } from "../protocol/messages/recovery.ts";
import { accounts } from "../protocol/messages/settlement.ts";
import { standingPlan } from "../protocol/messages/standing-plan.ts";
import { NoAnswerYet, Refusal } from "../protocol/roles/interaction.ts";
import { OwnFaultError } from "./admission/quorum.ts";
import { UnsupportedPlanError } from "./admission/survey.ts";
import type { Auctioneer } from "./auctioneer.ts";
import { decisionsOf, type MarketRecord } from "./commit/record.ts";
import { RecordBehindError, type RecordCopy, Recorder } from "./commit/recorder.ts";
import { ShownPlans } from "./commit/shown-plans.ts";
import { conductNegotiation } from "./negotiation.ts";
import { recoverRecord } from "./recovery.ts";

/** The mediator runs the requested mechanism, commits its result with the participants, and keeps the record. */
export async function runMediator(
  runtime: Runtime,
  auctioneers: ReadonlyMap<string, Auctioneer>,
  store: RecordStore,
  { brokerFault, copy }: { brokerFault?: () => string | undefined; copy?: RecordCopy } = {},
): Promise<void> {
  const { responder, log } = runtime;
  const recorder = new Recorder(store, runtime, copy);
  const lock = new NegotiationLock();
  const shown = new ShownPlans();
  /**
   * This process or an earlier one may have left an attempt open. Participants stay in doubt until a new claim closes
   * it.
   */
  let mayHaveOpenAttempt = false;
  let closing: Promise<void> | undefined;
  let fault: string | undefined;
  /** Set when a negotiation has shown the record to be behind the sites. */
  let recordFault: string | undefined;
  /** Those of the last attempt or recovery. */
  let disagreements: readonly string[] = [];

  const closeOpenAttempt = async () => {
    try {
      await recorder.claim();
      [mayHaveOpenAttempt, fault] = [false, undefined];
    } catch (error) {
      if (messageOf(error) !== fault) log.error({}, messageOf(error));
      fault = messageOf(error);
    }
    closing = undefined;
  };

  const exclusively = <Result>(
    { sender, conversationId }: Pick<Message, "sender" | "conversationId">,
    action: (signal: AbortSignal) => Promise<Result>,
  ) => {
    if (sender !== DIRECTOR) throw new Refusal("only the director opens a negotiation");
    return lock.hold(conversationId, async (signal) => {
      await closing;
      return action(signal);
    });
  };

  responder.answer(negotiate, (agenda, { sender, conversationId }) => {
    return exclusively({ sender, conversationId }, async (signal): Promise<Outcome> => {
      try {
        const onDisagreements = (texts: string[]) => {
          disagreements = texts;
        };
        const request = { agenda, auctioneers, conversationId, signal, onDisagreements };
        const outcome = await conductNegotiation(runtime, recorder, shown, request);
        // An attempt before the last one may have been prepared.
        if (outcome.status !== "committed") mayHaveOpenAttempt = true;
        recordFault = undefined;
        if (outcome.status !== "committed") return outcome;
        return { ...outcome, notes: unlessEmpty([...(outcome.notes ?? []), ...disagreements]) };
      } catch (error) {
        mayHaveOpenAttempt = true;
        if (error instanceof RecordBehindError) recordFault = error.message;
        if (!runtime.serving) throw new NoAnswerYet();
        if (error === signal.reason) return { status: "cancelled" };
        if (error instanceof UnsupportedPlanError)
          return { status: "unsuited", project: error.project, obstacle: error.obstacle };
        if (error instanceof InfeasibleError) return { status: "infeasible", reason: error.message };
        if (error instanceof SystemError || error instanceof Refusal)
          return { status: "failed", reason: error.message, code: agenda.cause && codeForSite(error) };
        throw error;
      }
    });
  });

  responder.answer(setPolicy, ({ policy }, message) =>
    exclusively(message, async () => (await recorder.claim(policy && { policy })).record.policy),
  );

  responder.answer(recover, (request, message) =>
    exclusively(message, async () => {
      const report = await recoverRecord(runtime, recorder, request, message.conversationId);
      [fault, recordFault, disagreements] = [undefined, undefined, report.disagreements ?? []];
      log.info(report, "rebuilt the record");
      return report;
    }),
  );

  responder.answer(recordedCapacity, (_, { sender }) => {
    if (recorder.known === undefined) throw new NoAnswerYet();
    const { capacity, parts } = recorder.known.resources.find(({ id }) => addressOf("resource", id) === sender) ?? {};
    return { capacity, parts };
  });

  responder.answer(accounts, () => {
    if (recorder.known === undefined) throw new NoAnswerYet();
    return { revision: recorder.known.revision, accounts: recorder.known.accounts ?? [] };
  });

  responder.answer(standingPlan, () => {
    if (recorder.known === undefined) throw new NoAnswerYet();
    // The schema drops the rest of the record.
    return standingPlan.answer.parse(recorder.known);
  });

  responder.hear(stop, (_, { conversationId }) => void lock.stop(conversationId));

  responder.answer(inquire, (_, { sender }) => {
    if (recorder.known === undefined) throw new NoAnswerYet();
    return decisionsOf(recorder.known)(sender);
  });

  await join(
    runtime,
    { role: "mediator" },
    {
      condition: () => ({
        revision: recorder.known?.revision,
        now: recorder.known?.now,
        fault: (
          fault ??
          recordFault ??
          brokerFault?.() ??
          unlessEmpty(disagreements)?.join("; ") ??
          describeCollisions(recorder.known)
        )?.slice(0, 2000),
      }),
      takeOver: () => {
        [mayHaveOpenAttempt, recorder.isCurrent] = [true, false];
      },
      onHeartbeat: () => {
        if (mayHaveOpenAttempt && lock.conversationId === undefined) closing ??= closeOpenAttempt();
      },
    },
  );
}

/** What the director needs to answer the site whose event has failed. */
function codeForSite(error: Error) {
  if (error instanceof RecordBehindError) return "record-behind";
  return error instanceof OwnFaultError ? "own-fault" : undefined;
}

/** Those that are not yet over, and those that the latest revision has found. */
function describeCollisions(record: MarketRecord | undefined): string | undefined {
  const current =
    record?.collisions.filter(({ to, revision }) => to > record.now || revision === record.revision) ?? [];
  const texts = current.map(
    ({ projects, resource, from, to }) =>
      `the reported work of ${projects.map(quote).join(" and ")} collides on ${quote(resource)} in ${slotRange(from, to)}`,
  );
  return texts.join("; ") || undefined;
}
