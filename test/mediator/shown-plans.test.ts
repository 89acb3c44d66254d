// What is committed is what was previewed or approved, with the real agents in simulated time.
import { expect, test } from "vitest";
import { status } from "../../protocol/messages/directory.ts";
import { approve, type Proposal, shownOf } from "../../protocol/messages/negotiation.ts";
import { SETTINGS } from "../simulation/market.ts";
import { craneMarket, lift } from "../support/crane-market.ts";

/** a runs in slots 0 to 4, and b in 4 to 6. */
const QUEUE = [
  { id: "a", weight: 9, activities: [lift("one", 2), lift("two", 2, { after: "one" })] },
  { id: "b", activities: [lift("one", 2)] },
];
const OUTAGE = { kind: "capacity", capacity: 0, from: 2, to: 7 } as const;
const OVERRUN = { kind: "overrun", activity: "one", by: 3 } as const;
const CHANGES = [
  ["project-a", { kind: "reports", reports: [{ kind: "start", activity: "one", slot: 0 }, OVERRUN] }, [7, 9]],
  ["resource-crane", OUTAGE, [9, 11]],
] as const;

async function planned(policy = {}) {
  const all = craneMarket(QUEUE);
  await all.market.open({ settings: SETTINGS, policy });
  await all.market.open({ now: 1 });
  const preview = async (...[address, event]: Parameters<typeof all.market.report>) => {
    expect(await all.market.report(address, event, true)).toMatchObject({ status: "previewed" });
    const token = all.market.stagers.get(address)?.previewToken;
    return (other = event) => all.market.report(address, other, false, token);
  };
  const waiting = async (): Promise<Proposal[]> => {
    await all.wait(5000);
    return (await all.market.ask(status, {})).held ?? [];
  };
  return { ...all, preview, waiting };
}

test.each(CHANGES)("%s commits its preview without a new search, and only once", async (address, event, finishes) => {
  const { market, preview, finishesOf, wait, sent } = await planned();
  const commit = await preview(address, event);
  await wait(60_000);
  sent.length = 0;
  expect(await commit()).toEqual({ status: "applied", revision: 3 });
  expect(finishesOf()).toEqual(finishes);
  expect(sent).not.toContain("introduce");
  expect(await commit()).toMatchObject({ status: "applied" });
  expect(market.referee.revision).toBe(3);
});

test.each(CHANGES)(
  "%s commits the same plan after another's preview and a restart",
  async (address, event, finishes) => {
    const { market, preview, finishesOf, restart } = await planned();
    const commit = await preview(address, event);
    await preview("project-b", { kind: "terms", weight: 2 });
    await restart("director", address);
    expect(await commit()).toEqual({ status: "applied", revision: 3 });
    expect([finishesOf(), market.referee.revision]).toEqual([finishes, 3]);
  },
);

test.each(CHANGES)("the preview of %s is refused once the market has moved", async (address, event) => {
  const { market, preview } = await planned();
  const commit = await preview(address, event);
  await market.report("project-b", { kind: "terms", weight: 1000 });
  expect(await commit()).toMatchObject({ status: "invalid", code: "outdated" });
  expect(market.referee.revision).toBe(3);
});

test("a preview that delays nobody is refused if a new search would delay a site", async () => {
  const { market, preview, restart, finishesOf } = await planned();
  const commit = await preview("project-b", { kind: "terms", weight: 2 });
  // The search ends differently: here, because a now bids for a later place.
  await restart("project-a");
  market.lies.set(
    "project-a",
    (_, content) => "delayCost" in content && { content: { ...content, delayCost: 0, moved: 0 } },
  );
  expect(await commit()).toMatchObject({ code: "outdated" });
  expect(finishesOf()).toEqual([4, 6]);
});

test("a preview's token commits no other event", async () => {
  const { market, preview } = await planned();
  const commit = await preview("project-a", OVERRUN);
  expect(await commit({ ...OVERRUN, by: 9 })).toMatchObject({ code: "outdated" });
  expect(market.referee.revision).toBe(2);
});

test("an outage that waits outlasts its first day, and the operator approves only what was shown", async () => {
  const { market, preview, waiting, finishesOf, restart } = await planned({ approveOverSlots: 1 });
  await preview("resource-crane", OUTAGE);
  const letter = market.post("resource-crane", OUTAGE, false, market.stagers.get("resource-crane")?.previewToken);
  const [first] = await waiting();
  expect(shownOf(first!).map(({ finish }) => finish)).toEqual([9, 11]);
  await market.open({ now: 5 });
  await restart("director", "mediator");

  const decision = { address: "resource-crane", approved: true };
  const [second] = await waiting();
  expect(await market.ask(approve, { ...decision, shown: shownOf(first!) })).toMatchObject({ status: "held" });
  expect(finishesOf()).toEqual([4, 6]);
  expect(await market.ask(approve, { ...decision, shown: shownOf(second!) })).toMatchObject({ status: "committed" });
  expect([finishesOf(), await waiting(), letter.result?.status]).toEqual([[4, 9], [], "applied"]);
});

test("the operator's own preview is committed as shown, or held", async () => {
  const { market } = await planned();
  const settings = { ...SETTINGS, options: { stability: 0 } };
  const shown = shownOf((await market.open({ settings, preview: true })) as Proposal);
  await market.report("project-a", OVERRUN);
  const held = await market.open({ settings, approved: shown });
  expect(held).toMatchObject({ status: "held", projects: [{ finish: 7 }, { finish: 9 }] });
  expect(await market.open({ settings, approved: shownOf(held as Proposal) })).toMatchObject({ revision: 4 });
});

test("an event that is declined while its site is down does not come back", async () => {
  const { market, waiting, restart } = await planned({ approveOverSlots: 1 });
  const letter = market.post("project-a", OVERRUN);
  expect(await waiting()).toHaveLength(1);
  market.stop("project-a");
  await market.ask(approve, { address: "project-a", approved: false });
  await restart("project-a");
  expect([await waiting(), letter.result]).toMatchObject([[], { status: "infeasible", code: "declined" }]);
});

test("an event just after the director's restart waits for the sites that are not back yet", async () => {
  const { market, restart, wait, finishesOf } = await planned();
  for (const address of ["resource-crane", "project-b"]) market.stop(address);
  await restart("director");
  const letter = market.post("project-a", OVERRUN);
  for (const address of ["resource-crane", "project-b"]) {
    await wait(10_000);
    await restart(address);
  }
  expect([letter.result?.status, finishesOf()]).toEqual(["applied", [7, 9]]);
});
