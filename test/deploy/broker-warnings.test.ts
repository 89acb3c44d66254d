import { expect, test, vi } from "vitest";
import { entente } from "../support/command.ts";
import { BRISK, freePorts, PATIENCE, SMALL, StandingMarket } from "../support/standing-market.ts";

test("status names the servers that a cluster has lost", { timeout: 120_000 }, async () => {
  const hosts = (await freePorts(6)).map((port) => `127.0.0.1:${port}`);
  const [urls, routes] = [hosts.slice(0, 3), hosts.slice(3)];
  const market = await StandingMarket.init(SMALL, () => ["--nats", urls.join(), "--cluster", routes.join()]);
  for (const name of ["broker-1", "broker-2", "broker-3", "director"]) market.start(name);
  const status = () => entente(["status", "--dir", market.folder, "--timeout", "2"], BRISK);
  await vi.waitFor(async () => expect(await status()).toMatchObject({ status: 0, stderr: "" }), PATIENCE);

  await market.get("broker-2").end("SIGKILL");
  expect((await status()).stderr).toContain(`lost 1 of its 3 servers: ${urls[1]}. The market goes on`);
  await market.get("broker-3").end("SIGKILL");
  expect((await status()).stderr).toContain(
    `lost 2 of its 3 servers: ${urls[1]}, ${urls[2]}. Nothing can be committed`,
  );
});
