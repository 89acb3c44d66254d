import { roleOf } from "../../protocol/address.ts";
import { permissionsOf } from "../permissions.ts";

/** A `nats-server` configuration with one user for each agent, given by address with its public key. */
export function brokerConfiguration(market: string, publicKeys: ReadonlyMap<string, string>, listen: string): string {
  const resources = [...publicKeys.keys()].filter((address) => roleOf(address) === "resource");
  const users = [...publicKeys].map(([address, nkey]) => ({
    nkey,
    permissions: permissionsOf(market, address, resources),
  }));
  // Many agents starting at once on few cores can take longer than the default two seconds to sign in.
  return JSON.stringify({ listen, authorization: { timeout: 30, users } }, null, 2);
}
