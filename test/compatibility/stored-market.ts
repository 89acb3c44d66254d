// Turns a market's folders into a fixture without secrets, and back into a market with new keys.
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { type KV, Kvm } from "@nats-io/kv";
import { createUser } from "@nats-io/nkeys";
import { connect } from "@nats-io/transport-node";
import { readJson } from "./json.ts";
import { freePort, type Market } from "./market.ts";

/** Secrets, files of a running process, and files too large for a fixture. */
const NOT_STORED = [
  "agent.key",
  "page.url",
  "alive",
  "nats.pid",
  "data",
  "report.html",
  "messages.jsonl",
  "joint.json",
];

/** The market must be stopped. The record of decisions is saved as `record.json`. */
export async function storeMarket(market: Market, fixture: string): Promise<void> {
  const entry = await withBucket(market, (bucket) => bucket.get("record"));
  const record = gunzipSync(entry!.value);
  // Of a site's past revisions, the last two are enough for `entente diff`.
  const isOld = (name: string) => Number(/^revision-(\d+)/.exec(name)?.[1]) < JSON.parse(`${record}`).revision - 1;
  const filter = (path: string) => !NOT_STORED.includes(basename(path)) && !isOld(basename(path));
  cpSync(market.folder, fixture, { recursive: true, filter });
  writeFileSync(`${fixture}/record.json`, record);
}

/** Only the keys and the port differ from what was stored. */
export async function restoreMarket(fixture: string, market: Market): Promise<void> {
  cpSync(fixture, market.folder, { recursive: true });
  await withBucket(market, (bucket) => bucket.put("record", gzipSync(readFileSync(market.pathOf("record.json")))));
  rmSync(market.pathOf("record.json"));
  await renewKeysAndPort(market);
}

export async function renewKeysAndPort(market: Market): Promise<void> {
  const replace = (old: string, text: string, files: string[]) => {
    for (const path of files.map((file) => market.pathOf(file)))
      writeFileSync(path, readFileSync(path, "utf8").replaceAll(old, text));
  };
  const { staff, sites } = readJson(market.pathOf("monitor/roster.json"));
  const publicKeys = { ...staff };
  for (const { role, id, publicKey } of sites) publicKeys[`${role}-${id}`] = publicKey;
  for (const agent of market.agents()) {
    const user = createUser();
    writeFileSync(market.pathOf(agent, "agent.key"), user.getSeed(), { mode: 0o600 });
    replace(publicKeys[agent], user.getPublicKey(), ["monitor/roster.json", "broker/users.conf"]);
  }
  const settings = market.agents().map((agent) => `${agent}/agent.json`);
  replace(market.server, `127.0.0.1:${await freePort()}`, ["broker/nats.conf", "invitation/market.json", ...settings]);
}

/** Opens the market's JetStream data with a broker that has no users. */
async function withBucket<Result>(market: Market, use: (bucket: KV) => Promise<Result>): Promise<Result> {
  const port = await freePort();
  await market.startBroker(["--jetstream", "--store_dir", "data", "--addr", "127.0.0.1", "--port", String(port)]);
  const connection = await connect({ servers: `127.0.0.1:${port}` });
  try {
    return await use(await new Kvm(connection).create("entente-main", { history: 1, allow_direct: false }));
  } finally {
    await connection.close();
    await market.stop(["broker"], "SIGTERM");
  }
}
