// Network namespaces of the current test, joined by a bridge of their own. They have no way out.
import { execFileSync, spawnSync } from "node:child_process";
import { onTestFinished } from "vitest";

const nameOf = (host: string) => `entente-${process.pid}-${host}`;
const ip = (line: string) => execFileSync("ip", line.split(" "));

/** It needs Linux, iproute2 and root. */
export function canMakeNamespaces(): boolean {
  const name = nameOf("probe");
  return ["add", "delete"].every((action) => spawnSync("ip", ["netns", action, name]).status === 0);
}

export interface Host {
  readonly address: string;
  /** Put this before a command, to run it there. */
  readonly prefix: readonly string[];
}

export function makeHosts<Name extends string>(names: readonly Name[]): Record<Name, Host> {
  const hub = nameOf("hub");
  for (const namespace of [hub, ...names.map(nameOf)]) {
    ip(`netns add ${namespace}`);
    onTestFinished(() => void ip(`netns delete ${namespace}`));
  }
  ip(`-n ${hub} link add hub up type bridge`);
  const hosts = names.map((name, index) => {
    const [own, address] = [nameOf(name), `10.77.0.${index + 1}`];
    ip(`-n ${hub} link add port${index} up master hub type veth peer name eth0 netns ${own}`);
    ip(`-n ${own} address add ${address}/24 dev eth0`);
    for (const device of ["lo", "eth0"]) ip(`-n ${own} link set ${device} up`);
    return [name, { address, prefix: ["ip", "netns", "exec", own] }];
  });
  return Object.fromEntries(hosts);
}
