// What an operator asks of the director. The runtime must be listening.
import type { Runtime } from "../agents/runtime/runtime.ts";
import { SystemError } from "../base/errors.ts";
import { DIRECTOR } from "../protocol/address.ts";
import { type Status, status } from "../protocol/messages/directory.ts";
import {
  type Agenda,
  negotiate,
  type Outcome,
  type Progress,
  progress,
  stop,
} from "../protocol/messages/negotiation.ts";
import { type StandingPlan, standingPlan } from "../protocol/messages/standing-plan.ts";
import { RELEASE } from "../protocol/release.ts";
import { type Interaction, Refusal, refusalCodeOf } from "../protocol/roles/interaction.ts";
import { poll } from "./poll.ts";

export interface ProgressWatch {
  /** Aborting it stops the search. The outcome still comes. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** Gives up after `waitMs`, even if the cause is its own lost connection. */
function askBriefly<Content, Answer>(
  { initiator, clock }: Runtime,
  interaction: Interaction<Content, Answer>,
  content: Content,
  waitMs: number,
  conversationId: string,
): Promise<Answer> {
  const cancel = clock.after(waitMs, () =>
    initiator.abandon(conversationId, new SystemError(`the director did not answer within ${waitMs / 1000} s`)),
  );
  return initiator
    .ask(DIRECTOR, interaction, content, { conversationId, tentative: true, timeoutMs: Infinity })
    .finally(cancel);
}

export function requestStatus(runtime: Runtime, waitMs: number, conversationId = "status"): Promise<Status> {
  return askBriefly(runtime, status, { release: RELEASE }, waitMs, conversationId);
}

export function requestStandingPlan(runtime: Runtime): Promise<StandingPlan> {
  return askBriefly(runtime, standingPlan, {}, runtime.timing.timeoutMs, "standing-plan");
}

/** Waits for the answer for as long as the director is there, or is back within `patienceMs`. */
export async function askDirector<Content, Answer>(
  runtime: Runtime,
  interaction: Interaction<Content, Answer>,
  content: Content,
  conversationId: string,
  patienceMs = 0,
): Promise<Answer> {
  const { initiator } = runtime;
  const probeId = `status-${conversationId}`;
  const stopWatching = poll(runtime, () =>
    requestStatus(runtime, Math.max(runtime.timing.timeoutMs, patienceMs), probeId).catch(({ message }: Error) => {
      const error = new SystemError(`${message}; once it is back, entente status shows which revision stands`);
      initiator.abandon(conversationId, error);
    }),
  );
  try {
    return await initiator.ask(DIRECTOR, interaction, content, { conversationId, timeoutMs: Infinity });
  } catch (error) {
    throw error instanceof Refusal ? new SystemError(error.message, { cause: error }) : error;
  } finally {
    stopWatching();
    initiator.abandon(probeId, new SystemError("the request is over"));
  }
}

/** Has the director open a negotiation, and waits for its end. In an open market it outlasts restarts of others. */
export async function requestNegotiation(
  runtime: Runtime,
  agenda: Agenda,
  conversationId: string,
  { signal, onProgress }: ProgressWatch,
): Promise<Outcome> {
  const { initiator, responder } = runtime;
  if (signal?.aborted) return { status: "cancelled" };
  responder.hear(progress, (content, message) => message.conversationId === conversationId && onProgress?.(content));
  const requestStop = () => initiator.tell(DIRECTOR, stop, {}, { conversationId });
  signal?.addEventListener("abort", requestStop);
  const stopRepeating = runtime.everyHeartbeat(() => signal?.aborted && requestStop());
  try {
    return await askDirector(runtime, negotiate, { ...agenda, release: RELEASE }, conversationId, agenda.open?.waitMs);
  } catch (error) {
    if (error instanceof SystemError) return { status: "failed", reason: error.message, code: refusalCodeOf(error) };
    throw error;
  } finally {
    stopRepeating();
    signal?.removeEventListener("abort", requestStop);
  }
}
