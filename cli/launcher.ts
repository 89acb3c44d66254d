#!/usr/bin/env node
// The `entente` program. A container runs `entente health` every few seconds, so that call is answered here,
// without loading the large bundle that holds all the commands.
import { reportHealth } from "./output/health.ts";
import { followSupervisor, needsSupervisor, supervise } from "./supervisor.ts";

const [command, ...args] = process.argv.slice(2);
const folder =
  args.length === 0 ? (process.env.ENTENTE_DIR ?? ".") : args.length === 2 && args[0] === "--dir" && args[1];

if (command === "health" && typeof folder === "string") reportHealth(folder);
else if (needsSupervisor(args)) supervise(new URL(import.meta.url), process.argv.slice(2));
else {
  followSupervisor();
  await import(new URL("commands.js", import.meta.url).href);
}
