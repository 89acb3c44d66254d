import { execFileSync, spawnSync } from "node:child_process";
import { copyFileSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { entente } from "../support/command.ts";
import { folderWith } from "../support/files.ts";
import { freePorts, StandingMarket } from "../support/standing-market.ts";

const hasOpenssl = spawnSync("openssl", ["version"]).status === 0;

/** An authority of its own, with a server's and a client's certificate. Gives the path of each file by name. */
function authority(serverName = "IP:127.0.0.1") {
  const cwd = folderWith();
  const issue = (name: string, more: string) => {
    const args = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=${name} -keyout ${name}.key -out ${name}.pem${more}`;
    execFileSync("openssl", args.split(" "), { cwd, stdio: "ignore" });
  };
  const signed = " -CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE";
  issue("ca", "");
  issue("server", `${signed} -addext subjectAltName=${serverName}`);
  issue("client", signed);
  const pathOf = (name: string) => join(cwd, name);
  return {
    pathOf,
    flags: ["--tls-ca", pathOf("ca.pem"), "--tls-cert", pathOf("server.pem"), "--tls-key", pathOf("server.key")],
  };
}

test.skipIf(!hasOpenssl)("a market runs on TLS with its own authority, client certificates and two URLs", async () => {
  const [ours, theirs] = [authority(), authority()];
  const [unused] = await freePorts(1);
  const market = await StandingMarket.init(undefined, (url) => [
    ...ours.flags,
    "--tls-clients",
    "--nats",
    `${url},127.0.0.1:${unused}`,
  ]);
  expect(statSync(market.pathOf("broker/server.key")).mode & 0o777).toBe(0o600);
  const status = (...args: string[]) => entente(["status", "--dir", market.folder, "--nats", market.url, ...args]);
  expect(await status()).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("client.pem: there is no such file"),
  });
  for (const name of market.members().slice(1))
    for (const file of ["client.pem", "client.key"]) copyFileSync(ours.pathOf(file), market.pathOf(name, file));

  expect((await market.startAll("monitor").negotiate()).status).toBe(0);
  await market.expectRevision(1);

  const refused = { status: 3, stderr: expect.stringContaining("cannot connect to the NATS broker") };
  expect(await status("--tls-ca", theirs.pathOf("ca.pem"))).toMatchObject(refused);
  expect(
    await status("--tls-cert", theirs.pathOf("client.pem"), "--tls-key", theirs.pathOf("client.key")),
  ).toMatchObject(refused);
  expect(await status("--tls-key", theirs.pathOf("client.key"))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("this is not the key of"),
  });
  const settings = JSON.parse(readFileSync(market.pathOf("monitor/agent.json"), "utf8"));
  writeFileSync(market.pathOf("monitor/agent.json"), JSON.stringify({ ...settings, tls: { ca: "ca.pem" } }));
  expect(await status()).toMatchObject(refused);
});

test.skipIf(!hasOpenssl)("a server with another's name, or without TLS, is refused", async () => {
  const elsewhere = authority("DNS:localhost");
  const markets = [await StandingMarket.init(undefined, () => elsewhere.flags), await StandingMarket.init()];
  for (const [index, words] of [/is not in the cert's list/, /tls/].entries()) {
    const market = markets[index]!;
    await market.start("broker").says("Server is ready");
    const result = await entente(["status", "--dir", market.folder, "--tls-ca", elsewhere.pathOf("ca.pem")]);
    expect(result).toMatchObject({ status: 3, stderr: expect.stringMatching(words) });
  }
});
