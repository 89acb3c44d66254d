// What an operator asks of the director. The runtime must be listening.
import type { Runtime } from "../agents/runtime/runtime.ts";
import { SystemError } from "../model/errors.ts";
import { DIRECTOR } from "../protocol/address.ts";
import { type Status, status } from "../protocol/directory.ts";
import { Refusal } from "../protocol/interaction.ts";
import { type Agenda, negotiate, type Outcome, type Progress, progress, stop } from "../protocol/negotiation.ts";

export interface ProgressWatch {
  /** Aborting it stops the search. The outcome still comes. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** Gives up after `waitMs`, even if the cause is its own lost connection. */
export function requestStatus(
  { initiator, clock }: Runtime,
  waitMs: number,
  conversationId = "status",
): Promise<Status> {
  const cancel = clock.after(waitMs, () =>
    initiator.abandon(conversationId, new SystemError(`the director did not answer within ${waitMs / 1000} s`)),
  );
  return initiator.ask(DIRECTOR, status, {}, { conversationId, tentative: true, timeoutMs: Infinity }).finally(cancel);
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

  let probing = false;
  const stopWatching = runtime.everyHeartbeat(() => {
    if (signal?.aborted) requestStop();
    if (probing) return;
    probing = true;
    requestStatus(runtime, Math.max(runtime.timing.timeoutMs, agenda.open?.waitMs ?? 0)).then(
      () => {
        probing = false;
      },
      ({ message }: Error) => {
        const error = new SystemError(`${message}; once it is back, entente status shows which revision stands`);
        initiator.abandon(conversationId, error);
      },
    );
  });
  try {
    return await initiator.ask(DIRECTOR, negotiate, agenda, { conversationId, timeoutMs: Infinity });
  } catch (error) {
    if (error instanceof Refusal || error instanceof SystemError) return { status: "failed", reason: error.message };
    throw error;
  } finally {
    stopWatching();
    initiator.abandon("status", new SystemError("the negotiation is over"));
    signal?.removeEventListener("abort", requestStop);
  }
}
