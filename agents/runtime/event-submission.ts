import type { Replacement } from "../../model/event.ts";
import { DIRECTOR } from "../../protocol/address.ts";
import { pause } from "../../protocol/channel.ts";
import { Refusal } from "../../protocol/interaction.ts";
import { reportChange } from "../../protocol/negotiation.ts";
import type { EventStager, EventStatus } from "./event-stager.ts";
import type { Runtime } from "./runtime.ts";

/** What an owner is told of their event. */
export type EventResult =
  | { readonly status: "applied"; readonly revision?: number }
  | { readonly status: "repeated" }
  | { readonly status: "invalid" | "infeasible" | "failed"; readonly reason: string };

type News = { status: "committed"; revision: number } | { status: string; reason?: string };

/** Has the director open a negotiation for the event, as soon as no other is under way. */
export async function submit<Event extends { kind: string }, Description>(
  { initiator, clock, timing }: Runtime,
  stager: EventStager<Event, Description>,
  id: string,
  event: Event | Replacement<Description>,
): Promise<EventResult> {
  stager.stage(id, event);
  for (;;) {
    const news = await initiator
      .ask(DIRECTOR, reportChange, { event: id }, { conversationId: `event-${id}`, timeoutMs: Infinity })
      .catch((error: Error) => (error instanceof Refusal ? undefined : { status: "failed", reason: error.message }));
    if (news !== undefined) return resultOf(news, stager.settle(news.status === "committed"));
    await pause(clock, timing.heartbeatMs);
  }
}

export function resultOf(news: News, finding: EventStatus): EventResult {
  if ("revision" in news) return { status: "applied", revision: news.revision };
  if (finding.status === "invalid") return finding;
  if (finding.status !== "open") return { status: finding.status };
  const reason = news.reason ?? `the negotiation was ${news.status}`;
  return { status: news.status === "infeasible" ? "infeasible" : "failed", reason };
}
