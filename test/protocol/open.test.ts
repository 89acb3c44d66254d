// The protocol as somebody outside the project meets it: its schema, and an agent that shares no code with Entente.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createUser } from "@nats-io/nkeys";
import { Ajv } from "ajv";
import { expect, test, vi } from "vitest";
import { protocolJsonSchema } from "../../protocol/json-schema.ts";
import { MECHANISM_MESSAGES, MECHANISMS } from "../../run/mechanisms.ts";
import { entente } from "../support/command.ts";
import { folderWith, portfolioOf, ROOT } from "../support/files.ts";
import { solveAndListen } from "../support/solve.ts";
import { PATIENCE, Running, SMALL, StandingMarket } from "../support/standing-market.ts";

const published = JSON.parse(readFileSync(join(ROOT, "docs/protocol.schema.json"), "utf8"));
const isValid = new Ajv({ strict: false }).compile(published);

test("the published schema is that of the code, and the manual names each of its ontologies", () => {
  expect(published).toEqual(protocolJsonSchema(MECHANISM_MESSAGES));
  const manual = readFileSync(join(ROOT, "docs/protocol.md"), "utf8");
  const ontologies: string[] = published.anyOf.flatMap(
    ({ properties }: { properties: { ontology?: { const: string } } }) => properties.ontology?.const ?? [],
  );
  expect(ontologies.length).toBeGreaterThan(30);
  expect(ontologies.filter((ontology) => !manual.includes(`\`${ontology}\``))).toEqual([]);
});

test.each([...MECHANISMS.keys()])(
  "every message under %s fits the schema, and none with another content does",
  async (mechanism) => {
    const { messages } = await solveAndListen(portfolioOf(SMALL), { mechanism, rounds: 3 });
    expect(messages.filter((message) => !isValid(message))).toEqual([]);
    expect(
      messages.filter((message) => isValid({ ...message, content: { ...(message.content as object), other: 1 } })),
    ).toEqual([]);
  },
);

test("every message about units fits the schema", async () => {
  const portfolio = portfolioOf({
    ...SMALL,
    resources: [{ id: "crane", units: ["A", "B"], moveTime: { a: 1, b: 2 } }],
  });
  const { messages } = await solveAndListen(portfolio, { rounds: 3 });
  expect(messages.filter((message) => !isValid(message))).toEqual([]);
});

test("the minimal agent imports nothing of Entente, and wins an envelope", { timeout: 120_000 }, async () => {
  const script = join(ROOT, "examples/minimal-agent.ts");
  expect([...readFileSync(script, "utf8").matchAll(/from "(.+)"/g)].map(([, name]) => name)).toEqual([
    "node:fs",
    "@nats-io/transport-node",
    "msgpackr",
  ]);
  const market = await StandingMarket.init({ ...SMALL, resources: [{ id: "crane", capacity: 1, moveTime: 2 }] });
  const key = createUser();
  const site = folderWith({ key: key.getSeed() });
  writeFileSync(
    join(site, "card"),
    JSON.stringify({ version: 1, market: "main", role: "project", id: "guest", publicKey: key.getPublicKey() }),
  );
  expect(await entente(["site", "add", join(site, "card"), "--dir", market.folder])).toMatchObject({ status: 0 });
  await market.startAll().get("broker").says("Server is ready");
  const agent = new Running(
    process.execPath,
    ["--import", "tsx", script, market.url, "main", "guest", join(site, "key"), "crane", "4"],
    ROOT,
  );

  const { stdout, stderr } = await market.negotiate("--json");
  expect(stderr).toBe("");
  await agent.says("revision 1");
  const [start, finish] = /from (\d+) to (\d+)/.exec(agent.output)!.slice(1).map(Number);
  expect(JSON.parse(stdout).projects).toContainEqual(expect.objectContaining({ id: "guest", finish }));
  const ledger = () =>
    JSON.parse(readFileSync(market.pathOf("resource-crane/state.json"), "utf8")).promises.committed.part.ledger;
  const profile = [...(start ? [start, 0] : []), 4, 1, 0];
  await vi.waitFor(() => expect(ledger()).toContainEqual({ project: "guest", profile }), PATIENCE);
  await market.expectRevision(1);
  // It knows nothing of units, and still gets one, with time for the travel.
  const { units } = JSON.parse(readFileSync(market.pathOf("resource-crane/bookings.json"), "utf8"));
  expect(units.work).toContainEqual({ unit: "crane 1", project: "guest", profile });
  expect(units.arrivals).toContainEqual(expect.objectContaining({ project: "guest", to: start }));
});
