import { join } from "node:path";
import { readScenario } from "../../formats/scenario/reader.ts";
import type { Settings } from "../../protocol/messages/negotiation.ts";
import { playScenario, type Step } from "../../run/replans/play-scenario.ts";
import { folderWith } from "./files.ts";

export function scenarioWith(portfolio: object, events: object[], more: Record<string, object> = {}): string {
  const files = { "scenario.json": { portfolio: "portfolio.json", events }, "portfolio.json": portfolio, ...more };
  const texts = Object.entries(files).map(([name, contents]) => [name, JSON.stringify(contents, null, 1)]);
  return join(folderWith(Object.fromEntries(texts)), "scenario.json");
}

/** A reproducible run in memory. */
export async function play(path: string, settings: Partial<Settings> = {}): Promise<Step[]> {
  const steps: Step[] = [];
  const all = { mechanism: "envelope", objective: "delay" as const, seed: 1, rounds: 60, options: {}, ...settings };
  await playScenario(readScenario(path), { settings: all, bus: "memory" }, (step) => steps.push(step));
  return steps;
}

/** Such as `{ "a.lift": [0, 4] }`. */
export function timesOf({ solution }: Step): Record<string, number[]> {
  return Object.fromEntries(
    solution!.projects.flatMap(({ id, activities }) =>
      activities.map((each) => [`${id}.${each.id}`, [each.start, each.finish]]),
    ),
  );
}
