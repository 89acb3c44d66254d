// Figure 1 of Tosselli et al. (2018).
import { expect, test } from "vitest";
import { Learner, responseTo, transition } from "../../agents/runtime/learner.ts";
import { Random } from "../../base/random.ts";

test.each([
  ["a", "content", "new", 9, 0, ["content", "old", 10]],
  ["a", "content", "new", 10, 0, ["content", "old", 10]],
  ["b", "content", "new", 11, 0, ["content", "new", 11]],
  ["c", "content", "old", 9, 0, ["watchful", "old", 10]],
  ["d", "content", "old", 10, 0, ["content", "old", 10]],
  ["e", "content", "old", 11, 0, ["hopeful", "old", 10]],
  ["f", "watchful", "old", 9, 0, ["discontent", "old", 10]],
  ["g", "watchful", "old", 10, 0, ["content", "old", 10]],
  ["h", "watchful", "old", 11, 0, ["hopeful", "old", 10]],
  ["i", "hopeful", "old", 9, 0, ["watchful", "old", 10]],
  ["j", "hopeful", "old", 10, 0, ["content", "old", 10]],
  ["k", "hopeful", "old", 11, 0, ["content", "old", 11]],
  ["l", "discontent", "new", 10, 0.49, ["content", "new", 10]],
  ["m", "discontent", "new", 10, 0.51, ["discontent", "old", 10]],
] as const)(
  "transition %s: %s, playing the %s action for %d against 10",
  (letter, mood, action, payoff, draw, after) => {
    const [taken, state] = transition({ mood, action: "old", payoff: 10 }, action, payoff, draw);
    expect([taken, [state.mood, state.action, state.payoff]]).toEqual([letter, after]);
  },
);

test("the response function rises with the payoff, falls with the benchmark, and is never certain", () => {
  expect(responseTo(-90, -100)).toBeGreaterThan(responseTo(-110, -100));
  expect(responseTo(-100, -90)).toBeLessThan(responseTo(-100, -110));
  expect([responseTo(-1e9, 1), responseTo(1e9, 1)]).toEqual([expect.closeTo(0.1), expect.closeTo(0.9)]);
});

test("a content agent experiments by chance, a watchful one never, and a discontent one in a tenth of the stages", () => {
  const random = new Random(1);
  const learner = new Learner(0, (benchmark) => benchmark + 1);
  const play = (exploration: number, payoff: number) => {
    learner.choose({ exploration }, random);
    const { action } = learner;
    learner.observe(payoff, random);
    return `${action} ${learner.mood}`;
  };
  expect([play(1, 10), play(1, 12), play(0, 5), play(1, 5)]).toEqual([
    "0 content",
    "1 content",
    "1 watchful",
    "1 discontent",
  ]);
  const actions = Array.from({ length: 2000 }, () => {
    learner.choose({ exploration: 0 }, random);
    return learner.action;
  });
  expect(actions.filter((action) => action === 2).length / actions.length).toBeCloseTo(0.1, 1);
});

test("under the paper's rules a discontent agent always experiments", () => {
  const random = new Random(1);
  const learner = new Learner(0, (benchmark) => benchmark + 1);
  for (const payoff of [10, 5, 5]) learner.observe(payoff, random);
  expect(learner.mood).toBe("discontent");
  for (let stage = 0; stage < 100; stage++) {
    learner.choose({ exploration: 0, paperRules: true }, random);
    expect(learner.action).toBe(1);
  }
});
