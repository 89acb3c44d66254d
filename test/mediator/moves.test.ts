// Units that take time and money to reach another site, in the first plan and in repairs.
import { describe, expect, test } from "vitest";
import type { Settings } from "../../protocol/messages/negotiation.ts";
import { casesIn, expectCase } from "../support/cases.ts";
import { portfolioOf } from "../support/files.ts";
import { movesOf, site, unitsOf, withCrane } from "../support/moves.ts";
import { play, scenarioWith } from "../support/scenario.ts";
import { finishesOf, solve, solveAndListen } from "../support/solve.ts";

const solved = (portfolio: object, settings: Partial<Settings> = {}) => solve(portfolioOf(portfolio), settings);
const ONE = { units: ["TC1"], moveTime: 2 };
const TWO = { units: ["TC1", "TC2"], moveTime: 2 };
const FIRST = { weight: 9 };

test.each(casesIn("moves"))("$why", expectCase);

describe("a first plan", () => {
  test("no unit travels to its first job, however late that is", async () => {
    const solution = await solved(
      withCrane(TWO, site("a", [3]), site("b", [3], { release: 1 }), site("c", [4], { release: 9 })),
    );
    expect(finishesOf(solution)).toEqual({ a: 3, b: 4, c: 13 });
    expect(solution.metrics).toMatchObject({ moves: 1, moveCost: 0 });
  });

  test("a hired unit starts where it is first needed", async () => {
    const crane = { capacity: 1, moveTime: 2, exceptions: [{ from: 0, to: 5, capacity: 0 }] };
    expect(unitsOf(await solved(withCrane(crane, site("a", [3]))))).toEqual({ "a.1": "crane 1 5-8" });
  });

  test("a unit stays on its site while it is away, and does not travel then", async () => {
    const crane = {
      units: [
        {
          name: "TC1",
          away: [
            { from: 2, to: 4 },
            { from: 7, to: 9 },
          ],
        },
      ],
      moveTime: 2,
    };
    const solution = await solved(withCrane(crane, site("a", [2, 2], FIRST), site("b", [1])));
    expect(unitsOf(solution)).toEqual({ "a.1": "TC1 0-2", "a.2": "TC1 4-6", "b.1": "TC1 10-11" });
    expect(movesOf(solution)).toEqual(["TC1 to b 6-10"]);
  });

  test("work gets the unit that is there for all of it", async () => {
    const crane = { units: [{ name: "TC1", away: { from: 3 } }, "TC2"] };
    const solution = await solved(withCrane(crane, site("a", [3]), site("b", [5], { release: 1 })));
    expect(unitsOf(solution)).toEqual({ "a.1": "TC1 0-3", "b.1": "TC2 1-6" });
  });

  test("time and cost go by the project that the unit goes to", async () => {
    const crane = { units: ["TC1"], moveTime: { a: 1, b: 4 }, moveCost: { a: 30, b: 50 } };
    const solution = await solved(withCrane(crane, site("a", [2]), site("b", [2])));
    expect([movesOf(solution), solution.metrics.moveCost]).toEqual([["TC1 to a 2-3"], 30]);
  });

  test("half a unit keeps all of it on the site", async () => {
    const half = (id: string, weight: number) => ({
      id,
      weight,
      activities: [{ id: 1, duration: 2, needs: { crane: 0.5 } }],
    });
    expect(finishesOf(await solved(withCrane(ONE, half("a", 2), half("b", 1))))).toEqual({ a: 2, b: 6 });
    expect(finishesOf(await solved(withCrane({ units: ["TC1"] }, half("a", 2), half("b", 1))))).toEqual({ a: 2, b: 2 });
  });

  test("the travel to pinned work is kept free", async () => {
    const pinned = { id: "b", activities: [{ id: 1, duration: 1, needs: { crane: 1 }, pinnedStart: 4 }] };
    expect(unitsOf(await solved(withCrane(ONE, site("a", [3], FIRST), pinned)))).toEqual({
      "a.1": "TC1 7-10",
      "b.1": "TC1 4-5",
    });
  });

  test("where the delay is equal, the plan with fewer moves wins", async () => {
    const solution = await solved(withCrane(ONE, site("a", [1, -8, 1], FIRST), site("b", [1], { due: 30 })));
    expect([solution.metrics.delayCost, movesOf(solution)]).toEqual([0, ["TC1 to b 10-12"]]);
  });

  test("under the objective cost, a move is weighed against delay", async () => {
    const movesAt = async (moveCost: number) => {
      const portfolio = withCrane({ ...ONE, moveCost }, site("a", [1, -8, 1], FIRST), site("b", [1]));
      const { metrics, figures } = await solved(portfolio, { objective: "cost" });
      return [metrics.moves, figures?.objective];
    };
    expect([await movesAt(5), await movesAt(50)]).toEqual([
      [2, 13],
      [1, 62],
    ]);
  });

  test("a wait for travel is explained as that", async () => {
    const { projects } = await solved(withCrane(ONE, site("a", [3], FIRST), site("b", [3])));
    expect(projects[1]).toMatchObject({
      heldUpBy: [{ resource: "crane", slots: 5, travel: 2 }],
      activities: [{ startSetBy: { usedBy: "others", travels: true, busyFrom: 0, from: 3, to: 5 } }],
    });
  });

  test("no site hears of another, and nobody of an activity", async () => {
    const secret = (id: string) => ({ id, activities: [{ id: "SECRET", duration: 2, needs: { crane: 1 } }] });
    const { messages } = await solveAndListen(portfolioOf(withCrane(ONE, secret("north"), secret("south"))), {});
    expect(JSON.stringify(messages)).not.toContain("SECRET");
    expect(JSON.stringify(messages.filter(({ receiver }) => receiver === "project-north"))).not.toContain("south");
  });

  test.each(["combinatorial", "market", "learning"])("%s books the travel too", async (mechanism) => {
    expect(movesOf(await solved(withCrane(ONE, site("a", [3]), site("b", [3])), { mechanism }))).toHaveLength(1);
  });

  test.each(["activity-auction", "contract-net"])("%s names units, and refuses moves", async (mechanism) => {
    const sites = [site("a", [3]), site("b", [3])];
    expect(Object.keys(unitsOf(await solved(withCrane({ units: ["TC1"] }, ...sites), { mechanism })))).toHaveLength(2);
    await expect(solved(withCrane(ONE, ...sites), { mechanism })).rejects.toThrow(
      `${mechanism} cannot honour the move time or move cost of "crane"`,
    );
  });
});

describe("a repair", () => {
  const IN_TURN = withCrane(ONE, site("a", [4], FIRST), site("b", [3]));
  const after = async (portfolio: object, ...events: object[]) => {
    const steps = await play(scenarioWith(portfolio, events), { rounds: 20 });
    return steps.at(-1)!;
  };

  test("a unit that is on its way arrives as planned", async () => {
    const { solution } = await after(IN_TURN, { at: 5, kind: "terms", project: "b", weight: 2 });
    expect([unitsOf(solution!)["b.1"], movesOf(solution!)]).toEqual(["TC1 6-9", ["TC1 to b 4-6"]]);
  });

  test.each([3, 5, 7])("a unit has not left work that is reported in slot %i to run over", async (at) => {
    const { solution } = await after(IN_TURN, { at, kind: "overrun", project: "a", activity: 1, by: 4 });
    expect([unitsOf(solution!), movesOf(solution!)]).toEqual([
      { "a.1": "TC1 0-8", "b.1": "TC1 10-13" },
      ["TC1 to b 8-10"],
    ]);
  });

  test("a late finish delays the travel", async () => {
    const { solution } = await after(IN_TURN, { at: 6, kind: "finish", project: "a", activity: 1, slot: 5 });
    expect(movesOf(solution!)).toEqual(["TC1 to b 5-7"]);
  });

  test("work cannot start before its unit has come", async () => {
    const { result } = await after(IN_TURN, { at: 5, kind: "start", project: "b", activity: 1 });
    expect(result).toMatchObject({ status: "invalid", reason: expect.stringContaining('finds no room on "crane"') });
  });

  test("a breakdown stops only the work on that unit, which waits for the other to travel", async () => {
    const portfolio = withCrane(TWO, site("a", [6]), site("b", [4]));
    const [first] = await play(scenarioWith(portfolio, []));
    const [own, other] = Object.values(unitsOf(first!.solution!)).map((text) => text.slice(0, 3));
    const { solution } = await after(portfolio, { at: 2, kind: "capacity", resource: "crane", unit: own, capacity: 0 });
    expect(unitsOf(solution!)).toEqual({ "a.1": `${other} 6-12`, "b.1": `${other} 0-4` });
  });

  test("a loss of capacity that names no unit takes an idle one", async () => {
    const portfolio = withCrane(TWO, site("a", [6]), site("b", [1]));
    const { solution } = await after(portfolio, { at: 2, kind: "capacity", resource: "crane", change: -1 });
    expect([finishesOf(solution!), movesOf(solution!)]).toEqual([{ a: 6, b: 1 }, []]);
  });

  test("from a file, a unit is where that plan has left it", async () => {
    const earlier = await solved(withCrane(ONE, site("a", [2])));
    const portfolio = portfolioOf(withCrane(ONE, site("a", [2]), site("b", [3])));
    expect(unitsOf(await solve(portfolio, {}, { earlier, now: 5 }))).toEqual({ "a.1": "TC1 0-2", "b.1": "TC1 7-10" });
  });

  test("work that its plan reports as under way has the unit on its site", async () => {
    const lift = { id: 1, duration: "2d", needs: { crane: 1 }, actualStart: "2027-02-25" };
    const begun = { id: "a", dataDate: "2027-03-01", activities: [lift] };
    const portfolio = { ...withCrane(ONE, begun, site("b", [1], FIRST)), calendar: { start: "2027-03-01" } };
    expect(unitsOf(await solved(portfolio))).toEqual({ "a.1": "TC1 5-7", "b.1": "TC1 2-3" });
  });
});
