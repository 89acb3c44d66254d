// Where an agent is and how it reaches its market: from flags, else the environment, else agent.json in its folder.
import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { Runtime } from "../../agents/runtime/runtime.ts";
import { InputError, SystemError } from "../../base/errors.ts";
import { connectNats, type NatsAccess, type NatsTransport, retryDelayMs } from "../../bus/nats.ts";
import type { Role } from "../../protocol/address.ts";
import { type Log, pause, type Timing } from "../../protocol/roles/channel.ts";
import { systemClock } from "../../run/system.ts";
import { readKey } from "./key-file.ts";
import { readTls } from "./pem.ts";
import { type AgentSettings, KEY_FILE, readJsonIfAny, SETTINGS_FILE, settingsSchema } from "./settings.ts";

export interface ConnectionFlags {
  readonly dir: string;
  readonly nats?: string[];
  readonly market?: string;
  readonly key?: string;
  readonly tlsCa?: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly heartbeat: number;
  readonly timeout: number;
}

export interface ConnectionConfig {
  readonly folder: string;
  readonly settings: Partial<AgentSettings>;
  readonly access: NatsAccess;
  readonly timing: Timing;
}

export function connectionConfigOf(role: Role, flags: ConnectionFlags): ConnectionConfig {
  // The operator's commands take the market's folder as well as the monitor's.
  const folder =
    role === "monitor" && existsSync(join(flags.dir, role, SETTINGS_FILE)) ? join(flags.dir, role) : flags.dir;
  const path = join(folder, SETTINGS_FILE);
  const settings: Partial<AgentSettings> = readJsonIfAny(path, settingsSchema) ?? {};
  if ((settings.role ?? role) !== role)
    throw new InputError(path, undefined, `this is the folder of a ${settings.role}, not of a ${role}`);
  const [urls, market] = [flags.nats ?? settings.servers, flags.market ?? settings.market];
  if (urls === undefined || market === undefined)
    throw new InputError(
      path,
      undefined,
      `there is no such file; name the ${role}'s folder with --dir, or give --nats and --market`,
    );

  const inFolder = (name: string | undefined) => name && resolve(folder, name);
  const tls = readTls({
    ca: flags.tlsCa ?? inFolder(settings.tls?.ca),
    cert: flags.tlsCert ?? inFolder(settings.tls?.cert),
    key: flags.tlsKey ?? inFolder(settings.tls?.key),
  });
  const credentials = readKey(flags.key ?? join(folder, KEY_FILE));
  return {
    folder,
    settings,
    access: { urls, market, credentials, reconnect: true, tls: tls ?? (settings.tls && {}) },
    timing: { heartbeatMs: flags.heartbeat * 1000, timeoutMs: flags.timeout * 1000 },
  };
}

/** Tries for `waitMs`, since the broker may start later, or admit the key later. */
export async function connectAt(
  { access, timing }: ConnectionConfig,
  address: string,
  log: Log,
  waitMs: number,
): Promise<{ runtime: Runtime; transport: NatsTransport }> {
  const startedAt = systemClock.now();
  const giveUpAt = startedAt + waitMs;
  for (let lastCause = ""; ; await pause(systemClock, retryDelayMs(systemClock.now() - startedAt))) {
    try {
      const transport = await connectNats(address, access, log);
      const instance = randomBytes(6).toString("base64url");
      return { transport, runtime: new Runtime(transport, systemClock, log, { instance, timing }) };
    } catch (error) {
      if (!(error instanceof SystemError) || systemClock.now() >= giveUpAt) throw error;
      if (error.message !== lastCause) log.warn({}, `${error.message}; trying again`);
      lastCause = error.message;
    }
  }
}
