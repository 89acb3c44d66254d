import { Command } from "commander";
import manifest from "../package.json" with { type: "json" };
import { agentCommand } from "./commands/agent.ts";
import { approveCommand } from "./commands/approve.ts";
import { backupCommand, restoreCommand } from "./commands/backup.ts";
import { benchCommand } from "./commands/bench/command.ts";
import { checkCommand } from "./commands/check.ts";
import { convertCommand } from "./commands/convert.ts";
import { diffCommand } from "./commands/diff.ts";
import { eventCommand } from "./commands/event/command.ts";
import { exampleCommand } from "./commands/example.ts";
import { generateCommand } from "./commands/generate.ts";
import { healthCommand } from "./commands/health.ts";
import { initCommand } from "./commands/init.ts";
import { inspectCommand } from "./commands/inspect.ts";
import { logCommand } from "./commands/log.ts";
import { negotiateCommand } from "./commands/negotiate.ts";
import { openCommand } from "./commands/open.ts";
import { policyCommand } from "./commands/policy.ts";
import { recoverCommand } from "./commands/recover.ts";
import { reportCommand } from "./commands/report.ts";
import { simulateCommand } from "./commands/simulate.ts";
import { siteCommand } from "./commands/site.ts";
import { solveCommand } from "./commands/solve.ts";
import { statusCommand } from "./commands/status.ts";
import { whatIfCommand } from "./commands/what-if.ts";

const COMMANDS = [
  openCommand,
  solveCommand,
  inspectCommand,
  whatIfCommand,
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
  policyCommand,
  approveCommand,
  diffCommand,
  backupCommand,
  restoreCommand,
  recoverCommand,
  healthCommand,
];

/** The whole command line. A usage error throws a `CommanderError` and does not exit. */
export function createProgram(): Command {
  const program = new Command("entente").description(manifest.description).version(manifest.version).exitOverride();
  program.addHelpText("after", "\nExample:\n  entente example && entente solve example/* --out out");
  for (const command of COMMANDS) program.addCommand(command().exitOverride());
  return program;
}
