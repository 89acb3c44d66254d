import type { Runtime } from "../agents/runtime.ts";
import { InfeasibleError, SystemError } from "../model/errors.ts";
import { DIRECTOR, MONITOR } from "../protocol/address.ts";
import { Manager } from "../protocol/contract-net.ts";
import { Refusal } from "../protocol/exchange.ts";
import { type Agenda, negotiate, type Outcome, progress, stop } from "../protocol/negotiation.ts";
import type { Auctioneer } from "./auctioneer.ts";
import { commitRevision } from "./commitment.ts";
import { surveyMarket } from "./market.ts";

/** The mediator runs the mechanism that the director names, and has the parties commit its result. */
export async function runMediator(runtime: Runtime, auctioneers: ReadonlyMap<string, Auctioneer>): Promise<void> {
  const { initiator, responder, clock } = runtime;
  let revision = 0;
  let current: { conversationId: string; controller: AbortController } | undefined;

  const conduct = async (agenda: Agenda, auctioneer: Auctioneer, conversationId: string, signal: AbortSignal) => {
    const openedAt = clock.now();
    const market = await surveyMarket(initiator, agenda, conversationId);
    const { allocation, rounds } = await auctioneer({
      ...{ market, clock, openedAt, signal, settings: agenda.settings },
      manager: new Manager(initiator, conversationId),
      report: (content) => initiator.tell(MONITOR, progress, content, { conversationId }),
    });
    await commitRevision(initiator, conversationId, market, allocation, ++revision);
    return rounds;
  };

  responder.answer(negotiate, async (agenda, { sender, conversationId }): Promise<Outcome> => {
    const auctioneer = auctioneers.get(agenda.settings.mechanism);
    if (sender !== DIRECTOR) throw new Refusal("only the director opens a negotiation");
    if (auctioneer === undefined) throw new Refusal("the mediator knows no such mechanism");
    if (current !== undefined) throw new Refusal("a negotiation is under way");
    const controller = new AbortController();
    current = { conversationId, controller };
    try {
      const rounds = await conduct(agenda, auctioneer, conversationId, controller.signal);
      return { status: "committed", revision, rounds };
    } catch (error) {
      if (error === controller.signal.reason) return { status: "cancelled" };
      if (error instanceof InfeasibleError) return { status: "infeasible", reason: error.message };
      if (error instanceof SystemError || error instanceof Refusal) return { status: "failed", reason: error.message };
      throw error;
    } finally {
      current = undefined;
    }
  });

  responder.hear(stop, (_, { conversationId }) => {
    if (current?.conversationId === conversationId) current.controller.abort();
  });

  await runtime.join({ role: "mediator" });
}
