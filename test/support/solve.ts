import type { Portfolio } from "../../model/plan/portfolio.ts";
import { decode } from "../../protocol/codec.ts";
import type { Message } from "../../protocol/message.ts";
import type { Settings } from "../../protocol/messages/negotiation.ts";
import type { Solution } from "../../run/local-market.ts";
import { type SolveOptions, solvePortfolio } from "../../run/solve-portfolio.ts";

/** A reproducible run, in memory unless the options say otherwise. */
export function solve(
  portfolio: Portfolio,
  settings: Partial<Settings>,
  options: Partial<SolveOptions> = {},
): Promise<Solution> {
  return solvePortfolio(portfolio, {
    bus: "memory",
    settings: { mechanism: "envelope", objective: "delay", seed: 1, rounds: 30, options: {}, ...settings },
    ...options,
  });
}

/** The same, with every message that crossed the bus. */
export async function solveAndListen(
  portfolio: Portfolio,
  settings: Partial<Settings>,
  options: Partial<SolveOptions> = {},
) {
  const messages: Message[] = [];
  const payloads: Buffer[] = [];
  const receive: NonNullable<SolveOptions["observer"]>["receive"] = (route, payload) => {
    const decoded = decode(route, payload);
    if ("fault" in decoded) throw new Error(decoded.fault);
    messages.push(decoded.message);
    payloads.push(Buffer.from(payload));
  };
  const solution = await solve(portfolio, settings, { ...options, observer: { receive, includeTentative: true } });
  return { solution, messages, payloads };
}

export function finishesOf({ projects }: Solution): Record<string, number | null> {
  return Object.fromEntries(projects.map(({ id, finish }) => [id, finish]));
}
