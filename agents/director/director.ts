import { SystemError } from "../../base/errors.ts";
import { addressOf, addressOfIdentity, MEDIATOR } from "../../protocol/address.ts";
import { leave, register, status } from "../../protocol/messages/directory.ts";
import { type Agenda, negotiate, type Outcome, ROUTINE_PREFIX, stop } from "../../protocol/messages/negotiation.ts";
import { setPolicy } from "../../protocol/messages/policy.ts";
import { recover } from "../../protocol/messages/recovery.ts";
import { accounts } from "../../protocol/messages/settlement.ts";
import { standingPlan } from "../../protocol/messages/standing-plan.ts";
import { describeOtherRelease, isOtherRelease } from "../../protocol/release.ts";
import { pause } from "../../protocol/roles/channel.ts";
import { type Interaction, Refusal } from "../../protocol/roles/interaction.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { Arrivals, addressesOf } from "./arrivals.ts";
import { Directory } from "./directory.ts";
import { RequestQueue } from "./request-queue.ts";
import { answerSiteEvents } from "./site-events.ts";

/** After a start, the director waits this many heartbeats, so that every running agent has registered again. */
const WARM_UP_HEARTBEATS = 2;

/**
 * The director keeps the directory of agents and the current slot. It opens one negotiation at a time, once its
 * participants have registered.
 */
export async function runDirector(runtime: Runtime): Promise<void> {
  const { initiator, responder, clock, timing } = runtime;
  const directory = new Directory(clock);
  const arrivals = new Arrivals(directory, clock);
  const queue = new RequestQueue();
  const warmUp = timing.heartbeatMs === Infinity ? undefined : pause(clock, WARM_UP_HEARTBEATS * timing.heartbeatMs);

  /** The present sites, named or not, less those that are released. */
  const presentIds = (role: "project" | "resource", released: readonly string[]) =>
    directory.idsOf(role).filter((id) => !released.includes(addressOf(role, id)));

  /** In a standing market, lists the present sites, and the missing projects as `absent`. The mediator admits them or not. */
  const withPresentAgents = (agenda: Agenda): Agenda => {
    if (agenda.open === undefined) return agenda;
    const { released } = agenda.open;
    const named = agenda.projects.filter((id) => !released.includes(addressOf("project", id)));
    const projects = [...new Set([...named, ...presentIds("project", released)])];
    const absent = projects.filter((id) => !directory.has(addressOf("project", id)));
    const present = presentIds("resource", released);
    const resources = [...new Set([...agenda.resources.filter((id) => present.includes(id)), ...present])];
    return { ...agenda, projects, resources, absent };
  };

  /** The request is repeated until a mediator answers, so a restarted mediator resumes it. */
  const askMediator = <Content, Answer>(
    interaction: Interaction<Content, Answer>,
    content: Content,
    conversationId: string,
    waitMs = Infinity,
  ) => {
    let seenAt = clock.now();
    const stopWatching = runtime.everyHeartbeat(() => {
      if (directory.has(MEDIATOR) || !runtime.isConnected()) seenAt = clock.now();
      else if (clock.now() - seenAt > waitMs) {
        const reason = "the mediator has gone; once it is back, entente status shows which revision stands";
        initiator.abandon(conversationId, new SystemError(reason));
      }
    });
    return initiator.ask(MEDIATOR, interaction, content, { conversationId, timeoutMs: Infinity }).finally(stopWatching);
  };

  /**
   * A site's event names no other site. It waits for its own and for the resources of the record, as their users cannot
   * move without them. After a restart of the director, it waits for the projects with work left too.
   */
  const withSitesOfRecord = async (agenda: Agenda, conversationId: string, signal: AbortSignal): Promise<Agenda> => {
    const { cause, open } = agenda;
    if (cause === undefined || open === undefined) return agenda;
    const missing = await arrivals.waitFor([cause.address], signal, open.waitMs);
    if (missing.includes(MEDIATOR)) throw new SystemError("mediator did not register");
    const { now, projects, resources } = await askMediator(standingPlan, {}, conversationId, open.waitMs);
    const unheard = projects.filter(
      ({ id, finish }) => (finish ?? 0) > now && !directory.knows(addressOf("project", id)),
    );
    return { ...agenda, projects: unheard.map(({ id }) => id), resources: resources.map(({ id }) => id) };
  };

  const conduct = (agenda: Agenda, conversationId: string, signal: AbortSignal) =>
    tryToConduct(agenda, conversationId, signal).catch((error: unknown): Outcome => {
      if (error instanceof SystemError) return { status: "failed", reason: error.message };
      throw error;
    });

  const tryToConduct = async (request: Agenda, conversationId: string, signal: AbortSignal): Promise<Outcome> => {
    await warmUp;
    const agenda = await withSitesOfRecord(request, conversationId, signal);
    const { open } = agenda;
    const missing = await arrivals.waitFor(arrivals.expected(agenda), signal, open?.waitMs);
    if (signal.aborted) return { status: "cancelled" };
    // A standing market goes on without any site, but its first plan needs every resource.
    const mayBeMissing = open ? addressesOf({ ...agenda, resources: directory.revision ? agenda.resources : [] }) : [];
    const needed = missing.filter((address) => !mayBeMissing.includes(address));
    if (needed.length > 0) return { status: "failed", reason: `${needed.join(", ")} did not register` };
    const outcome = await askMediator(negotiate, withPresentAgents(agenda), conversationId, open?.waitMs);
    if (outcome.status === "committed") {
      directory.note(outcome);
      arrivals.noteRevision(outcome, open?.released);
    }
    return outcome;
  };

  const heldEvents = answerSiteEvents(runtime, directory, queue, conduct);

  responder.answer(register, (registration, message) => {
    const { sender: address } = message;
    const [wasRunning, wasAdmitted] = [directory.isRunning(address), directory.has(address)];
    const refusal = directory.register(message, registration);
    if (refusal !== undefined) {
      if (!wasRunning) {
        runtime.log.warn({}, refusal);
        arrivals.noteArrival(address);
      }
      throw new Refusal(refusal);
    }
    if (!wasAdmitted) {
      runtime.log.info({ address }, "admitted an agent");
      arrivals.noteArrival(address);
    }
    return { revision: directory.revision };
  });
  responder.hear(leave, ({ instance }, { sender }) => directory.release(sender, instance));
  responder.answer(status, ({ release }) => {
    requireOwnRelease(release);
    const { revision, now } = directory;
    // To an outside operator the field `refused` would be a fault.
    const agents = directory.list().map((agent) => (release ? agent : { ...agent, refused: undefined }));
    return { revision, now, negotiation: queue.conversationId, held: heldEvents(), agents };
  });

  responder.answer(negotiate, async ({ release, ...agenda }, { conversationId }) => {
    requireOwnRelease(release);
    const outcome = await queue[conversationId.startsWith(ROUTINE_PREFIX) ? "forEvent" : "forOperator"](
      conversationId,
      (signal) => conduct(agenda, conversationId, signal),
    );
    return withNotes(outcome, directory.refusals());
  });

  responder.hear(stop, (_, { conversationId }) => {
    if (queue.stop(conversationId)) initiator.tell(MEDIATOR, stop, {}, { conversationId });
  });

  responder.answer(setPolicy, (request, { conversationId }) =>
    queue.forOperator(conversationId, () => askMediator(setPolicy, request, conversationId, timing.timeoutMs)),
  );

  responder.answer(standingPlan, (_, { conversationId }) =>
    askMediator(standingPlan, {}, conversationId, timing.timeoutMs),
  );

  responder.answer(accounts, (_, { conversationId }) => askMediator(accounts, {}, conversationId, timing.timeoutMs));

  responder.answer(recover, (request, { conversationId }) =>
    queue.forOperator(conversationId, async (signal) => {
      const { released, waitMs } = request;
      await warmUp;
      const missing = await arrivals.waitFor(addressesOf(request), signal, waitMs);
      if (missing.includes(MEDIATOR))
        throw new Refusal(["mediator did not register", ...directory.refusals()].join("; "));
      const present = directory
        .list()
        .flatMap(({ identity, present, revision = 0 }) =>
          present ? { address: addressOfIdentity(identity), revision } : [],
        );
      const projects = [...new Set([...request.projects, ...presentIds("project", released)])];
      const resources = [...new Set([...request.resources, ...presentIds("resource", released)])];
      const report = await askMediator(recover, { ...request, projects, resources, present }, conversationId, waitMs);
      [directory.revision, directory.now] = [report.revision, report.now];
      return report;
    }),
  );

  await runtime.listen();
}

function requireOwnRelease(release: string | undefined): void {
  if (isOtherRelease(release)) throw new Refusal(describeOtherRelease(["this command"], release));
}

function withNotes(outcome: Outcome, notes: readonly string[]): Outcome {
  if (notes.length === 0) return outcome;
  if (outcome.status === "committed") return { ...outcome, notes: [...(outcome.notes ?? []), ...notes] };
  return "reason" in outcome ? { ...outcome, reason: [outcome.reason, ...notes].join("; ") } : outcome;
}
