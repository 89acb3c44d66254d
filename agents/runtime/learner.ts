// Young's learning by trial and error, following figure 1 of Tosselli et al. (2018).
import type { Random } from "../../base/random.ts";
import { type LearningTerms, MOODS, type Mood } from "../../protocol/mechanisms/learning.ts";

/** A payoff that is this share below the benchmark ends discontent with a probability of about 0.3. */
const RESPONSE_WIDTH = 0.1;
const LEAST_RESPONSE = 0.1;
/**
 * The chance that a discontent agent experiments. In the paper it is 1, so the agent soon loses the action it had
 * learnt.
 */
const DISCONTENT_EXPLORATION = 0.1;

interface State<Action> {
  readonly mood: Mood;
  /** The benchmark action, and the benchmark payoff. */
  readonly action: Action;
  readonly payoff: number;
}

/** The response function: it rises with the payoff, falls with the benchmark, and is never 0 or 1. */
export function responseTo(payoff: number, benchmark: number): number {
  const rise = 1 / (1 + Math.exp((benchmark - payoff) / (RESPONSE_WIDTH * Math.abs(benchmark) || 1)));
  return LEAST_RESPONSE + (1 - 2 * LEAST_RESPONSE) * rise;
}

/** The state after playing `action` for `payoff`, with the paper's letter. `draw` is uniform in [0, 1). */
export function transition<Action>(
  state: State<Action>,
  action: Action,
  payoff: number,
  draw: number,
): [string, State<Action>] {
  const adopted = { mood: "content", action, payoff } as const;
  const to = (mood: Mood) => ({ ...state, mood });
  const byPayoff = <Result>(lower: Result, same: Result, higher: Result) =>
    payoff < state.payoff ? lower : payoff > state.payoff ? higher : same;
  type Step = [string, State<Action>];
  switch (state.mood) {
    case "content":
      if (action !== state.action) return payoff > state.payoff ? ["b", adopted] : ["a", state];
      return byPayoff<Step>(["c", to("watchful")], ["d", state], ["e", to("hopeful")]);
    case "watchful":
      return byPayoff<Step>(["f", to("discontent")], ["g", to("content")], ["h", to("hopeful")]);
    case "hopeful":
      return byPayoff<Step>(["i", to("watchful")], ["j", to("content")], ["k", adopted]);
    case "discontent":
      return draw < responseTo(payoff, state.payoff) ? ["l", adopted] : ["m", state];
  }
}

/** One agent of the game. Its first payoff becomes its benchmark. */
export class Learner<Action> {
  private state: State<Action> | undefined;

  constructor(
    /** Its action in the current stage. */
    public action: Action,
    /** Gives a new action near the benchmark. */
    private readonly vary: (benchmark: Action, random: Random) => Action,
  ) {}

  get mood(): Mood {
    return this.state?.mood ?? "content";
  }

  choose({ exploration, paperRules }: Pick<LearningTerms, "exploration" | "paperRules">, random: Random): void {
    const { state } = this;
    if (state === undefined) return;
    const experiments =
      state.mood === "discontent"
        ? paperRules || random.chance(DISCONTENT_EXPLORATION)
        : state.mood === "content" && random.chance(exploration);
    this.action = experiments ? this.vary(state.action, random) : state.action;
  }

  observe(payoff: number, random: Random): void {
    const { state, action } = this;
    this.state = state ? transition(state, action, payoff, random.fraction())[1] : { mood: "content", action, payoff };
  }
}

export function moodsOf(learners: readonly Pick<Learner<unknown>, "mood">[]): Record<Mood, number> {
  const entries = MOODS.map((mood) => [mood, learners.filter((learner) => learner.mood === mood).length]);
  return Object.fromEntries(entries) as Record<Mood, number>;
}
