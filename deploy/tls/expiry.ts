// Warns before a certificate of the market expires.
import { X509Certificate } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { hasRoster, readRoster } from "../setup/roster.ts";

const WARNING_DAYS = 30;
export const DAY_MS = 86_400_000;

export const daysLeftOf = (pem: string | Buffer) =>
  (Date.parse(new X509Certificate(pem).validTo) - Date.now()) / DAY_MS;

/** One sentence for each certificate in the servers' folders, beside the monitor's, that expires soon or has expired. */
export function certificateWarnings(monitorFolder: string): string[] {
  const brokers = hasRoster(monitorFolder) ? readRoster(monitorFolder).brokers : [];
  const names = brokers.flatMap((broker) => [join(broker, "server.pem"), join(broker, "ca.pem")]);
  return names.flatMap((name) => {
    const path = join(dirname(resolve(monitorFolder)), name);
    const days = existsSync(path) ? daysLeftOf(readFileSync(path)) : Infinity;
    if (days > WARNING_DAYS) return [];
    const date = new Date(Date.now() + days * DAY_MS).toISOString().slice(0, 10);
    return `The certificate ${name} ${days > 0 ? "expires" : "expired"} on ${date}. No agent can connect after that, so replace it.`;
  });
}
