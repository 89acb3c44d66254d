import { pack, Unpackr } from "msgpackr";
import { expect, onTestFinished, test, vi } from "vitest";
import * as z from "zod";
import { decode, encode } from "../../protocol/codec.ts";
import type { Message } from "../../protocol/message.ts";
import { bidNumber, Contractor, callForProposal, Manager } from "../../protocol/roles/contract-net.ts";
import { Refusal, request } from "../../protocol/roles/interaction.ts";
import { profileSchema } from "../../protocol/values.ts";
import { testMarket } from "../support/agents.ts";

const double = request("double", { from: ["mediator"], content: z.number(), answer: z.number() });
const talk = { conversationId: "c" };
const message: Message = {
  version: 1,
  performative: "request",
  sender: "mediator",
  receiver: "project-a",
  conversationId: "c",
  protocol: "fipa-request",
  ontology: "double",
  replyWith: "1",
  content: 2,
};
const route = { from: "mediator", to: "project-a", tentative: false };

async function pair(handler: (number: number) => number) {
  const market = testMarket();
  const project = await market.listening("project-a");
  project.responder.answer(double, handler);
  return { ...market, project, mediator: await market.listening("mediator") };
}

test("a message is plain MessagePack, without its undefined fields", () => {
  const bytes = encode({ ...message, inReplyTo: undefined });
  expect(new Unpackr({ useRecords: false }).unpack(bytes)).toStrictEqual(message);
  expect(decode(route, bytes)).toEqual({ message });
});

test.each([
  ["a sender other than the subject's", pack({ ...message, sender: "director" }), "differs from its subject"],
  ["another version", pack({ ...message, version: 2 }), "version"],
  ["an unknown field", pack({ ...message, extra: 1 }), "extra"],
  ["cut bytes", encode(message).subarray(0, 20), "not MessagePack"],
  ["too many bytes", new Uint8Array(2 ** 20 + 1), "too large"],
])("a message with %s is dropped", (_, payload, fault) => {
  expect(decode(route, payload)).toEqual({ fault: expect.stringContaining(fault) });
});

test.each([[[]], [[1, 2]], [[-1]], [[0.5]], [["1"]], [[2_000_000, 1, 0]]])("%j is no profile", (value) => {
  expect(profileSchema.safeParse(value).success).toBe(false);
});

test("answers are matched to their requests", async () => {
  const { mediator } = await pair((number) => 2 * number);
  expect(
    await Promise.all([1, 2, 3].map((number) => mediator.initiator.ask("project-a", double, number, talk))),
  ).toEqual([2, 4, 6]);
});

test("an unanswered request times out, and the error names the agent", async () => {
  const { mediator } = await pair((number) => number);
  await expect(mediator.initiator.ask("project-b", double, 1, { ...talk, timeoutMs: 10 })).rejects.toThrow(
    "project-b did not answer double",
  );
});

test("a request after closing starts no timer, which would delay the end of the process", async () => {
  const { mediator } = await pair((number) => number);
  const after = vi.spyOn(mediator.clock, "after");
  onTestFinished(() => after.mockRestore());
  await mediator.initiator.ask("project-a", double, 1, { ...talk, timeoutMs: 4321 });
  await mediator.close();
  void mediator.initiator.ask("project-a", double, 1, { ...talk, timeoutMs: 4321 });
  expect(after.mock.calls.filter(([delayMs]) => delayMs === 4321)).toHaveLength(1);
});

test("an answer from another agent than the one asked is ignored", async () => {
  const { mediator, project } = await pair((number) => number);
  const question = mediator.initiator.ask("project-b", double, 1, { ...talk, timeoutMs: 50 });
  project.send(
    { ...message, performative: "inform", sender: "project-a", receiver: "mediator", inReplyTo: "1.1" },
    false,
  );
  await expect(question).rejects.toThrow("did not answer");
});

test("bad content, an unknown ontology and a sender of the wrong role are rejected", async () => {
  const { mediator, listening } = await pair((number) => number);
  await expect(mediator.initiator.ask("project-a", double, "x" as never, talk)).rejects.toThrow("not-understood");
  await expect(mediator.initiator.ask("project-a", { ...double, ontology: "halve" }, 1, talk)).rejects.toThrow(
    "not-understood",
  );
  const resource = await listening("resource-crane");
  await expect(resource.initiator.ask("project-a", double, 1, talk)).rejects.toThrow("only a mediator may send this");
});

test("a refusal's code reaches the mediator and no site, and may be left out", async () => {
  const { mediator, project } = await pair((number) => {
    throw new Refusal("not now", number > 0 ? "record-behind" : undefined);
  });
  const refusalOf = (number: number) =>
    mediator.initiator.ask("project-a", double, number, talk).catch((error: unknown) => error);
  expect(await refusalOf(1)).toMatchObject({ message: "not now", code: "record-behind" });
  expect(await refusalOf(0)).toMatchObject({ message: "not now", code: undefined });

  const question = { ...double, from: ["project"] as const };
  mediator.responder.answer(question, () => {
    throw new Refusal("not now", "busy");
  });
  await expect(project.initiator.ask("mediator", question, 1, talk)).rejects.toMatchObject({ code: undefined });
});

test("the text of an internal error stays in the agent's own log", async () => {
  const { mediator, logged } = await pair(() => {
    throw new Error("SECRET activity");
  });
  const error = await mediator.initiator.ask("project-a", double, 1, talk).catch((reason: Error) => reason.message);
  expect(error).toBe("project-a answered double with failure: an internal error; the agent's own log has it");
  expect(logged).toEqual([expect.stringContaining("failed to handle a message")]);
});

test("contract net: a bid can be refused, awarded, or rejected and then forgotten", async () => {
  const { mediator, project } = await pair((number) => number);
  const call = callForProposal("job", z.object({ bid: bidNumber, size: z.number() }), z.object({ price: z.number() }));
  const contractor = new Contractor<string>(project.responder);
  contractor.onCall(call, ({ size }) => {
    if (size > 5) throw new Refusal("too large");
    return { proposal: { price: 10 * size }, offer: `plan for ${size}` };
  });
  await expect(new Manager(mediator.initiator, "c").call("project-a", call, { size: 1 })).rejects.toThrow("is late");
  contractor.open("c", 2);
  expect(() => contractor.open("older", 1)).toThrow("attempt 1 is over");
  const manager = new Manager(mediator.initiator, "c");

  expect(await manager.call("project-a", call, { size: 1 })).toEqual({ bid: 1, price: 10 });
  expect(await manager.call("project-a", call, { size: 2 })).toEqual({ bid: 2, price: 20 });
  expect(await manager.call("project-a", call, { size: 9 })).toEqual(new Refusal("too large"));
  manager.rejectAll("project-a", [2]);
  await expect(manager.accept("project-a", 1)).rejects.toThrow("failure: bid 1 is not open");
  await manager.accept("project-a", 2);
  expect(contractor.awarded("c")).toBe("plan for 2");
  expect(() => contractor.awarded("another conversation")).toThrow("not open");
});
