import type { Replacement } from "../../model/progress/event.ts";
import { DIRECTOR } from "../../protocol/address.ts";
import { type EventCode, reportChange, retractChange } from "../../protocol/messages/negotiation.ts";
import { awaitsApproval } from "../../protocol/messages/policy.ts";
import { pause } from "../../protocol/roles/channel.ts";
import { Refusal } from "../../protocol/roles/interaction.ts";
import { type EventStager, type EventStatus, OUTDATED } from "./event-stager.ts";
import type { Runtime } from "./runtime.ts";

/** What an owner is told about their event. */
export type EventResult =
  | { readonly status: "applied"; readonly revision?: number }
  | { readonly status: "repeated" }
  | { readonly status: "invalid" | "infeasible" | "failed"; readonly reason: string; readonly code?: EventCode };

/** The site's own part of a preview is in `EventStager.previewed`. */
export interface PreviewResult {
  readonly status: "previewed";
  readonly othersDelayed: boolean;
  readonly needsApproval: boolean;
}

interface SubmitOptions {
  readonly preview?: boolean;
  /** The `previewToken` of this event. Only the plan of that preview is committed, or the result is `outdated`. */
  readonly previewed?: string;
  /** Called if the event has to wait for the operator's approval. The result follows the operator's decision. */
  readonly onHeld?: () => void;
}

/** Asks the director to open a negotiation for the event, and asks again while another one is running. */
export async function submit<Event extends { kind: string }, Description extends object, Part>(
  { initiator, responder, clock, timing }: Runtime,
  stager: EventStager<Event, Description, Part>,
  id: string,
  event: Event | Replacement<Description>,
  { preview, previewed, onHeld }: SubmitOptions = {},
): Promise<EventResult | PreviewResult> {
  // A commit has the id of its preview. A plan that needs approval has no digest, as the market goes on while it waits.
  const [eventId = id, shown] = previewed?.split(".") ?? [];
  const request = {
    event: eventId,
    preview: preview || undefined,
    previewed: previewed === undefined ? undefined : { needsApproval: shown === undefined },
  };
  const options = { conversationId: `event-${id}`, timeoutMs: Infinity, quietRepeats: true };
  stager.stage(eventId, event, preview, shown);
  responder.hear(awaitsApproval, (notice) => notice.event === eventId && onHeld?.());
  for (;;) {
    const result = await initiator.ask(DIRECTOR, reportChange, request, options).catch((error: Error) => {
      if (error instanceof Retraction) initiator.tell(DIRECTOR, retractChange, { event: eventId }, options);
      return error instanceof Refusal ? undefined : ({ status: "failed", reason: error.message } as const);
    });
    if (result?.status === "previewed") {
      const part = result.needsApproval ? undefined : stager.previewed;
      stager.previewToken = part === undefined ? eventId : `${eventId}.${stager.shownDigestOf(part)}`;
    }
    if (result !== undefined) {
      const staged = stager.settle(result.status === "committed");
      return result.status === "previewed" ? result : resultOf(result, staged);
    }
    await pause(clock, timing.heartbeatMs);
  }
}

class Retraction extends Error {}

/** Stops asking for a submitted event, which then fails for this reason. */
export function retract({ initiator }: Runtime, id: string, reason: string): void {
  initiator.abandon(`event-${id}`, new Retraction(reason));
}

export function resultOf(
  result: { status: string; revision?: number; reason?: string; code?: string },
  staged: EventStatus,
): EventResult {
  if (result.status === "committed") return { status: "applied", revision: result.revision };
  if (staged.status === "invalid") return staged;
  if (staged.status !== "open") return { status: staged.status };
  if (result.code === "outdated") return OUTDATED;
  const reason = result.reason ?? `the negotiation was ${result.status}`;
  if (result.code === "declined") return { status: "infeasible", reason, code: result.code };
  return { status: result.status === "infeasible" ? "infeasible" : "failed", reason };
}
