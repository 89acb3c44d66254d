import type { Replacement } from "../../model/progress/event.ts";
import { DIRECTOR } from "../../protocol/address.ts";
import { reportChange } from "../../protocol/messages/negotiation.ts";
import { awaitsApproval } from "../../protocol/messages/policy.ts";
import { pause } from "../../protocol/roles/channel.ts";
import { Refusal } from "../../protocol/roles/interaction.ts";
import type { EventStager, EventStatus } from "./event-stager.ts";
import type { Runtime } from "./runtime.ts";

/** What an owner is told about their event. */
export type EventResult =
  | { readonly status: "applied"; readonly revision?: number }
  | { readonly status: "repeated" }
  | { readonly status: "invalid" | "infeasible" | "failed"; readonly reason: string };

/** The site's own part of a preview is in `EventStager.previewed`. */
export interface PreviewResult {
  readonly status: "previewed";
  readonly othersDelayed: boolean;
  readonly needsApproval: boolean;
}

interface SubmitOptions {
  readonly preview?: boolean;
  /** Called if the event has to wait for the operator's approval. The result follows the operator's decision. */
  readonly onHeld?: () => void;
}

/** Asks the director to open a negotiation for the event, and asks again while another one is running. */
export async function submit<Event extends { kind: string }, Description extends object>(
  { initiator, responder, clock, timing }: Runtime,
  stager: EventStager<Event, Description>,
  id: string,
  event: Event | Replacement<Description>,
  { preview, onHeld }: SubmitOptions = {},
): Promise<EventResult | PreviewResult> {
  stager.stage(id, event, preview);
  responder.hear(awaitsApproval, (notice) => notice.event === id && onHeld?.());
  const options = { conversationId: `event-${id}`, timeoutMs: Infinity, quietRepeats: true };
  for (;;) {
    const result = await initiator
      .ask(DIRECTOR, reportChange, { event: id, preview: preview || undefined }, options)
      .catch((error: Error) =>
        error instanceof Refusal ? undefined : ({ status: "failed", reason: error.message } as const),
      );
    if (result !== undefined) {
      const staged = stager.settle(result.status === "committed");
      return result.status === "previewed" ? result : resultOf(result, staged);
    }
    await pause(clock, timing.heartbeatMs);
  }
}

/** Stops asking for a submitted event, which then fails for this reason. */
export function retract({ initiator }: Runtime, id: string, reason: string): void {
  initiator.abandon(`event-${id}`, new Error(reason));
}

export function resultOf(
  result: { status: string; revision?: number; reason?: string },
  staged: EventStatus,
): EventResult {
  if (result.status === "committed") return { status: "applied", revision: result.revision };
  if (staged.status === "invalid") return staged;
  if (staged.status !== "open") return { status: staged.status };
  const reason = result.reason ?? `the negotiation was ${result.status}`;
  return { status: result.status === "infeasible" ? "infeasible" : "failed", reason };
}
