import { SystemError } from "../../model/errors.ts";
import { addressOf, MEDIATOR, roleOf } from "../../protocol/address.ts";
import { pause } from "../../protocol/channel.ts";
import { leave, register, status } from "../../protocol/directory.ts";
import { type Agenda, negotiate, type Outcome, reportChange, stop } from "../../protocol/negotiation.ts";
import { NegotiationLock } from "../runtime/negotiation-lock.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { Directory } from "./directory.ts";

const REGISTRATION_TIMEOUT_MS = 60_000;
const EVENT_WAIT_MS = 30_000;
/** After a start, the director waits this many heartbeats, so that every running agent has registered again. */
const WARM_UP_HEARTBEATS = 2;

/**
 * The director keeps the directory of agents and the current slot. It opens one negotiation at a time, once its
 * participants have registered.
 */
export async function runDirector(runtime: Runtime): Promise<void> {
  const { initiator, responder, clock, timing } = runtime;
  const directory = new Directory(clock);
  const lock = new NegotiationLock();
  const warmUp = timing.heartbeatMs === Infinity ? undefined : pause(clock, WARM_UP_HEARTBEATS * timing.heartbeatMs);
  let wake = () => {};

  responder.answer(register, (registration, { sender }) => {
    const arrives = !directory.has(sender);
    directory.admit(sender, registration);
    if (arrives) {
      runtime.log.info({ address: sender }, "admitted an agent");
      wake();
    }
    return { revision: directory.revision };
  });
  responder.hear(leave, ({ instance }, { sender }) => directory.release(sender, instance));
  responder.answer(status, () => ({
    revision: directory.revision,
    now: directory.now,
    negotiation: lock.conversationId,
    agents: directory.list(),
  }));

  /** Resolves to the missing participants, when there are none, the negotiation is stopped, or the wait times out. */
  const waitForParticipants = ({ projects, resources, open }: Agenda, signal: AbortSignal) =>
    new Promise<string[]>((resolve) => {
      const participants = [
        MEDIATOR,
        ...projects.map((id) => addressOf("project", id)),
        ...resources.map((id) => addressOf("resource", id)),
      ];
      const missing = () => participants.filter((address) => !directory.has(address));
      const finish = () => {
        wake = () => {};
        resolve(missing());
      };
      let cancelTimeout = () => {};
      wake = () => {
        cancelTimeout();
        if (missing().length === 0 || signal.aborted) finish();
        else cancelTimeout = clock.after(open?.waitMs ?? REGISTRATION_TIMEOUT_MS, finish);
      };
      wake();
    });

  /** In a standing market, adds every present agent to the agenda, and lists the missing projects as `absent`. */
  const withPresentAgents = (agenda: Agenda): Agenda => {
    if (agenda.open === undefined) return agenda;
    const { released } = agenda.open;
    const idsOf = (role: "project" | "resource", named: readonly string[]) =>
      [...new Set([...named, ...directory.idsOf(role)])].filter((id) => !released.includes(addressOf(role, id)));
    const projects = idsOf("project", agenda.projects);
    const absent = projects.filter((id) => !directory.has(addressOf("project", id)));
    return { ...agenda, projects, resources: idsOf("resource", agenda.resources), absent };
  };

  /** The request is repeated until a mediator answers, so a restarted mediator resumes the negotiation. */
  const mediate = (agenda: Agenda, conversationId: string) => {
    let seenAt = clock.now();
    const stopWatching = runtime.everyHeartbeat(() => {
      if (directory.has(MEDIATOR) || !runtime.isConnected()) seenAt = clock.now();
      if (clock.now() - seenAt <= (agenda.open?.waitMs ?? Infinity)) return;
      const reason = "the mediator has gone; once it is back, entente status shows which revision stands";
      initiator.abandon(conversationId, new SystemError(reason));
    });
    return initiator.ask(MEDIATOR, negotiate, agenda, { conversationId, timeoutMs: Infinity }).finally(stopWatching);
  };

  const open = (agenda: Agenda, conversationId: string) =>
    lock.hold(conversationId, async (signal): Promise<Outcome> => {
      await warmUp;
      const missing = await waitForParticipants(agenda, signal);
      if (signal.aborted) return { status: "cancelled" };
      const needed = missing.filter((address) => agenda.open === undefined || roleOf(address) !== "project");
      if (needed.length > 0) return { status: "failed", reason: `${needed.join(", ")} did not register` };
      const outcome = await mediate(withPresentAgents(agenda), conversationId).catch((error: unknown): Outcome => {
        if (error instanceof SystemError) return { status: "failed", reason: error.message };
        throw error;
      });
      if (outcome.status === "committed") directory.note(outcome);
      return outcome;
    });

  responder.answer(negotiate, (agenda, { conversationId }) => open(agenda, conversationId));

  responder.answer(reportChange, async ({ event }, { sender }) => {
    const agenda = {
      projects: [],
      resources: [],
      open: { waitMs: EVENT_WAIT_MS, released: [] },
      cause: { address: sender, event },
    };
    const outcome = await open(agenda, `event-${event}-${sender}`.slice(0, 180));
    if (outcome.status === "committed") return { status: outcome.status, revision: outcome.revision };
    // The reasons may name other projects, so they go to the operator's log and not to the sender.
    runtime.log.warn({ sender, outcome }, "an event has led to no revision");
    return outcome.status === "infeasible"
      ? { status: outcome.status, reason: "no feasible schedule was found with it" }
      : { status: "failed" as const, reason: "the negotiation failed, and the director's log says why" };
  });

  responder.hear(stop, (_, { conversationId }) => {
    if (!lock.stop(conversationId)) return;
    initiator.tell(MEDIATOR, stop, {}, { conversationId });
    wake();
  });

  await runtime.listen();
}
