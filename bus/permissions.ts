import { DIRECTOR, MEDIATOR, MONITOR, roleOf } from "../protocol/address.ts";
import { subjectOf, subjectsBetween } from "../protocol/subjects.ts";

/** Whom an agent may address; `*` is anybody. Projects never reach each other. */
export function receiversOf(address: string, resourceAddresses: readonly string[]): string[] {
  const role = roleOf(address);
  if (role === "project") return [DIRECTOR, MEDIATOR, ...resourceAddresses];
  return role === "monitor" ? [DIRECTOR, ...resourceAddresses] : ["*"];
}

/** The two subjects of one invitation, or with `*` of all. They lie outside the market's own, and so outside its logs. */
export function joinSubjectsOf(market: string, invitation: string) {
  const prefix = `entente-join.${market}.${invitation}`;
  return { question: `${prefix}.question`, answer: `${prefix}.answer` };
}

export function invitationPermissionsOf(market: string, invitation: string) {
  const { question, answer } = joinSubjectsOf(market, invitation);
  return { publish: { allow: [question] }, subscribe: { allow: [answer] } };
}

/** Where JetStream answers an agent. */
export function inboxOf(address: string): string {
  return `_INBOX.${address}`;
}

/** The key-value bucket with a market's record of decisions, and the stream with its messages. */
export function storesOf(market: string) {
  return { bucket: `entente-${market}`, stream: `entente-${market}-messages` };
}

/** The subjects of one agent. Nothing else is allowed. Only the mediator and the monitor have an inbox and a part of the JetStream API. */
export function permissionsOf(
  market: string,
  address: string,
  resourceAddresses: readonly string[],
  projectAddresses: readonly string[],
) {
  const publish = receiversOf(address, resourceAddresses).flatMap((to) => subjectsBetween(market, address, to));
  // For the register and its receipt. These two take no other message from each other.
  const peers = address === MONITOR ? projectAddresses : roleOf(address) === "project" ? [MONITOR] : [];
  publish.push(...peers.map((to) => subjectOf(market, { from: address, to, tentative: true })));
  const subscribe = subjectsBetween(market, "*", address === MONITOR ? "*" : address);
  const { bucket, stream } = storesOf(market);
  if (address === MEDIATOR || address === MONITOR) subscribe.push(`${inboxOf(address)}.>`);
  if (address === MONITOR) {
    const { question, answer } = joinSubjectsOf(market, "*");
    publish.push(`$JS.API.STREAM.INFO.${stream}`, `$JS.API.STREAM.MSG.GET.${stream}`, answer);
    subscribe.push(question);
  }
  if (address === MEDIATOR) {
    const calls = [
      `INFO.KV_${bucket}`,
      `CREATE.KV_${bucket}`,
      `MSG.GET.KV_${bucket}`,
      `INFO.${stream}`,
      `CREATE.${stream}`,
    ];
    publish.push("$JS.API.INFO", `$KV.${bucket}.>`, ...calls.map((call) => `$JS.API.STREAM.${call}`));
  }
  return { publish: { allow: publish }, subscribe: { allow: subscribe } };
}
