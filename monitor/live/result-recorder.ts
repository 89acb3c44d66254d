import { DIRECTOR, MEDIATOR } from "../../protocol/address.ts";
import type { Message } from "../../protocol/message.ts";
import { type Agenda, approve, negotiate, type Outcome } from "../../protocol/messages/negotiation.ts";
import type { NegotiationResult, Purpose } from "./sections.ts";

const KEPT_REQUESTS = 100;

type Result = Omit<NegotiationResult, "time">;

/** Pairs requests with their answers. A conversation can have several: a held event is negotiated again once approved. */
export class ResultRecorder {
  /** By the request's sender and id. An answered one stays, without its content, as it may be repeated. */
  private readonly requests = new Map<string, Message | undefined>();
  private lastAnswered: string | undefined;
  private lastRevision: string | undefined;

  take(message: Message): Result | undefined {
    const { ontology, performative, sender, receiver, replyWith, inReplyTo } = message;
    if (ontology !== negotiate.ontology && ontology !== approve.ontology) return undefined;
    if (performative === "request") {
      const key = `${sender} ${replyWith}`;
      if (!this.requests.has(key)) this.requests.set(key, message);
      if (this.requests.size > KEPT_REQUESTS) this.requests.delete(this.requests.keys().next().value ?? "");
    }
    const key = `${receiver} ${inReplyTo}`;
    const request = this.requests.get(key);
    if (performative !== "inform" || request?.receiver !== sender || ![DIRECTOR, MEDIATOR].includes(sender))
      return undefined;
    this.requests.set(key, undefined);
    return ontology === approve.ontology ? declinedIn(request) : this.resultOf(request, message);
  }

  private resultOf(request: Message, { sender, conversationId, content }: Message): Result | undefined {
    const [agenda, outcome] = [
      negotiate.content.safeParse(request.content).data,
      negotiate.answer.safeParse(content).data,
    ];
    // The director passes the mediator's answer on. It has one of its own only if the mediator gave none.
    const isPassedOn = sender === DIRECTOR && conversationId === this.lastAnswered;
    if (agenda === undefined || outcome === undefined || isPassedOn) return undefined;
    this.lastAnswered = conversationId;
    if (outcome.status === "committed") {
      // A restarted director asks again, and is told the same revision.
      const revision = `${conversationId} ${outcome.revision}`;
      if (revision === this.lastRevision) return undefined;
      this.lastRevision = revision;
    }
    const status = agenda.preview ? "previewed" : outcome.status;
    return { status, ...purposeOf(agenda), ...detailsOf(outcome) };
  }
}

function declinedIn(request: Message): Result | undefined {
  const decision = approve.content.safeParse(request.content).data;
  return decision?.approved === false ? { status: "declined", purpose: "event", site: decision.address } : undefined;
}

export function purposeOf({ cause, settings, now, admit }: Partial<Agenda>): Purpose {
  if (cause !== undefined) return { purpose: "event", site: cause.address };
  if (settings === undefined && now !== undefined) return { purpose: "date" };
  if (settings !== undefined || admit === undefined) return { purpose: "plan" };
  return admit.length > 0 ? { purpose: "entry", site: admit[0] } : { purpose: "revocation" };
}

function detailsOf(outcome: Outcome): Partial<Result> {
  if (outcome.status === "failed" && (outcome.code === "own-fault" || outcome.code === "outdated"))
    return { reason: outcome.reason, isRefused: true };
  if ("reason" in outcome) return { reason: outcome.reason };
  if ("obstacle" in outcome) return { reason: `the mechanism cannot honour ${outcome.obstacle}` };
  if (outcome.status !== "committed") return {};
  const { revision, now, projects } = outcome;
  return { revision, now, projects };
}
