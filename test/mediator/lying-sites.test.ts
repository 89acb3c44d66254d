// No single site's word outweighs the record or the other sites, and the operator's priority outweighs a site's own.
import { expect, test } from "vitest";
import { status } from "../../protocol/messages/directory.ts";
import { recover } from "../../protocol/messages/recovery.ts";
import { LIES, type Lie } from "../simulation/liar.ts";
import { SETTINGS } from "../simulation/market.ts";
import { craneMarket, lift } from "../support/crane-market.ts";

const project = (id: string, more = {}, task = {}) => ({ id, activities: [lift("one", 4, task)], ...more });

/** In revision 2 and slot 1, a runs until slot 4, and then b until 8 and c until 12. */
async function withLiar(address: string, lie: Lie) {
  const all = craneMarket([project("a", { weight: 9 }), project("b", { weight: 3 }), project("c")]);
  const { market } = all;
  await market.negotiate();
  await market.open({ now: 1 });
  market.referee.judgeInstead = () => {};
  market.lies.set(address, lie);
  const loseRecord = async () => {
    market.recordCopy = undefined;
    market.restoreRecord(undefined);
    await all.restart("mediator");
  };
  const sites = { projects: ["a", "b", "c"], resources: ["crane"], released: [] };
  return { ...all, loseRecord, rebuild: () => market.ask(recover, { ...sites, waitMs: 8000, settings: SETTINGS }) };
}

test.each(["project-c", "resource-crane"])("%s claims revision 7777 and slot 5000, and is named", async (liar) => {
  const { market, rebuild, loseRecord, finishesOf } = await withLiar(liar, LIES["a later revision"]);
  const disagreements = [`${liar} disagrees with the record and the other sites: it claims revision 7777 in slot 5000`];
  expect(await rebuild()).toMatchObject({ found: 2, revision: 2, now: 1, stale: [], disagreements });
  expect((await market.ask(status, {})).now).toBe(1);
  await loseRecord();
  expect(await rebuild()).toMatchObject({ found: 0, revision: 2, now: 1, disagreements });
  expect(finishesOf()).toEqual([4, 8, 12]);
});

test("one site that calls the record old stops nobody, even after the mediator's restart", async () => {
  const { market, restart, wait } = await withLiar("project-c", LIES["a later revision"]);
  await restart("mediator");
  const text = "project-c refused to take part: revision 7777 is committed already";
  expect(await market.open({ now: 2 })).toMatchObject({ status: "committed", notes: [text] });
  await wait(3000);
  expect((await market.ask(status, {})).agents).toContainEqual(expect.objectContaining({ fault: text }));
});

test("without a record, a resource cannot rewrite what a project holds", async () => {
  const lie: Lie = ({ ontology }, { committed }) =>
    ontology === "holdings" && { content: { committed: { ...committed, ledger: [] } } };
  const { rebuild, loseRecord, market } = await withLiar("resource-crane", lie);
  const { projects } = market.recordCopy!;
  await rebuild();
  expect(new Set(market.recordCopy!.projects)).toEqual(new Set(projects));
  await loseRecord();
  await expect(rebuild()).rejects.toThrow('project-a and resource-crane disagree about what "a" has booked');
});

test.each([
  ["project-c", "running work", 'it claims a part of "crane" that it does not hold'],
  ["project-c", "pinned work", 'it claims a part of "crane" that it does not hold'],
  ["resource-crane", "its capacity", "it quotes another capacity, and has reported no change"],
] as const)("%s lies about %s, and is left out of a new plan", async (liar, name, what) => {
  const { market, finishesOf, wait } = await withLiar(liar, LIES[name]);
  await market.negotiate();
  await wait(3000);
  const fault = `${liar} disagrees with the record: ${what}`;
  expect((await market.ask(status, {})).agents).toContainEqual(expect.objectContaining({ fault }));
  expect(finishesOf()).toEqual([4, 8, 12]);
});

test.each(["its costs", "a missed deadline"] as const)(
  "a lie about %s moves nobody when the clock moves, or on an event that needs no room",
  async (name) => {
    const { market, finishesOf } = await withLiar("project-c", LIES[name]);
    expect(await market.open({ now: 2 })).toMatchObject({ status: "committed", now: 2 });
    market.post("project-a", { kind: "start", activity: "one", slot: 0 });
    await market.world.runUntil(() => false, 120_000);
    expect(finishesOf()).toEqual([4, 8, 12]);
  },
);

test("a site that delays itself does not hold the clock up for approval", async () => {
  const lie: Lie = ({ ontology }, content) =>
    ontology === "introduce"
      ? { content: { ...content, placed: false } }
      : "overrun" in content && { content: { ...content, finish: 90 } };
  const { market, finishesOf } = await withLiar("project-c", lie);
  expect(await market.open({ now: 2, policy: { approveOverSlots: 1 } })).toMatchObject({ status: "committed" });
  expect(finishesOf()).toEqual([4, 8, 12]);
});

const WEIGHTS = [{ id: "b", weight: 1 }];

test.each([
  ["its weight", { weight: 1000, delayCost: "quadratic" }, {}, 1, [4, 8]],
  ["its value", { value: 0.5 }, {}, 1, [4, 8]],
  ["a low weight under a high priority", { weight: 0.1 }, {}, 5, [8, 4]],
  ["its due date", { due: 20 }, {}, 5, [4, 8]],
  ["its deadline", { deadline: 4 }, {}, 1, [8, 4]],
  ["a task's due date", { due: 20 }, { due: 4 }, 5, [8, 4]],
])(
  "a joined site with %s counts by the operator's priority and its own dates",
  async (_, own, task, weight, finishes) => {
    const { market, finishesOf } = craneMarket([project("a", { weight: 2 }), project("b", own, task)]);
    await market.open({ settings: SETTINGS, weights: [{ id: "b", weight }] });
    expect(finishesOf()).toEqual(finishes);
  },
);

test("a joined site cannot raise its priority by an event or by its bids, but can move its due date", async () => {
  const { market, finishesOf } = craneMarket([project("a", { weight: 2 }), project("b")]);
  await market.open({ settings: SETTINGS, weights: WEIGHTS });
  expect(await market.report("project-b", { kind: "terms", weight: 99 })).toMatchObject({ status: "invalid" });
  expect(await market.report("project-b", { kind: "terms", due: 3 })).toMatchObject({ status: "applied" });
  market.lies.set("project-b", LIES["its costs"]);
  expect(await market.negotiate()).toMatchObject({ projects: [{ delayCost: 0 }, { delayCost: 5 }] });
  expect(finishesOf()).toEqual([4, 8]);
});
