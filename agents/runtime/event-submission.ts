import type { Replacement } from "../../model/event.ts";
import { DIRECTOR } from "../../protocol/address.ts";
import { pause } from "../../protocol/channel.ts";
import { Refusal } from "../../protocol/interaction.ts";
import { reportChange } from "../../protocol/negotiation.ts";
import type { EventStager, EventStatus } from "./event-stager.ts";
import type { Runtime } from "./runtime.ts";

/** The result of an event, as reported to its owner. */
export type EventResult =
  | { readonly status: "applied"; readonly revision?: number }
  | { readonly status: "repeated" }
  | { readonly status: "invalid" | "infeasible" | "failed"; readonly reason: string };

type NegotiationResult = { status: "committed"; revision: number } | { status: string; reason?: string };

/** Asks the director to negotiate the event, and retries while another negotiation is running. */
export async function submit<Event extends { kind: string }, Description>(
  { initiator, clock, timing }: Runtime,
  stager: EventStager<Event, Description>,
  id: string,
  event: Event | Replacement<Description>,
): Promise<EventResult> {
  stager.stage(id, event);
  for (;;) {
    const result = await initiator
      .ask(DIRECTOR, reportChange, { event: id }, { conversationId: `event-${id}`, timeoutMs: Infinity })
      .catch((error: Error) => (error instanceof Refusal ? undefined : { status: "failed", reason: error.message }));
    if (result !== undefined) return resultOf(result, stager.settle(result.status === "committed"));
    await pause(clock, timing.heartbeatMs);
  }
}

export function resultOf(result: NegotiationResult, staged: EventStatus): EventResult {
  if ("revision" in result) return { status: "applied", revision: result.revision };
  if (staged.status === "invalid") return staged;
  if (staged.status !== "open") return { status: staged.status };
  const reason = result.reason ?? `the negotiation was ${result.status}`;
  return { status: result.status === "infeasible" ? "infeasible" : "failed", reason };
}
