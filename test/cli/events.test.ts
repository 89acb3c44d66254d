// Every kind of event, under each mechanism that repairs a plan. Each revision has passed the feasibility check.
import { describe, expect, test } from "vitest";
import { play, scenarioWith, timesOf } from "../support/scenario.ts";

const lift = (id: string, duration: number, more: object = {}) => ({ id, duration, needs: { crane: 1 }, ...more });
const crane = { id: "crane", capacity: 1 };
/** a.one 0-4, a.two 4-6, b.one 10-13. */
const SITES = {
  resources: [crane],
  projects: [
    { id: "a", activities: [lift("one", 4), lift("two", 2, { after: "one" })] },
    { id: "b", release: 10, activities: [lift("one", 3)] },
  ],
};

test("a scenario takes dates, lengths and names", async () => {
  const activities = [lift("one", 4, { name: "Lift beams" }), lift("two", 2, { after: "one" })];
  const portfolio = { calendar: { start: "2027-03-01" }, resources: [crane], projects: [{ id: "a", activities }] };
  const overrun = { at: "2027-03-03", kind: "overrun", project: "a", activity: "Lift beams", by: "1w" };
  const outage = { at: 3, kind: "capacity", resource: "crane", capacity: 0, from: "2027-03-12", to: "2027-03-15" };
  const steps = await play(scenarioWith(portfolio, [overrun, outage]));
  expect([steps[1]!.at, timesOf(steps[2]!)]).toEqual([2, { "a.one": [0, 9], "a.two": [11, 13] }]);
  await expect(play(scenarioWith(portfolio, [{ ...overrun, at: "2027-02-30" }]))).rejects.toThrow(
    /line \d+: events\[1\]\.at: "2027-02-30" is neither a slot nor a date/,
  );
});

describe.each(["envelope", "market", "learning"])("%s", (mechanism) => {
  const run = (events: object[], portfolio: object = SITES, more = {}, options = {}) =>
    play(scenarioWith(portfolio, events, more), { mechanism, options });
  const last = async (...args: Parameters<typeof run>) => (await run(...args)).at(-1)!;

  test("an overrun pushes what follows, and only that is listed as moved", async () => {
    const step = await last([{ at: 2, kind: "overrun", project: "a", activity: "one", by: 3 }]);
    expect(timesOf(step)).toEqual({ "a.one": [0, 7], "a.two": [7, 9], "b.one": [10, 13] });
    expect(step.solution!.projects.map(({ moved }) => moved)).toEqual([[{ activity: "two", from: 4, to: 7 }], []]);
  });

  test("an early finish frees its successor, where that saves delay", async () => {
    const urgent = { ...SITES, projects: [{ ...SITES.projects[0], due: 0 }] };
    const step = await last(
      [{ at: 1, kind: "finish", project: "a", activity: "one" }],
      urgent,
      {},
      mechanism === "market" ? { firmSlots: 0 } : {},
    );
    expect(timesOf(step)).toEqual({ "a.one": [0, 1], "a.two": [1, 3] });
  });

  test("a late start is taken as a fact", async () => {
    const step = await last([{ at: 5, kind: "start", project: "a", activity: "two" }]);
    expect(timesOf(step)).toMatchObject({ "a.one": [0, 4], "a.two": [5, 7] });
  });

  test("lost capacity restarts the running work, reports it, and leaves finished work alone", async () => {
    const step = await last([{ at: 5, kind: "capacity", resource: "crane", capacity: 0, to: 7 }]);
    expect(timesOf(step)).toEqual({ "a.one": [0, 4], "a.two": [7, 9], "b.one": [10, 13] });
    expect(step.solution!.projects[0]!.conflicts).toEqual([{ activity: "two", resource: "crane", began: 4 }]);
  });

  test("running work stays, even when a far heavier project arrives", async () => {
    const rival = { id: "c", weight: 1000, release: 1, activities: [lift("one", 1)] };
    const options = mechanism === "market" ? { firmSlots: 0 } : {};
    const step = await last(
      [{ at: 1, kind: "arrive", project: "c" }],
      { ...SITES, projects: [...SITES.projects, rival] },
      {},
      options,
    );
    expect(timesOf(step)).toMatchObject({ "a.one": [0, 4], "c.one": [4, 5], "a.two": [5, 7] });
  });

  test("a new weight changes who goes first, unless stability weighs more", async () => {
    const projects = ["a", "b"].map((id, index) => ({
      id,
      release: 20,
      weight: 2 - index,
      activities: [lift("one", 5)],
    }));
    const events = [{ at: 1, kind: "terms", project: "b", weight: 10 }];
    expect(timesOf(await last(events, { resources: [crane], projects }))).toEqual({
      "b.one": [20, 25],
      "a.one": [25, 30],
    });
    expect(timesOf(await last(events, { resources: [crane], projects }, {}, { stability: 100 }))).toEqual({
      "a.one": [20, 25],
      "b.one": [25, 30],
    });
  });

  test("a withdrawal ends running work, and frees the capacity and the followers", async () => {
    const projects = [SITES.projects[0], { id: "b", after: "a", activities: [lift("one", 3)] }];
    const step = await last([{ at: 2, kind: "withdraw", project: "a" }], { resources: [crane], projects });
    expect(timesOf(step)).toEqual({ "a.one": [0, 2], "b.one": [2, 5] });
    expect(step.solution!.projects[0]).toMatchObject({ accepted: false, withdrawn: true });
  });

  test("a new plan keeps the work that has begun, and adds its own", async () => {
    const plan = {
      activities: [lift("one", 5), lift("extra", 1, { after: "one" }), lift("two", 2, { after: "extra" })],
    };
    const step = await last([{ at: 2, kind: "plan", project: "a", file: "new.json" }], SITES, { "new.json": plan });
    expect(timesOf(step)).toEqual({ "a.one": [0, 5], "a.extra": [5, 6], "a.two": [6, 8], "b.one": [10, 13] });
  });

  test("an added resource and gained capacity are used", async () => {
    const resources = [
      { ...crane, skills: { lift: 1 } },
      { id: "hoist", capacity: 1, skills: { lift: 1 } },
    ];
    const projects = ["a", "b", "c"].map((id) => ({
      id,
      release: 20,
      activities: [{ id: "one", duration: 5, skills: { lift: 1 } }],
    }));
    const steps = await run(
      [
        { at: 1, kind: "add", resource: "hoist" },
        { at: 2, kind: "capacity", resource: "crane", change: 1 },
      ],
      { resources, projects },
    );
    expect(steps.map(({ solution }) => solution!.metrics.delayCost)).toEqual([15, 5, 0]);
  });

  test("an arriving project is answered by its date, with the reason, and an accepted one is never dropped", async () => {
    const offer = (id: string, value: number, answerBy: number) => ({
      id,
      value,
      answerBy,
      release: 20,
      deadline: 25,
      activities: [lift("one", 5)],
    });
    const arrivals = [1, 3, 9].map((at, index) => ({ at, kind: "arrive", project: "xyz"[index] }));
    const steps = await run(arrivals, {
      resources: [crane],
      projects: [offer("x", 10, 6), offer("y", 50, 7), offer("z", 9999, 9)],
    });
    const answers = steps.map(
      ({ at, solution }) =>
        `${at}: ${solution!.projects.map(({ id, accepted, provisional }) => `${accepted ? "+" : "-"}${id}${provisional ? "?" : ""}`).join(" ")}`,
    );
    expect(answers).toEqual(["1: +x?", "3: -x? +y?", "6: -x +y?", "7: -x +y", "9: -x +y -z"]);
    expect(steps.at(-1)!.solution!.projects.map(({ reason }) => typeof reason)).toEqual([
      "string",
      "undefined",
      "string",
    ]);
  });

  test("an invalid, infeasible or repeated event changes nothing", async () => {
    const bound = { ...SITES, projects: [SITES.projects[0], { ...SITES.projects[1], deadline: 15 }] };
    const overrun = { at: 2, kind: "overrun", project: "a", activity: "one", by: 1 };
    const loss = { at: 2, kind: "capacity", resource: "crane", change: -1, from: 30, to: 31 };
    const events = [
      ...[overrun, overrun, loss, loss],
      { at: 2, kind: "terms", project: "a", weight: 1 },
      { at: 2, kind: "finish", project: "b", activity: "one" },
      { at: 2, kind: "start", project: "a", activity: "two" },
      { at: 2, kind: "capacity", resource: "crane", capacity: 0, from: 1, to: 2 },
      { at: 2, kind: "capacity", resource: "crane", capacity: 0.5 },
      { at: 2, kind: "plan", project: "a", file: "new.json" },
      { at: 2, kind: "capacity", resource: "crane", capacity: 0, from: 10, to: 14 },
      { at: 3, kind: "terms", project: "a", due: 1 },
    ];
    const steps = await run(events, bound, { "new.json": { activities: [lift("two", 9)] } });
    expect(steps.map(({ result }) => Object.values(result).join(": "))).toEqual([
      ...["applied: 1", "applied: 2", "repeated", "applied: 3", "repeated", "repeated"],
      'invalid: activity "one" has not begun by slot 2',
      'invalid: activity "two" cannot start in slot 2, as it waits for "one"',
      "invalid: the period until slot 2 is past; it is slot 2",
      'invalid: 0.5 of "crane" cannot be booked, as it has parts: 1',
      'invalid: activity "one" began in slot 0, and the plan no longer has it',
      expect.stringMatching(/^infeasible: .*project "b"/),
      "applied: 4",
    ]);
    expect(timesOf(steps.at(-1)!)).toEqual({ "a.one": [0, 5], "a.two": [5, 7], "b.one": [10, 13] });
  });
});
