import { delimiter, resolve } from "node:path";
import { Argument, Command } from "commander";
import type { Runtime } from "../../../agents/runtime/runtime.ts";
import { messageOf } from "../../../base/text.ts";
import { type ConnectionFlags, connectAt, connectionConfigOf } from "../../../deploy/folder/connection-config.ts";
import { showLiveness } from "../../../deploy/folder/liveness.ts";
import { ROLES } from "../../../deploy/folder/settings.ts";
import { ROLE_RUNNERS } from "../../../deploy/roles/roles.ts";
import type { Role } from "../../../protocol/address.ts";
import { limitedLog } from "../../../run/limited-log.ts";
import { MONITOR_PORT, type WatchFlags } from "../../../run/live-page-options.ts";
import { makeFolder } from "../../../run/output/durable-file.ts";
import type { PlanFormat } from "../../../run/output/plan-files.ts";
import { logOf, systemClock } from "../../../run/system.ts";
import { addConnectionOptions, allowOperatorOption, environmentOption } from "../../options/connection.ts";
import { formatOption } from "../../options/format.ts";
import { addReadingOptions, type ReadingFlags, readOptionsOf } from "../../options/reading.ts";
import { addWatchOptions } from "../../options/watch.ts";

interface AgentFlags extends ConnectionFlags, ReadingFlags, WatchFlags {
  readonly allowOperator?: boolean;
  readonly format?: PlanFormat[];
  readonly file?: string[];
  readonly onRevision?: string;
  readonly replicas?: string;
}

export function agentCommand(): Command {
  const command = new Command("agent")
    .description("run one agent of a standing market, until SIGTERM or Ctrl-C")
    .addArgument(new Argument("<role>").choices(ROLES))
    .addOption(
      environmentOption("--file <path>", "a file of the project or the resource; repeat it for more").argParser(
        (text, earlier: string[] = []) => [...earlier, ...text.split(delimiter)],
      ),
    )
    .addOption(
      environmentOption("--replicas <n>", "the mediator's copies of its record in a cluster").choices([..."12345"]),
    )
    .addOption(environmentOption("--on-revision <command>", "a site runs this shell command on each new revision"))
    .addOption(allowOperatorOption())
    .addHelpText("after", "\nExample:\n  entente agent project --dir market/project-school")
    .action(runAgent);
  addReadingOptions(addConnectionOptions(command).addOption(formatOption()));
  return addWatchOptions(
    command,
    `a project or a resource serves its site's page, and the monitor the live page (on port ${MONITOR_PORT}); the link is in page.url`,
  );
}

async function runAgent(role: Role, flags: AgentFlags, command: Command): Promise<void> {
  const config = connectionConfigOf(role, flags);
  const { folder, settings } = config;
  const files = flags.file ?? settings.files?.map((name) => resolve(folder, name)) ?? [];
  const isSite = role === "project" || role === "resource";
  if (isSite && files.length === 0) command.error(`error: a ${role} agent needs --file`);
  const onRevision = flags.onRevision ?? settings.onRevision;
  if (!isSite && onRevision && command.getOptionValueSource("onRevision") !== "env")
    command.error("error: only a project or a resource runs a command on a new revision");
  if (flags.watch && role !== "monitor" && !isSite) command.error("error: only the monitor and a site serve a page");
  makeFolder(folder, 0o700);
  const asked = Object.entries(readOptionsOf(flags)).filter(([, value]) => value !== undefined);
  const runner = ROLE_RUNNERS[role](config, {
    files,
    reading: { ...settings.reading, ...Object.fromEntries(asked) },
    page: flags,
    operatorMayAmend: flags.allowOperator ?? settings.allowOperator ?? false,
    formats: flags.format ?? settings.formats ?? ["original"],
    onRevision,
    replicas: Number(flags.replicas ?? settings.replicas ?? 1),
  });
  const log = limitedLog(logOf(runner.address, "info"), systemClock);

  // Its state is on the disk already, so it only has to deregister.
  let running: Runtime | undefined;
  const end = async (status: number) => {
    await running?.close();
    log.info({}, "stopped");
    process.exit(status);
  };
  for (const signal of ["SIGTERM", "SIGINT"]) process.on(signal, () => void end(0));

  await runner.prepare?.(log);
  const { runtime, transport } = await connectAt(config, runner.address, log, Infinity);
  running = runtime;
  log.info({ market: config.access.market }, "connected to the broker");
  showLiveness(runtime, folder);
  const cause = await runner.start(runtime, transport).then(() => transport.closed, messageOf);
  if (cause === undefined) return;
  log.error({}, messageOf(cause));
  await end(3);
}
