import { Command } from "commander";
import manifest from "../package.json" with { type: "json" };
import { benchCommand } from "./commands/bench/command.ts";
import { checkCommand } from "./commands/check.ts";
import { convertCommand } from "./commands/convert.ts";
import { diffCommand } from "./commands/diff.ts";
import { exampleCommand } from "./commands/example.ts";
import { generateCommand } from "./commands/generate.ts";
import { inspectCommand } from "./commands/inspect.ts";
import { logCommand } from "./commands/log.ts";
import { agentCommand } from "./commands/market/agent.ts";
import { approveCommand } from "./commands/market/approve.ts";
import { backupCommand, restoreCommand } from "./commands/market/backup.ts";
import { eventCommand } from "./commands/market/event/command.ts";
import { healthCommand } from "./commands/market/health.ts";
import { initCommand } from "./commands/market/init.ts";
import { joinCommand } from "./commands/market/join.ts";
import { negotiateCommand } from "./commands/market/negotiate.ts";
import { policyCommand } from "./commands/market/policy.ts";
import { recoverCommand } from "./commands/market/recover.ts";
import { renewCommand } from "./commands/market/renew.ts";
import { siteCommand } from "./commands/market/site.ts";
import { statusCommand } from "./commands/market/status.ts";
import { upCommand } from "./commands/market/up.ts";
import { openCommand } from "./commands/open.ts";
import { portfolioCommand } from "./commands/portfolio/command.ts";
import { reportCommand } from "./commands/report.ts";
import { simulateCommand } from "./commands/simulate.ts";
import { solveCommand } from "./commands/solve.ts";
import { whatIfCommand } from "./commands/what-if.ts";

const COMMANDS = [
  openCommand,
  portfolioCommand,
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
  upCommand,
  joinCommand,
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
  renewCommand,
  healthCommand,
];

/** The whole command line. A usage error throws a `CommanderError` and does not exit. */
export function createProgram(): Command {
  const program = new Command("entente").description(manifest.description).version(manifest.version).exitOverride();
  program.addHelpText("after", "\nExample:\n  entente example && entente solve example/* --out out");
  for (const command of COMMANDS) program.addCommand(command().exitOverride());
  return program;
}
