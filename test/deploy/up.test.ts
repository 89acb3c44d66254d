import { X509Certificate } from "node:crypto";
import { chmodSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { issueServerCertificate } from "../../deploy/tls/authority.ts";
import { certificateWarnings } from "../../deploy/tls/expiry.ts";
import { descendantsOf, entente, start, stillAlive } from "../support/command.ts";
import { fileWith, folderWith } from "../support/files.ts";
import { linkIn, runEntente, startUp } from "../support/market-up.ts";
import { PATIENCE, SMALL, StandingMarket } from "../support/standing-market.ts";

const SLOW = { timeout: 180_000 };

test("up restarts what dies, follows the roster, and leaves no process behind", SLOW, async () => {
  const market = await StandingMarket.init();
  const up = await startUp(market.folder);
  expect((await market.negotiate()).status).toBe(0);
  await market.expectRevision(1);
  await up.says("The page of project-a is at");
  const second = await runEntente(["up"], market.folder);

  const processes = () => descendantsOf(up.child.pid!);
  for (const words of ["agent mediator", "nats.conf"])
    process.kill(processes().find(({ command }) => command.includes(words))!.pid, "SIGKILL");
  await up.says("mediator: it was killed by SIGKILL; starting it again");
  await up.says("broker: the NATS broker died");
  expect((await market.negotiate()).status).toBe(0);
  await market.expectRevision(2);
  expect([await second.ended, second.output]).toEqual([2, expect.stringContaining("another entente up or join")]);

  const plan = fileWith({ id: "c", activities: [{ id: "x", duration: 1, needs: { crane: 1 } }] });
  const site = market.pathOf("project-c");
  await entente(["site", "create", "project", plan, "--invitation", market.pathOf("invitation"), "--out", site]);
  const added = await entente(["site", "add", join(site, "public.json"), "--dir", market.folder]);
  expect(added.stdout).toBe("project-c is admitted.\n");
  await entente(["site", "revoke", "project", "a", "--dir", market.folder]);
  await up.says("project-a: stopping it");
  const { projects } = JSON.parse((await market.negotiate("--json")).stdout);
  expect(projects.map(({ id }: { id: string }) => id).sort()).toEqual(["b", "c"]);

  const last = processes();
  await up.end("SIGKILL");
  await vi.waitFor(() => expect(stillAlive(last)).toEqual([]), PATIENCE);
});

test("a market beyond loopback gets an authority and certificates, and one on loopback none", async () => {
  const init = async (url: string) => {
    const out = join(folderWith(), "market");
    return { out, ...(await entente(["init", fileWith(SMALL), "--out", out, "--nats", url])) };
  };
  const { out, stdout } = await init("nats://planserver:4222,[fd00::7]:4222");
  expect(stdout).toContain("over TLS");
  const read = (name: string) => readFileSync(join(out, name), "utf8");
  const [authority, server] = ["project-a/ca.pem", "broker/server.pem"].map((name) => new X509Certificate(read(name)));
  expect(server!.verify(authority!.publicKey)).toBe(true);
  expect([server!.checkHost("planserver"), server!.checkIP("fd00::7")]).toEqual(["planserver", "fd00::7"]);
  expect(read("broker/nats.conf")).toContain('"cert_file": "server.pem"');
  expect(JSON.parse(read("project-a/agent.json")).tls).toEqual({ ca: "ca.pem" });
  expect(statSync(join(out, "monitor/authority.key")).mode & 0o777).toBe(0o600);

  expect((await entente(["renew", "--dir", out])).status).toBe(0);
  const renewed = new X509Certificate(read("broker/server.pem"));
  expect(renewed.fingerprint).not.toBe(server!.fingerprint);
  expect([renewed.subjectAltName, renewed.verify(authority!.publicKey)]).toEqual([server!.subjectAltName, true]);

  const local = await init("localhost:4222");
  expect(readFileSync(join(local.out, "broker/nats.conf"), "utf8")).not.toContain("tls");
  expect(await entente(["renew", "--dir", local.out])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("nothing to renew"),
  });
});

test("a certificate that expires is named, and up renews it", SLOW, async () => {
  const market = await StandingMarket.init({ resources: SMALL.resources }, (url) => [
    "--nats",
    url.replace("nats", "tls"),
  ]);
  const read = (name: string) => readFileSync(market.pathOf(name), "utf8");
  const warnings = () => certificateWarnings(market.pathOf("monitor"));
  expect(warnings()).toEqual([]);
  const authority = { cert: read("monitor/ca.pem"), key: read("monitor/authority.key") };
  for (const [days, words] of [
    [20, /server\.pem expires on \d{4}-/],
    [-0.5, /server\.pem expired on .* entente renew/],
  ] as const) {
    const { cert, key } = await issueServerCertificate(authority, [], days);
    writeFileSync(market.pathOf("broker/server.pem"), cert);
    writeFileSync(market.pathOf("broker/server.key"), key);
    expect(warnings()).toEqual([expect.stringMatching(words)]);
  }
  await (await startUp(market.folder)).says("broker: renewed its certificate");
  expect(warnings()).toEqual([]);
  await vi.waitFor(async () => expect((await market.status()).revision).toBe(0), PATIENCE);
});

test("the browser's arguments hold a link that works once, and it leads to the lasting one", async () => {
  const folder = folderWith({ browser: '#!/bin/sh\necho "$1" > "$0.tmp" && mv "$0.tmp" "$0.link"\n' });
  chmodSync(join(folder, "browser"), 0o700);
  const { child } = start(["open", "--dir", folderWith()], { BROWSER: join(folder, "browser") });
  let output = "";
  child.stdout!.on("data", (text) => {
    output += text;
  });
  const once = await vi.waitFor(() => readFileSync(join(folder, "browser.link"), "utf8").trim(), PATIENCE);
  const lasting = linkIn(output);
  expect(once).not.toContain(new URL(lasting).searchParams.get("token"));
  expect(await fetch(once)).toMatchObject({ status: 200, url: lasting });
  expect((await fetch(once)).status).toBe(401);
  expect((await fetch(once.replace("once=", "token="))).status).toBe(401);
  expect((await fetch(new URL("one-time-link", once), { method: "POST" })).status).toBe(401);
  expect((await fetch(lasting)).status).toBe(200);
});
