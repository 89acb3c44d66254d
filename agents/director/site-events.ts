// The director's side of the events that sites report, and of their approval by the operator.
import type * as z from "zod";
import { addressOf } from "../../protocol/address.ts";
import type { Status } from "../../protocol/messages/directory.ts";
import {
  type Agenda,
  approve,
  type Outcome,
  type Proposal,
  reportChange,
  retractChange,
  shownOf,
} from "../../protocol/messages/negotiation.ts";
import { awaitsApproval } from "../../protocol/messages/policy.ts";
import { Refusal } from "../../protocol/roles/interaction.ts";
import type { Runtime } from "../runtime/runtime.ts";
import type { Directory } from "./directory.ts";
import type { RequestQueue } from "./request-queue.ts";

const EVENT_WAIT_MS = 30_000;

type Answer = z.infer<typeof reportChange.answer>;
type Negotiate = (agenda: Agenda, conversationId: string, signal: AbortSignal) => Promise<Outcome>;

interface HeldEvent {
  readonly event: string;
  proposal: Proposal;
  readonly answer: Promise<Answer>;
  readonly resolve: (answer: Answer) => void;
}

/**
 * Returns a function that lists the held events. They are not stored: a site repeats its request until it is answered,
 * so a restarted director holds the event again.
 */
export function answerSiteEvents(
  runtime: Runtime,
  directory: Directory,
  queue: RequestQueue,
  negotiate: Negotiate,
): () => Status["held"] {
  const { responder, initiator, log } = runtime;
  const held = new Map<string, HeldEvent>();
  /** The last declined event of each site, which may have been down at the time. */
  const declined = new Map<string, string>();
  const conversationOf = (address: string, event: string, preview = false) =>
    `${preview ? "preview" : "event"}-${event}-${address}`.slice(0, 180);
  const agendaOf = (address: string, event: string): Agenda => ({
    projects: [],
    resources: [],
    open: { waitMs: EVENT_WAIT_MS, released: [] },
    cause: { address, event },
  });

  const answerOf = (address: string, outcome: Outcome): Answer => {
    if (outcome.status === "committed") return { status: outcome.status, revision: outcome.revision };
    if (outcome.status === "previewed") {
      const others = outcome.projects.filter(({ id }) => addressOf("project", id) !== address);
      return {
        status: outcome.status,
        othersDelayed: others.some(({ finish, before }) => before !== null && (finish ?? Infinity) > before),
        needsApproval: outcome.projects.some(({ needsApproval }) => needsApproval),
      };
    }
    log.warn({ sender: address, outcome }, "an event has led to no revision");
    if (outcome.status === "infeasible")
      return { status: outcome.status, reason: "no feasible schedule was found with it" };
    if (outcome.status === "unsuited" && addressOf("project", outcome.project) === address)
      return { status: "infeasible", reason: `the market's mechanism cannot honour ${outcome.obstacle}` };
    if (outcome.status === "failed" && outcome.code === "outdated")
      return { status: "failed", reason: outcome.reason, code: outcome.code };
    if (outcome.status === "failed" && outcome.code === "own-fault")
      return { status: "failed", reason: outcome.reason };
    // Any other reason may name other projects, so it stays in the operator's log.
    const reason =
      outcome.status === "failed" && outcome.code === "record-behind"
        ? "the mediator's record is lost or old; the operator must run entente recover"
        : "the negotiation failed, and the director's log says why";
    return { status: "failed", reason };
  };

  const release = (address: string, answer: Answer) => {
    held.get(address)?.resolve(answer);
    held.delete(address);
  };

  const declineFor = (address: string): Answer => ({
    status: "infeasible",
    reason: "the operator has declined the delay that it causes",
    code: directory.isOutsideAgent(address) ? undefined : "declined",
  });

  responder.hear(retractChange, ({ event }, { sender }) => {
    if (held.get(sender)?.event === event) release(sender, { status: "failed", reason: "it was taken back" });
  });

  responder.answer(reportChange, async ({ event, preview, previewed }, { sender }) => {
    const conversationId = conversationOf(sender, event, preview);
    directory.hearFrom(sender);
    if (declined.get(sender) === event) return declineFor(sender);
    let waiting = held.get(sender);
    if (waiting?.event !== event) {
      const outcome = await queue.forEvent(conversationId, (signal) =>
        negotiate({ ...agendaOf(sender, event), preview, previewed }, conversationId, signal),
      );
      if (held.get(sender)?.event !== event) release(sender, { status: "failed", reason: "a later event replaced it" });
      if (outcome.status !== "held") return answerOf(sender, outcome);
      let resolve = (_: Answer) => {};
      const answer = new Promise<Answer>((each) => {
        resolve = each;
      });
      waiting = held.get(sender) ?? { event, proposal: outcome, answer, resolve };
      held.set(sender, waiting);
      log.warn({ sender }, "an event waits for the operator's approval");
    }
    initiator.tell(sender, awaitsApproval, { event }, { conversationId });
    return waiting.answer;
  });

  responder.answer(approve, async ({ address, approved, shown }, { conversationId }): Promise<Outcome> => {
    const waiting = held.get(address);
    if (waiting === undefined) throw new Refusal(`no event of ${address} waits for approval`);
    if (!approved) {
      declined.set(address, waiting.event);
      release(address, declineFor(address));
      return { status: "cancelled" };
    }
    const agenda = { ...agendaOf(address, waiting.event), approved: shown ?? shownOf(waiting.proposal) };
    const outcome = await queue.forOperator(conversationId, (signal) =>
      negotiate(agenda, conversationOf(address, waiting.event), signal),
    );
    // The market may have changed since, and the event then needs a new approval.
    if (outcome.status === "held") waiting.proposal = outcome;
    else if (held.get(address) === waiting) release(address, answerOf(address, outcome));
    return outcome;
  });

  return () => {
    const events = [...held].map(([address, { proposal }]) => ({
      address,
      now: proposal.now,
      projects: proposal.projects,
    }));
    return events.length === 0 ? undefined : events;
  };
}
