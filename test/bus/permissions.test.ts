import { connect, nkeyAuthenticator } from "@nats-io/transport-node";
import { expect, onTestFinished, test, vi } from "vitest";
import { brokerConfiguration } from "../../bus/broker/configuration.ts";
import { createCredentials } from "../../bus/credentials.ts";
import { MemoryBus } from "../../bus/memory.ts";
import { connectNats } from "../../bus/nats.ts";
import { startConfiguredNats } from "../support/nats.ts";

const ADDRESSES = ["mediator", "monitor", "project-a", "project-b", "resource-crane"];
const silent = { info() {}, warn() {}, error() {} };

async function market() {
  const keys = new Map(ADDRESSES.map((address) => [address, createCredentials()]));
  const publicKeys = new Map([...keys].map(([address, { publicKey }]) => [address, publicKey]));
  const url = await startConfiguredNats((listen) => brokerConfiguration("m", publicKeys, listen));
  const join = async (address: string) => {
    const transport = await connectNats(address, { urls: [url], market: "m", credentials: keys.get(address) }, silent);
    onTestFinished(() => transport.close());
    return transport;
  };
  /** A client of the NATS library's own, with project a's key and none of Entente's restraint. */
  const rogue = await connect({
    servers: url,
    authenticator: nkeyAuthenticator(Buffer.from(keys.get("project-a")!.seed)),
  });
  onTestFinished(() => rogue.close());
  const violations: string[] = [];
  void (async () => {
    for await (const status of rogue.status()) if (status.type === "error") violations.push(status.error.message);
  })();
  return { url, join, rogue, violations };
}

test("a project's key lets it publish as itself to the mediator and the resources, and nothing else", async () => {
  const { join, rogue, violations } = await market();
  const seen: string[] = [];
  await (await join("monitor")).observe(({ from, to }) => seen.push(`${from} to ${to}`), true);
  const forbidden = [
    "entente.m.project-a.project-b",
    "entente.m.project-a.project-b.search",
    "entente.m.project-b.mediator",
    "entente.m.mediator.resource-crane",
    "entente.other.project-a.mediator",
    "$JS.API.INFO",
  ];
  for (const subject of [...forbidden, "entente.m.project-a.mediator", "entente.m.project-a.resource-crane"])
    rogue.publish(subject);
  await vi.waitFor(() => {
    expect(seen).toEqual(["project-a to mediator", "project-a to resource-crane"]);
    expect(violations).toEqual(forbidden.map((subject) => expect.stringContaining(`Publish to "${subject}"`)));
  }, 10_000);
});

test("a project's key lets it read its own messages alone", async () => {
  const { join, rogue } = await market();
  const heard: string[] = [];
  const refused: string[] = [];
  const forbidden = ["entente.m.*.project-b", "entente.m.*.*", "entente.m.project-b.mediator", "entente.m.>", ">"];
  for (const subject of [...forbidden, "entente.m.*.project-a"]) {
    rogue.subscribe(subject, {
      callback: (error, message) => void (error ? refused.push(subject) : heard.push(message.subject)),
    });
  }
  await rogue.flush();
  const mediator = await join("mediator");
  for (const to of ["project-b", "project-a"]) mediator.send(to, new Uint8Array(1), false);
  await vi.waitFor(() => expect(heard).toContain("entente.m.mediator.project-a"), 10_000);
  expect(heard).toHaveLength(1);
  expect(refused).toEqual(forbidden);
});

test("the broker admits nobody without a listed key", async () => {
  const { url } = await market();
  for (const credentials of [undefined, createCredentials()]) {
    await expect(connectNats("project-a", { urls: [url], market: "m", credentials }, silent)).rejects.toThrow(
      /authorization violation/i,
    );
  }
});

test("the in-memory bus keeps projects apart too", async () => {
  const project = new MemoryBus().connect("project-a");
  expect(() => project.send("project-b", new Uint8Array(1), false)).toThrow("project-a may not address project-b");
  await expect(project.observe(() => {}, false)).rejects.toThrow("may not observe");
});
