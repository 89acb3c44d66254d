import { once } from "node:events";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Command } from "commander";
import { printable } from "../../../base/text.ts";
import { linkStoredSince } from "../../../deploy/folder/page-link.ts";
import { type Agent, runFolder } from "../../../deploy/up/run-folder.ts";
import type { WatchFlags } from "../../../run/live-page-options.ts";
import { warn } from "../../../run/standard-error.ts";
import { interruptionSignal } from "../../interruption.ts";
import { openBrowser } from "../../open-browser.ts";
import { folderOption } from "../../options/connection.ts";
import { addPageOptions } from "../../options/watch.ts";
import { print } from "../../output/terminal.ts";
import { forkCommand } from "../../supervisor.ts";

const LINK_CHECK_MS = 100;

export interface UpFlags extends WatchFlags {
  readonly browser: boolean;
}

export function upCommand(): Command {
  const command = new Command("up")
    .description("run a market's folder, or a site's: the broker and each agent, with their pages, until Ctrl-C")
    .addOption(folderOption("the folder of the market or the site"))
    .addHelpText("after", "\nExample:\n  entente up --dir market")
    .action((flags: UpFlags & { dir: string }) => up(flags.dir, flags));
  return addPageOptions(command);
}

/** The options are for the folder's own page: a site's, or in a market's folder the operator's. */
export async function up(folder: string, { browser, watchAt, watchHost }: UpFlags): Promise<void> {
  const signal = interruptionSignal();
  const ownOptions = [
    ...(watchAt ? [`--watch-at=[${watchAt.host}]:${watchAt.port}`] : []),
    ...(watchHost ? [`--watch-host=${watchHost}`] : []),
  ];
  const links = new Map<string, string>();
  const showLink = async ({ name, role, folder: own }: Agent, isOwn: boolean, isRunning: () => boolean) => {
    const since = Date.now();
    let link: string | undefined;
    while (link === undefined) {
      await sleep(LINK_CHECK_MS);
      if (!isRunning()) return;
      link = linkStoredSince(own, since);
    }
    if (links.get(name) === link) return;
    const page = role === "monitor" ? "The operator's page" : `The page of ${printable(name)}`;
    print(`${page} is at ${link}`);
    if (isOwn && browser && !links.has(name))
      openBrowser(link, () => warn("no browser could be opened; open the link yourself"));
    links.set(name, link);
  };
  const stop = await runFolder(folder, (agent) => {
    const hasPage = agent.role !== "director" && agent.role !== "mediator";
    const isOwn = agent.role === "monitor" || resolve(agent.folder) === resolve(folder);
    const page = hasPage ? ["--watch", ...(isOwn ? ownOptions : [])] : [];
    const child = forkCommand(["agent", agent.role, `--dir=${agent.folder}`, ...page]);
    if (hasPage) void showLink(agent, isOwn, () => child.exitCode === null && child.signalCode === null);
    return child;
  });
  if (!signal.aborted) await once(signal, "abort");
  await stop();
}
