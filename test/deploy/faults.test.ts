// Real processes are killed while a gate holds the negotiation in a known phase.
import { readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { jetstreamManager } from "@nats-io/jetstream";
import { Kvm } from "@nats-io/kv";
import { expect, onTestFinished, test, vi } from "vitest";
import { connectNats } from "../../bus/nats.ts";
import { connectionConfigOf } from "../../deploy/folder/connection-config.ts";
import { entente } from "../support/command.ts";
import { QUIET, startGate } from "../support/gate.ts";
import { BRISK, freePorts, PATIENCE, StandingMarket, startAgent } from "../support/standing-market.ts";

const SLOW = { timeout: 180_000 };
const PHASES = ["introduce", "envelope-bid", "prepare-project", "commit"];

async function gatedMarket(more?: () => string[]) {
  const market = (await StandingMarket.init(undefined, more)).startAll("project-b", "monitor");
  await market.get("director").says("connected to the broker");
  const gate = await startGate(market, "project-b");
  /** Opens a negotiation, and settles once it is stuck in the phase. */
  const holdAt = async (phase: string, ...args: string[]) => {
    const reached = gate.holdAt(phase);
    const result = market.negotiate(...args);
    await reached;
    if (phase === "prepare-project")
      await vi.waitUntil(
        () => ["project-a", "resource-crane"].every((each) => market.promisesOf(each).prepared),
        PATIENCE,
      );
    return { result };
  };
  return { market, gate, holdAt };
}

async function mediatorConnection(market: StandingMarket) {
  const { access } = connectionConfigOf("mediator", { dir: market.pathOf("mediator"), heartbeat: 1, timeout: 10 });
  const transport = await connectNats("mediator", access, QUIET);
  onTestFinished(() => transport.close());
  return transport.connection;
}

test.each(["project-a", "resource-crane", "mediator", "director", "broker"])(
  "after SIGKILL of %s in each phase and a restart, the negotiation completes, once, for all",
  SLOW,
  async (victim) => {
    const { market, gate, holdAt } = await gatedMarket();
    for (const [index, phase] of PHASES.entries()) {
      const { result } = await holdAt(phase, "--json", "--seed", String(index));
      await market.get(victim).end("SIGKILL");
      gate.release();
      market.start(victim);
      const { stdout, stderr } = await result;
      expect(stderr.replace(/.* the broker\n/g, ""), phase).toBe("");
      expect(JSON.parse(stdout), phase).toMatchObject({ revision: index + 1, untold: [] });
      await market.expectRevision(index + 1);
    }
  },
);

test("if the mediator stays away, all agree afterwards on whether its revision stands", SLOW, async () => {
  const { market, gate, holdAt } = await gatedMarket();
  await market.negotiate();
  for (const [phase, standing] of [
    ["prepare-project", 1],
    ["commit", 2],
  ] as const) {
    const { result } = await holdAt(phase, "--wait", "2");
    await market.get("mediator").end("SIGKILL");
    expect(await result).toMatchObject({ status: 3, stderr: expect.stringContaining("the mediator has gone") });
    gate.release();
    await market.start("mediator").says("registered with the director");
    await market.expectRevision(standing);
    await vi.waitFor(async () => expect((await market.status()).revision).toBe(standing), PATIENCE);
  }
});

test("a second mediator stands by, takes over from a frozen one, and fences it off", SLOW, async () => {
  const { market, gate, holdAt } = await gatedMarket();
  const first = market.get("mediator");
  await first.says("registered with the director");
  const second = startAgent("mediator", market.pathOf("mediator"));
  await second.says("standing by: another process is acting as mediator");

  const { result } = await holdAt("prepare-project");
  first.child.kill("SIGSTOP");
  gate.release();
  expect((await result).stdout).toContain("Revision 1 is committed");
  first.child.kill("SIGCONT");
  await first.says("standing by");
  expect((await market.negotiate()).stdout).toContain("Revision 2 is committed");
  await market.expectRevision(2);
  expect(first.output).not.toContain("recorded the decision");
});

test("a mediator whose record another has written to cannot decide on its old base", SLOW, async () => {
  const { market, gate, holdAt } = await gatedMarket();
  const { result } = await holdAt("prepare-project");
  const bucket = await new Kvm(await mediatorConnection(market)).open("entente-main");
  await bucket.put("record", (await bucket.get("record"))!.value);
  gate.release();
  await market.get("mediator").says("fenced off");
  expect((await result).stdout).toContain("Revision 1 is committed");
  await market.expectRevision(1);
});

test("a frozen project is timed out and keeps its envelope; the others go on", SLOW, async () => {
  const { market, gate, holdAt } = await gatedMarket();
  await market.negotiate();
  const activitiesOfA = () => JSON.parse(readFileSync(market.pathOf("project-a/schedule.json"), "utf8")).projects;
  const before = activitiesOfA();
  await market.get("mediator").end("SIGTERM");
  await market.start("mediator", ["--timeout", "2"]).says("registered with the director");

  const { result } = await holdAt("introduce", "--objective", "makespan");
  market.get("project-a").child.kill("SIGSTOP");
  gate.release();
  expect(await result).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Revision 2 is committed[\s\S]*\na .* took no part/),
    stderr: expect.stringMatching(/project-a did not answer \S+ within 2 s; it keeps what it held/),
  });
  market.get("project-a").child.kill("SIGCONT");
  await market.expectRevision(2);
  expect(activitiesOfA()).toEqual(before);
});

test("a cluster of three survives the loss of the record's leader during a negotiation", SLOW, async () => {
  const ports = (await freePorts(6)).map((port) => `127.0.0.1:${port}`);
  const { market, gate, holdAt } = await gatedMarket(() => [
    "--nats",
    ports.slice(0, 3).join(),
    "--cluster",
    ports.slice(3).join(),
  ]);
  const { result } = await holdAt("prepare-project");
  const { streams } = await jetstreamManager(await mediatorConnection(market));
  const [record, messages] = await Promise.all(
    ["KV_entente-main", "entente-main-messages"].map((name) => streams.info(name)),
  );
  expect([record!.config.num_replicas, messages!.config.num_replicas]).toEqual([3, 3]);
  expect(messages!.state.messages).toBeGreaterThan(0);

  await market.get(record!.cluster!.leader!).end("SIGKILL");
  gate.release();
  expect((await result).stdout).toContain("Revision 1 is committed");
  await market.expectRevision(1);
  expect((await market.negotiate()).stdout).toContain("Revision 2 is committed");
});

test("damaged or missing state is reported, and never reset", SLOW, async () => {
  const market = (await StandingMarket.init()).startAll("monitor");
  await market.negotiate();
  for (const party of ["project-a", "resource-crane"]) {
    await market.get(party).end("SIGTERM");
    const path = market.pathOf(party, "state.json");
    const good = readFileSync(path, "utf8");
    const cases = [
      [good.slice(0, 90), "is damaged: it is not JSON"],
      ["", "is damaged: it is not JSON"],
      [good.replace('"revision":1', '"revision":7'), "does not match its checksum"],
      [good.replace('"version":2', '"version":3'), "has version 3"],
      [readFileSync(market.pathOf("project-b/state.json"), "utf8"), 'this is the state of "project-b"'],
    ] as const;
    for (const [damaged, words] of cases) {
      writeFileSync(path, damaged);
      expect(await market.start(party).ended).toBe(2);
      expect(market.get(party).output).toMatch(new RegExp(`state\\.json: .*${words}`));
      expect(readFileSync(path, "utf8")).toBe(damaged);
    }
    rmSync(path);
    await market.start(party).says("stale: its stored state lacks its last commitment");
  }
  for (const party of ["resource-crane", "project-a"]) {
    const confirm = () => entente(["event", "confirm", "--dir", market.pathOf(party)], BRISK);
    let answer = await confirm();
    // An agent says that it is stale a moment before its folder shows that it is serving.
    for (let tries = 0; tries < 20 && answer.stderr.includes("no agent is serving"); tries++) answer = await confirm();
    expect(answer).toMatchObject({ status: 0 });
  }
  await market.expectRevision(3);
});

test("a lost or damaged record stops negotiations, and changes no site's commitment", SLOW, async () => {
  const market = (await StandingMarket.init()).startAll("monitor");
  await market.negotiate();
  const data = market.pathOf("broker/data");
  await market.get("broker").end("SIGTERM");
  renameSync(data, `${data}.saved`);
  market.start("broker");
  expect(await market.negotiate()).toMatchObject({ status: 3, stderr: expect.stringContaining("Run entente recover") });

  const bucket = await new Kvm(await mediatorConnection(market)).open("entente-main");
  await vi.waitFor(async () => {
    await bucket.put("record", "scribble");
    expect(await market.negotiate()).toMatchObject({ status: 3, stderr: expect.stringContaining("is damaged") });
  }, PATIENCE);
  expect((await bucket.get("record"))!.string()).toBe("scribble");
  await market.expectRevision(1);

  await market.get("broker").end("SIGTERM");
  rmSync(data, { recursive: true });
  renameSync(`${data}.saved`, data);
  market.start("broker");
  expect((await market.negotiate()).stdout).toContain("Revision 2 is committed");
});
