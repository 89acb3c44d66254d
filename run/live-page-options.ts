// Where the live page is served, and the settings of a negotiation that it requests.

import { randomBytes } from "node:crypto";
import { printable } from "../base/text.ts";
import type { ControlRequests } from "../monitor/live/controls.ts";
import type { Settings } from "../protocol/messages/negotiation.ts";
import type { PageAddress } from "../web/operator/server.ts";
import { MECHANISMS, settingsFault, settingsFrom } from "./mechanisms.ts";

export const MONITOR_PORT = 7700;

export interface WatchFlags {
  readonly watch?: boolean;
  readonly watchAt?: { readonly host: string; readonly port: number };
  readonly watchHost?: string[];
}

export function pageAddressOf(
  { watchAt, watchHost = [] }: WatchFlags,
  usualPort: number,
  token = randomBytes(24).toString("base64url"),
): PageAddress {
  return { host: "127.0.0.1", port: usualPort, ...watchAt, hostNames: watchHost, token };
}

/** What the request leaves open comes from the last settings; the objective and the options only for the same mechanism. */
export function settingsOfRequest(
  { mechanism, seconds, objective, settle }: ControlRequests["negotiate"],
  last: Settings | undefined,
  isAgreed: boolean,
): Settings {
  if (!MECHANISMS.has(mechanism)) throw new Error(`there is no mechanism ${printable(mechanism)}`);
  const kept = last?.mechanism === mechanism ? last : undefined;
  const request = { mechanism, objective: objective ?? kept?.objective, seed: last?.seed, timeLimit: seconds };
  const settings = settingsFrom({ ...request, settle: settle ?? last?.settle }, kept?.options);
  const fault = settingsFault(settings, isAgreed);
  if (fault !== undefined) throw new Error(fault);
  return settings;
}
