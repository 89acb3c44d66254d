// Configurations of `nats-server`.
import { type Role, roleOf } from "../../protocol/address.ts";
import { invitationPermissionsOf, permissionsOf } from "../permissions.ts";
import { LEAST_BROKER_VERSION } from "./version.ts";

/** Many agents starting at once on few cores can take longer than the default two seconds to sign in. */
const SIGN_IN_SECONDS = 30;

export const SERVER_FILE = "nats.conf";
export const USERS_FILE = "users.conf";

type PublicKeys = ReadonlyMap<string, string>;

/** One user for each agent, given by address with its public key, and one for each invitation, given by id. */
function authorizationOf(market: string, publicKeys: PublicKeys, invitations: PublicKeys = new Map()) {
  const withRole = (role: Role) => [...publicKeys.keys()].filter((address) => roleOf(address) === role);
  const [resources, projects] = [withRole("resource"), withRole("project")];
  const users = [
    ...[...publicKeys].map(([address, nkey]) => ({
      nkey,
      permissions: permissionsOf(market, address, resources, projects),
    })),
    ...[...invitations].map(([id, nkey]) => ({ nkey, permissions: invitationPermissionsOf(market, id) })),
  ];
  return { timeout: SIGN_IN_SECONDS, users };
}

/** For the private broker of one command. */
export function brokerConfiguration(market: string, publicKeys: PublicKeys, listen: string): string {
  return JSON.stringify({ listen, authorization: authorizationOf(market, publicKeys) }, null, 2);
}

export function usersConfiguration(market: string, publicKeys: PublicKeys, invitations: PublicKeys): string {
  const note = "# Written anew whenever the roster or the invitations change.\n";
  return note + entriesOf({ authorization: authorizationOf(market, publicKeys, invitations) });
}

interface Server {
  readonly name: string;
  readonly listen: string;
  /** File names in the server's folder. With `verify`, clients need a certificate of the same authority. */
  readonly tls?: { readonly ca_file?: string; readonly cert_file: string; readonly key_file: string; verify: boolean };
  readonly cluster?: { readonly listen: string; readonly peers: readonly string[]; readonly password: string };
}

/** For a standing market. It includes `USERS_FILE`, and its paths count from the folder in which the server runs. */
export function serverConfiguration({ name, listen, tls, cluster }: Server): string {
  const settings = {
    server_name: name,
    listen,
    pid_file: "nats.pid",
    // Without `sync_interval`, JetStream would acknowledge a decision before it is on the disk.
    jetstream: { store_dir: "data", sync_interval: "always" },
    tls: tls && { ...tls, timeout: SIGN_IN_SECONDS },
    cluster: cluster && {
      name: "entente",
      listen: cluster.listen,
      no_advertise: true,
      authorization: { user: "route", password: cluster.password },
      routes: cluster.peers.map((peer) => `nats-route://route:${cluster.password}@${peer}`),
      tls: tls && { ca_file: tls.ca_file, cert_file: tls.cert_file, key_file: tls.key_file },
    },
  };
  const notes =
    "# Start the server in this folder: nats-server --config nats.conf\n" +
    `# It must be version ${LEAST_BROKER_VERSION} or later. An older one stops with: unknown field "sync_interval".\n` +
    "# Keep that setting: without it, a power cut can lose a committed decision.\n";
  return `${notes}${entriesOf(settings)}include ./${USERS_FILE}\n`;
}

function entriesOf(settings: object): string {
  return Object.entries(settings)
    .flatMap(([key, value]) => (value === undefined ? [] : `${key}: ${JSON.stringify(value, null, 2)}\n`))
    .join("");
}
