import { addressOf, MEDIATOR } from "../../protocol/address.ts";
import { Refusal } from "../../protocol/exchange.ts";
import { type Agenda, negotiate, type Outcome, register, stop } from "../../protocol/negotiation.ts";
import type { Runtime } from "../runtime.ts";

const GATHERING_TIMEOUT_MS = 60_000;

/** The director keeps the directory of agents, and opens one negotiation at a time once its parties are there. */
export async function runDirector(runtime: Runtime): Promise<void> {
  const { initiator, responder, clock } = runtime;
  const directory = new Set<string>();
  let current: { conversationId: string; stopped: boolean; opened: boolean } | undefined;
  let wake = () => {};

  responder.answer(register, (registration, { sender }) => {
    const address = registration.role === "mediator" ? MEDIATOR : addressOf(registration.role, registration.id);
    if (address !== sender) throw new Refusal("an agent can register only itself");
    directory.add(address);
    wake();
    return {};
  });

  /** The parties still missing when all have come, the wait is stopped, or none has come for too long. */
  const gather = ({ projects, resources }: Agenda) =>
    new Promise<string[]>((resolve) => {
      const parties = [
        MEDIATOR,
        ...projects.map((id) => addressOf("project", id)),
        ...resources.map((id) => addressOf("resource", id)),
      ];
      let cancelTimeout = () => {};
      wake = () => {
        const missing = parties.filter((address) => !directory.has(address));
        const finish = () => {
          wake = () => {};
          resolve(missing);
        };
        cancelTimeout();
        if (missing.length === 0 || current?.stopped) finish();
        else cancelTimeout = clock.after(GATHERING_TIMEOUT_MS, finish);
      };
      wake();
    });

  responder.answer(negotiate, async (agenda, { conversationId }): Promise<Outcome> => {
    if (current !== undefined) throw new Refusal("a negotiation is under way");
    current = { conversationId, stopped: false, opened: false };
    try {
      const missing = await gather(agenda);
      if (current.stopped) return { status: "cancelled" };
      if (missing.length > 0) return { status: "failed", reason: `${missing.join(", ")} did not register` };
      current.opened = true;
      return await initiator.ask(MEDIATOR, negotiate, agenda, { conversationId, timeoutMs: Infinity });
    } finally {
      current = undefined;
    }
  });

  responder.hear(stop, (_, { conversationId }) => {
    if (current?.conversationId !== conversationId) return;
    current.stopped = true;
    if (current.opened) initiator.tell(MEDIATOR, stop, {}, { conversationId });
    wake();
  });

  await runtime.listen();
}
