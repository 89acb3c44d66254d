import { DIRECTOR, MEDIATOR, MONITOR, roleOf } from "../protocol/address.ts";
import { subjectsBetween } from "../protocol/subjects.ts";

/** Whom an agent may address; `*` is anybody. Projects never reach each other, and the monitor reaches no bidder. */
export function receiversOf(address: string, resourceAddresses: readonly string[]): string[] {
  const role = roleOf(address);
  if (role === "project") return [DIRECTOR, MEDIATOR, ...resourceAddresses];
  return role === "monitor" ? [DIRECTOR] : ["*"];
}

/** The subjects of one agent. Nothing else is allowed: no reply inbox and no JetStream API. */
export function permissionsOf(market: string, address: string, resourceAddresses: readonly string[]) {
  return {
    publish: { allow: receiversOf(address, resourceAddresses).flatMap((to) => subjectsBetween(market, address, to)) },
    subscribe: { allow: subjectsBetween(market, "*", address === MONITOR ? "*" : address) },
  };
}
