import { join } from "../agents/runtime/membership.ts";
import { NegotiationLock } from "../agents/runtime/negotiation-lock.ts";
import type { Runtime } from "../agents/runtime/runtime.ts";
import type { RecordStore } from "../bus/record-store.ts";
import { InfeasibleError, SystemError } from "../model/errors.ts";
import { messageOf } from "../model/text.ts";
import { DIRECTOR } from "../protocol/address.ts";
import { inquire } from "../protocol/commitment.ts";
import { NoAnswerYet, Refusal } from "../protocol/interaction.ts";
import { negotiate, type Outcome, stop } from "../protocol/negotiation.ts";
import { UnsupportedPlanError } from "./admission/survey.ts";
import type { Auctioneer } from "./auctioneer.ts";
import { decisionsOf } from "./commit/record.ts";
import { Recorder } from "./commit/recorder.ts";
import { conductNegotiation } from "./negotiation.ts";

/** The mediator runs the requested mechanism, commits its result with the participants, and keeps the record. */
export async function runMediator(
  runtime: Runtime,
  auctioneers: ReadonlyMap<string, Auctioneer>,
  store: RecordStore,
  brokerFault: () => string | undefined = () => undefined,
): Promise<void> {
  const { responder, log } = runtime;
  const recorder = new Recorder(store, runtime);
  const lock = new NegotiationLock();
  /**
   * This process or an earlier one may have left an attempt open. Participants stay in doubt until a new claim closes
   * it.
   */
  let mayHaveOpenAttempt = false;
  let closing: Promise<void> | undefined;
  let fault: string | undefined;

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

  responder.answer(negotiate, (agenda, { sender, conversationId }) => {
    if (sender !== DIRECTOR) throw new Refusal("only the director opens a negotiation");
    return lock.hold(conversationId, async (signal): Promise<Outcome> => {
      await closing;
      try {
        return await conductNegotiation(runtime, recorder, { agenda, auctioneers, conversationId, signal });
      } catch (error) {
        mayHaveOpenAttempt = true;
        if (!runtime.serving) throw new NoAnswerYet();
        if (error === signal.reason) return { status: "cancelled" };
        if (error instanceof UnsupportedPlanError)
          return { status: "unsuited", project: error.project, obstacle: error.obstacle };
        if (error instanceof InfeasibleError) return { status: "infeasible", reason: error.message };
        if (error instanceof SystemError || error instanceof Refusal)
          return { status: "failed", reason: error.message };
        throw error;
      }
    });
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
        fault: fault ?? brokerFault(),
      }),
      takeOver: () => {
        mayHaveOpenAttempt = true;
      },
      onHeartbeat: () => {
        if (mayHaveOpenAttempt && lock.conversationId === undefined) closing ??= closeOpenAttempt();
      },
    },
  );
}
