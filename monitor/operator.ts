import type { Runtime } from "../agents/runtime.ts";
import { DIRECTOR } from "../protocol/address.ts";
import { type Agenda, negotiate, type Outcome, type Progress, progress, stop } from "../protocol/negotiation.ts";

export interface Watch {
  /** Aborting it stops the search. The outcome still comes. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** Has the director open a negotiation, and waits for its end. The runtime must be listening. */
export async function requestNegotiation(
  { initiator, responder }: Runtime,
  agenda: Agenda,
  conversationId: string,
  { signal, onProgress }: Watch,
): Promise<Outcome> {
  if (signal?.aborted) return { status: "cancelled" };
  responder.hear(progress, (content) => onProgress?.(content));
  const requestStop = () => initiator.tell(DIRECTOR, stop, {}, { conversationId });
  signal?.addEventListener("abort", requestStop);
  try {
    return await initiator.ask(DIRECTOR, negotiate, agenda, { conversationId, timeoutMs: Infinity });
  } finally {
    signal?.removeEventListener("abort", requestStop);
  }
}
