// `entente up`: runs the servers and the agents of a market's folder, or the one of a site's or a server's folder.

import type { ChildProcess } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "../../base/errors.ts";
import { messageOf } from "../../base/text.ts";
import { SERVER_FILE } from "../../bus/broker/configuration.ts";
import { MONITOR, type Role } from "../../protocol/address.ts";
import { warn } from "../../run/standard-error.ts";
import { readKey } from "../folder/key-file.ts";
import { KEY_FILE, readJson, SETTINGS_FILE, settingsSchema } from "../folder/settings.ts";
import { stampOf } from "../folder/stamp.ts";
import { hasRoster, ROSTER_FILE, ROSTER_VERSION, readRoster, writeRoster, writeUsers } from "../setup/roster.ts";
import { agentProcessOf } from "./agent-process.ts";
import { lockFolder } from "./folder-lock.ts";
import { keepRunning } from "./keep-running.ts";
import { CHECK_MS, runServer } from "./server-process.ts";

export interface Agent {
  /** Of its folder. */
  readonly name: string;
  readonly folder: string;
  readonly role: Role;
}

/** Starts each agent by `launch`, also one whose folder or admission comes later. Gives the function that stops all. */
export async function runFolder(folder: string, launch: (agent: Agent) => ChildProcess): Promise<() => Promise<void>> {
  const isOne = [SETTINGS_FILE, SERVER_FILE].some((file) => existsSync(join(folder, file)));
  const parent = isOne ? dirname(resolve(folder)) : folder;
  const namesWith = (file: string) =>
    (isOne ? [basename(resolve(folder))] : readdirSync(folder)).filter((name) => existsSync(join(parent, name, file)));
  const monitorFolder = join(folder, MONITOR);
  if (!isOne && !hasRoster(monitorFolder))
    throw new InputError(folder, undefined, "this is not the folder of a market or a site; name one with --dir");

  /** Brings the broker's users up to the roster, and gives the agents that are on it. */
  const admitted = (): Agent[] => {
    const agents = namesWith(SETTINGS_FILE).map((name) => {
      const own = join(parent, name);
      return { name, folder: own, role: readJson(join(own, SETTINGS_FILE), settingsSchema).role };
    });
    if (isOne) return agents;
    const roster = readRoster(monitorFolder);
    (roster.version < ROSTER_VERSION ? writeRoster : writeUsers)(folder, roster);
    const keys = [...Object.values(roster.staff), ...roster.sites.map(({ publicKey }) => publicKey)];
    return agents.filter((agent) => keys.includes(readKey(join(agent.folder, KEY_FILE)).publicKey));
  };
  const running = new Map<string, () => Promise<void>>();
  const run = (agents: readonly Agent[]) => {
    for (const [name, stop] of running) {
      if (agents.some((agent) => agent.name === name)) continue;
      warn(`${name}: stopping it, as its key has left the roster or its folder has gone`);
      running.delete(name);
      void stop();
    }
    for (const agent of agents.filter(({ name }) => !running.has(name)))
      running.set(
        agent.name,
        keepRunning(agent.name, async () => agentProcessOf(agent.name, launch(agent))),
      );
  };

  const unlock = await lockFolder(folder);
  const servers: (() => Promise<void>)[] = [];
  let timer: NodeJS.Timeout | undefined;
  const stop = async () => {
    clearInterval(timer);
    // The agents take their leave by way of the broker.
    for (const group of [[...running.values()], servers]) await Promise.all(group.map((each) => each()));
    await unlock();
  };
  const stamp = () => stampOf(isOne ? [] : [folder, join(folder, MONITOR, ROSTER_FILE)]);
  let seen = stamp();
  try {
    const agents = admitted();
    for (const name of namesWith(SERVER_FILE)) servers.push(await runServer(parent, name));
    run(agents);
  } catch (error) {
    await stop();
    throw error;
  }
  timer = setInterval(() => {
    if (stamp() === seen) return;
    seen = stamp();
    try {
      run(admitted());
    } catch (error) {
      warn(`${messageOf(error)}; the market goes on as it was`);
    }
  }, CHECK_MS);
  return stop;
}
