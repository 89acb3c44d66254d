// The commands that people give in a standing market, and the files that they read.
import { readFileSync, writeFileSync } from "node:fs";
import { vi } from "vitest";
import { isAlive } from "../../deploy/folder/liveness.ts";
import { entente } from "./command.ts";
import { BRISK, PATIENCE, type StandingMarket } from "./standing-market.ts";

export function operate(market: StandingMarket) {
  const argsFor = (site: string, args: string[]) => ["event", ...args, "--dir", market.pathOf(site)];
  const scheduleOf = (site: string) => JSON.parse(readFileSync(market.pathOf(site, "schedule.json"), "utf8"));
  const timesOf = (site: string) =>
    scheduleOf(site).projects[0].activities.flatMap(({ start, finish }: Record<string, number>) => [start, finish]);
  const serving = (site: string) => vi.waitUntil(() => isAlive(market.pathOf(site)), PATIENCE);
  /** The exit status, and all that the command prints. */
  const run = async (site: string, ...args: string[]) => {
    if (site !== "monitor") await serving(site);
    const { status, stdout, stderr } = await entente([...args, "--dir", market.pathOf(site)], BRISK);
    return `${status} ${(stdout + stderr).replaceAll(market.folder, "")}`;
  };
  /** The exit status and the first line. */
  const event = async (site: string, ...args: string[]) => (await run(site, "event", ...args)).split("\n")[0]!;
  /** Resolves to the line that the agent logs of it. */
  const save = async (site: string, name: string, contents: string | Uint8Array) => {
    const agent = market.get(site);
    const logged = agent.output.length;
    writeFileSync(market.pathOf(site, name), contents);
    return vi.waitUntil(() => /.*the changed files are.*/.exec(agent.output.slice(logged))?.[0], PATIENCE);
  };
  return { argsFor, scheduleOf, timesOf, serving, run, event, save };
}
