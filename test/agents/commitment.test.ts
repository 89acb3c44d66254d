import { expect, test, vi } from "vitest";
import { runDirector } from "../../agents/director/director.ts";
import { runProjectAgent } from "../../agents/project/project-agent.ts";
import { type ResourceState, runResourceAgent } from "../../agents/resource/resource-agent.ts";
import { volatileStorage } from "../../agents/runtime/commit-participant.ts";
import { combinatorialCall } from "../../protocol/mechanisms/combinatorial.ts";
import { commit, prepareProject, prepareResource } from "../../protocol/messages/commitment.ts";
import { register } from "../../protocol/messages/directory.ts";
import { introduce, quote } from "../../protocol/messages/opening.ts";
import { Manager } from "../../protocol/roles/contract-net.ts";
import type { Interaction } from "../../protocol/roles/interaction.ts";
import { MECHANISMS } from "../../run/mechanisms.ts";
import { testMarket } from "../support/agents.ts";
import { portfolioOf } from "../support/files.ts";

const base = { revision: 0, agreedIn: 0, open: 1 };
const decided = { revision: 1, agreedIn: 1, open: 2 };
const bookings = (slots: number) => ["a", "b"].map((project) => ({ project, profile: [slots, 1, 0] }));

/** A real director, resource agent and project agent. The test acts as the mediator. */
async function parties() {
  const { resources, projects } = portfolioOf({
    resources: [{ id: "crane", capacity: 2, exceptions: [{ from: 4, to: 5, capacity: 1 }] }],
    projects: [{ id: "a", activities: [{ id: "lift", duration: 3, needs: { crane: 1 } }] }],
  });
  const { runtimeOf, listening } = testMarket();
  const [onLedger, onSchedule, save] = [vi.fn(), vi.fn(), vi.fn()];
  await runDirector(runtimeOf("director"));
  await runResourceAgent(runtimeOf("resource-crane"), { resource: resources[0]! }, [], {
    ...volatileStorage<ResourceState>(({ ledger }) => onLedger(ledger)),
    save,
  });
  await runProjectAgent(
    runtimeOf("project-a"),
    { project: projects[0]! },
    MECHANISMS,
    volatileStorage(({ schedule }) => onSchedule(schedule)),
  );
  const { initiator } = await listening("mediator");
  const ask = <Content>(to: string, exchange: Interaction<Content, unknown>, content: Content) =>
    initiator.ask(to, exchange, content, { conversationId: "c" });
  await ask("resource-crane", quote, { base, now: 0 });
  return { ask, manager: new Manager(initiator, "c"), onLedger, onSchedule, save };
}

test("a resource agent refuses to overbook, even for the mediator", async () => {
  const { ask, onLedger } = await parties();
  await expect(ask("resource-crane", prepareResource, { base, bookings: bookings(5) })).rejects.toThrow(
    "the bookings exceed the capacity in slot 4",
  );
  await expect(ask("resource-crane", commit, decided)).rejects.toThrow("not what this agent has prepared");

  await ask("resource-crane", prepareResource, { base, bookings: bookings(4) });
  expect(onLedger).not.toHaveBeenCalled();
  await ask("resource-crane", commit, decided);
  await ask("resource-crane", commit, decided);
  expect(onLedger.mock.calls).toEqual([[bookings(4)]]);
  await expect(ask("resource-crane", prepareResource, { base, bookings: [] })).rejects.toThrow("committed already");
});

test("the next prepare delivers a missed commit, and an old prepare cannot replace a newer one", async () => {
  const { ask, onLedger } = await parties();
  await ask("resource-crane", prepareResource, { base, bookings: bookings(1) });
  await ask("resource-crane", prepareResource, { base: { ...decided, open: 4 }, bookings: bookings(2) });
  await expect(ask("resource-crane", prepareResource, { base: { ...decided, open: 3 }, bookings: [] })).rejects.toThrow(
    "attempt 3 is over",
  );
  await ask("resource-crane", commit, { revision: 2, agreedIn: 4, open: 5 });
  expect(onLedger.mock.calls).toEqual([[bookings(1)], [bookings(2)]]);
});

test("a participant that cannot store its part does not agree", async () => {
  const { ask, save } = await parties();
  save.mockImplementationOnce(() => {
    throw new Error("the disk is full");
  });
  await expect(ask("resource-crane", prepareResource, { base, bookings: [] })).rejects.toThrow("failure");
  await expect(ask("resource-crane", commit, decided)).rejects.toThrow("not what this agent has prepared");
});

test("a project agrees only to a grant that covers its awarded bid", async () => {
  const { ask, manager, onSchedule } = await parties();
  const crane = (...profile: number[]) => [{ resource: "crane", profile }];
  const terms = {
    base,
    accepted: true,
    free: crane(1),
    capacity: crane(2),
    notBefore: 0,
    granted: crane(3, 1, 0),
  } as const;
  await ask("project-a", introduce, { base, now: 0, mechanism: "combinatorial", resources: [] });
  await manager.call("project-a", combinatorialCall, { free: crane(1), notBefore: 0 });
  await expect(ask("project-a", prepareProject, terms)).rejects.toThrow("no bid was awarded");
  await manager.accept("project-a", 1);
  await expect(ask("project-a", prepareProject, { ...terms, granted: crane(2, 1, 0) })).rejects.toThrow(
    "does not cover",
  );
  await expect(ask("project-a", prepareProject, { ...terms, notBefore: 1 })).rejects.toThrow(
    "breaks a hard constraint",
  );
  await expect(ask("project-a", prepareProject, { base, accepted: false, reason: "" })).rejects.toThrow(
    "cannot be rejected",
  );

  await ask("project-a", prepareProject, terms);
  expect(onSchedule).not.toHaveBeenCalled();
  await ask("project-a", commit, decided);
  expect(onSchedule.mock.calls).toMatchObject([[{ id: "a", finish: 3, activities: [{ id: "lift", start: 0 }] }]]);
});

test("an agent can register only itself", async () => {
  const { ask } = await parties();
  const registration = { identity: { role: "project", id: "a" }, instance: "x", condition: {} } as const;
  await expect(ask("director", register, registration)).rejects.toThrow("only itself");
});
