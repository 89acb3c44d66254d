import { Command, CommanderError } from "commander";
import { InfeasibleError, InputError, SystemError } from "../model/errors.ts";
import { messageOf } from "../model/text.ts";
import manifest from "../package.json" with { type: "json" };
import { Interrupted } from "../run/outcome.ts";
import { UnsuitedError } from "../run/unsuited-error.ts";
import { agentCommand } from "./commands/agent.ts";
import { benchCommand } from "./commands/bench/command.ts";
import { checkCommand } from "./commands/check.ts";
import { convertCommand } from "./commands/convert.ts";
import { eventCommand } from "./commands/event.ts";
import { exampleCommand } from "./commands/example.ts";
import { generateCommand } from "./commands/generate.ts";
import { healthCommand } from "./commands/health.ts";
import { initCommand } from "./commands/init.ts";
import { inspectCommand } from "./commands/inspect.ts";
import { logCommand } from "./commands/log.ts";
import { negotiateCommand } from "./commands/negotiate.ts";
import { reportCommand } from "./commands/report.ts";
import { simulateCommand } from "./commands/simulate.ts";
import { siteCommand } from "./commands/site.ts";
import { solveCommand } from "./commands/solve.ts";
import { statusCommand } from "./commands/status.ts";
import { warn } from "./output/terminal.ts";

const EXIT_STATUSES = [
  [InfeasibleError, 1],
  [InputError, 2],
  [UnsuitedError, 2],
  [SystemError, 3],
  [Interrupted, 130],
] as const;

function exitStatusOf(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const status = EXIT_STATUSES.find(([kind]) => error instanceof kind)?.[1];
  warn(status === undefined && error instanceof Error ? `internal error: ${error.stack}` : messageOf(error));
  return status ?? 3;
}

// A reader such as `head` may close the pipe early.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
}

const program = new Command("entente").description(manifest.description).version(manifest.version).exitOverride();
const commands = [
  solveCommand,
  inspectCommand,
  convertCommand,
  checkCommand,
  simulateCommand,
  reportCommand,
  logCommand,
  exampleCommand,
  generateCommand,
  benchCommand,
  initCommand,
  siteCommand,
  agentCommand,
  statusCommand,
  negotiateCommand,
  eventCommand,
  healthCommand,
];
program.addHelpText("after", "\nExample:\n  entente example && entente solve example/* --out out");
for (const command of commands) program.addCommand(command().exitOverride());
program.parseAsync().catch((error: unknown) => {
  process.exitCode = exitStatusOf(error);
});
