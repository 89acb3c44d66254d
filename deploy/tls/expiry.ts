// Warns before a certificate of the market expires.
import { X509Certificate } from "node:crypto";
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { readTls } from "../folder/pem.ts";
import { SERVER_TLS_FILES } from "../setup/broker-folders.ts";
import { hasRoster, readRoster } from "../setup/roster.ts";

const WARNING_DAYS = 30;
export const DAY_MS = 86_400_000;

export function certificateAt(path: string): X509Certificate | undefined {
  return existsSync(path) ? new X509Certificate(readTls({ ca: path })?.ca ?? "") : undefined;
}

export const daysLeftOf = ({ validTo }: X509Certificate) => (Date.parse(validTo) - Date.now()) / DAY_MS;

/** One sentence for each certificate in a server's folder that expires soon, or has expired. */
export function warningsOfServer(folder: string): string[] {
  const remedies = {
    [SERVER_TLS_FILES.cert]: "Run entente renew, or replace it if it is your own.",
    [SERVER_TLS_FILES.ca]: "The servers and every site need a new one.",
  };
  return Object.entries(remedies).flatMap(([name, remedy]) => {
    const certificate = certificateAt(join(folder, name));
    if (certificate === undefined || daysLeftOf(certificate) > WARNING_DAYS) return [];
    const end = `${daysLeftOf(certificate) > 0 ? "expires" : "expired"} on ${new Date(certificate.validTo).toISOString().slice(0, 10)}`;
    return `The certificate ${join(folder, name)} ${end}, and no agent can connect after that. ${remedy}`;
  });
}

/** For the servers whose folders lie beside the monitor's. */
export function certificateWarnings(monitorFolder: string): string[] {
  const brokers = hasRoster(monitorFolder) ? readRoster(monitorFolder).brokers : [];
  return brokers.flatMap((broker) => warningsOfServer(join(dirname(resolve(monitorFolder)), broker)));
}
