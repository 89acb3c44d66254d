import { expect, test, vi } from "vitest";
import { runDirector } from "../../agents/director/director.ts";
import { combinatorialBidder } from "../../agents/project/combinatorial.ts";
import { runProjectAgent } from "../../agents/project/project-agent.ts";
import { runResourceAgent } from "../../agents/resource/resource-agent.ts";
import { commit, prepareProject, prepareResource } from "../../protocol/commitment.ts";
import { Manager } from "../../protocol/contract-net.ts";
import type { Exchange } from "../../protocol/exchange.ts";
import { combinatorialCall } from "../../protocol/mechanisms/combinatorial.ts";
import { register } from "../../protocol/negotiation.ts";
import { testMarket } from "../support/agents.ts";
import { portfolioOf } from "../support/files.ts";

/** A real director, resource agent and project agent, with the test in the mediator's seat. */
async function parties() {
  const { resources, projects } = portfolioOf({
    resources: [{ id: "crane", capacity: 2, exceptions: [{ from: 4, to: 5, capacity: 1 }] }],
    projects: [{ id: "a", activities: [{ id: "lift", duration: 3, needs: { crane: 1 } }] }],
  });
  const { runtimeOf, listening } = testMarket();
  const [onLedger, onSchedule] = [vi.fn(), vi.fn()];
  await runDirector(runtimeOf("director"));
  await runResourceAgent(runtimeOf("resource-crane"), resources[0]!, onLedger);
  await runProjectAgent(runtimeOf("project-a"), projects[0]!, [combinatorialBidder], onSchedule);
  const { initiator } = await listening("mediator");
  const ask = <Content>(to: string, exchange: Exchange<Content, unknown>, content: Content) =>
    initiator.ask(to, exchange, content, { conversationId: "c" });
  return { ask, manager: new Manager(initiator, "c"), onLedger, onSchedule };
}

test("a resource agent refuses to overbook, even for the mediator", async () => {
  const { ask, onLedger } = await parties();
  const bookings = (slots: number) => ["a", "b"].map((project) => ({ project, profile: [slots, 1, 0] }));
  await expect(ask("resource-crane", prepareResource, { revision: 1, bookings: bookings(5) })).rejects.toThrow(
    "the bookings exceed the capacity in slot 4",
  );
  await expect(ask("resource-crane", commit, { revision: 1 })).rejects.toThrow("revision 1 was not prepared");

  await ask("resource-crane", prepareResource, { revision: 1, bookings: bookings(4) });
  expect(onLedger).not.toHaveBeenCalled();
  await ask("resource-crane", commit, { revision: 1 });
  await ask("resource-crane", commit, { revision: 1 });
  expect(onLedger.mock.calls).toEqual([[bookings(4)]]);
  await expect(ask("resource-crane", prepareResource, { revision: 1, bookings: [] })).rejects.toThrow(
    "committed already",
  );
});

test("a project agrees only to a grant that covers its awarded bid", async () => {
  const { ask, manager, onSchedule } = await parties();
  const crane = (...profile: number[]) => [{ resource: "crane", profile }];
  const terms = {
    revision: 1,
    accepted: true,
    free: crane(1),
    capacity: crane(2),
    notBefore: 0,
    granted: crane(3, 1, 0),
  } as const;
  await manager.call("project-a", combinatorialCall, { free: crane(1), notBefore: 0 });
  await expect(ask("project-a", prepareProject, terms)).rejects.toThrow("no bid was awarded");
  await manager.accept("project-a", 1);
  await expect(ask("project-a", prepareProject, { ...terms, granted: crane(2, 1, 0) })).rejects.toThrow(
    "does not cover",
  );
  await expect(ask("project-a", prepareProject, { ...terms, notBefore: 1 })).rejects.toThrow(
    "breaks a hard constraint",
  );
  await expect(ask("project-a", prepareProject, { revision: 1, accepted: false, reason: "" })).rejects.toThrow(
    "cannot be rejected",
  );

  await ask("project-a", prepareProject, terms);
  expect(onSchedule).not.toHaveBeenCalled();
  await ask("project-a", commit, { revision: 1 });
  expect(onSchedule.mock.calls).toMatchObject([[{ id: "a", finish: 3, activities: [{ id: "lift", start: 0 }] }]]);
});

test("an agent can register only itself", async () => {
  const { ask } = await parties();
  await expect(ask("director", register, { role: "project", id: "a" })).rejects.toThrow("only itself");
});
