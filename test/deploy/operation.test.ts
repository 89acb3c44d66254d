// A standing market as its operator and its sites use it.
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { MECHANISMS } from "../../run/mechanisms.ts";
import { entente, start } from "../support/command.ts";
import { fileWith, folderWith } from "../support/files.ts";
import { startGate } from "../support/gate.ts";
import { PLANNERS } from "../support/plans.ts";
import { BRISK, PATIENCE, SMALL, StandingMarket, startAgent } from "../support/standing-market.ts";

const SLOW = { timeout: 120_000 };

test("agents start in any order, commit a plan, show their state and stop on SIGTERM", SLOW, async () => {
  const market = (await StandingMarket.init()).startAll("broker", "director");
  const health = async (name: string) => (await entente(["health", "--dir", market.pathOf(name)])).status;
  await market.get("project-a").says("cannot connect to the NATS broker");
  expect(await entente(["status", "--dir", market.folder])).toMatchObject({
    status: 3,
    stderr: expect.stringContaining("cannot connect"),
  });
  market.start("broker");
  await market.get("monitor").says("connected to the broker");
  expect(await health("project-a")).toBe(1);
  market.start("director");

  const { status, stdout } = await market.negotiate();
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/^Revision 1 is committed.*\n\nproject +finish +delay cost\na /),
  ]);
  await market.expectRevision(1);
  await vi.waitFor(async () => {
    expect((await entente(["status", "--dir", market.folder], BRISK)).stdout).toBe(
      [
        "Revision 1 stands.\n",
        "agent           state    revision",
        "director        present",
        "mediator        present         1",
        "project-a       present         1",
        "project-b       present         1",
        "resource-crane  present         1",
        "monitor         present\n",
      ].join("\n"),
    );
    expect(await health("project-a")).toBe(0);
  }, PATIENCE);
  const own = ["resources.yaml", "plan.yaml"].map((name) => market.pathOf("project-a", name));
  expect((await entente(["check", ...own, "--schedule", market.pathOf("project-a/schedule.json")])).status).toBe(0);
  const traffic = readFileSync(market.pathOf("monitor/messages.jsonl"), "utf8");
  expect(traffic).toContain('"ontology":"commit"');
  expect(traffic).not.toContain("SECRET");

  expect(await market.get("project-b").end("SIGTERM")).toBe(0);
  expect((await market.status()).agents).toContainEqual(
    expect.objectContaining({ address: "project-b", present: false }),
  );
  expect(await health("project-b")).toBe(1);
  for (const name of market.members().slice(1)) {
    expect(await market.get(name).end("SIGTERM"), name).toBe(0);
    const secret = readFileSync(market.pathOf(name, "agent.key"), "utf8").trim();
    expect(market.get(name).output + traffic).not.toContain(secret);
  }
});

test("sites with keys of their own are added and revoked while the others run", SLOW, async () => {
  const market = (await StandingMarket.init({ ...SMALL, projects: SMALL.projects.slice(0, 1) })).startAll("monitor");
  expect((await market.negotiate()).status).toBe(0);
  const reload = () => process.kill(Number(readFileSync(market.pathOf("broker/nats.pid"), "utf8")), "SIGHUP");
  const admit = async (role: string, file: string) => {
    const folder = join(folderWith(), "site");
    const made = await entente([
      "site",
      "create",
      role,
      file,
      "--invitation",
      market.pathOf("invitation"),
      "--out",
      folder,
    ]);
    expect(made).toMatchObject({ status: 0, stderr: "" });
    const agent = startAgent(role, folder);
    await agent.says("Authorization Violation");
    const card = readFileSync(join(folder, "public.json"), "utf8");
    const entry = role === "resource" ? ["entry"] : [];
    expect(Object.keys(JSON.parse(card))).toEqual(["version", "market", "role", "id", "publicKey", ...entry]);
    expect((await entente(["site", "add", fileWith(card), "--dir", market.folder])).status).toBe(0);
    reload();
    await agent.says("registered with the director");
    return { folder, agent };
  };

  await admit("resource", fileWith({ resources: [{ id: "barge", capacity: 1 }] }));
  const activities = [{ id: "SECRET", duration: 6, needs: { crane: 2, barge: 1 } }];
  const rival = await admit("project", fileWith({ id: "rival & co", weight: 9, activities }));
  const places = async () => JSON.parse((await market.negotiate("--json")).stdout).projects;
  expect(await places()).toMatchObject([
    { id: "a", finish: 11 },
    { id: "rival & co", finish: 6 },
  ]);
  expect(JSON.parse(readFileSync(join(rival.folder, "schedule.json"), "utf8"))).toMatchObject({ revision: 2 });

  expect((await entente(["site", "revoke", "project", "rival & co", "--dir", market.folder])).status).toBe(0);
  reload();
  await rival.agent.says("lost the broker");
  expect(await places()).toEqual([{ id: "a", finish: 5, delayCost: 1 }]);
  for (const name of ["director", "mediator", "project-a", "resource-crane"])
    expect(market.get(name).output, name).not.toMatch(/lost the broker|"level":50/);
});

test("flags and the environment set an agent up without agent.json", SLOW, async () => {
  const market = (await StandingMarket.init()).startAll("monitor", "project-a", "resource-crane");
  const [home, other] = [folderWith(), folderWith()];
  const own = (name: string) => market.pathOf("project-a", name);
  const files = ["--file", own("resources.yaml"), "--file", own("plan.yaml")];
  startAgent("project", other, [
    "--dir",
    home,
    "--nats",
    market.url,
    "--market",
    "main",
    "--key",
    own("agent.key"),
    ...files,
  ]);
  copyFileSync(market.pathOf("resource-crane/agent.key"), join(other, "agent.key"));
  startAgent("resource", other, [], {
    ENTENTE_NATS: market.url,
    ENTENTE_MARKET: "main",
    ENTENTE_FILE: market.pathOf("resource-crane/resource.yaml"),
  });
  expect(await market.negotiate("--mechanism", "combinatorial")).toMatchObject({ status: 0, stderr: "" });
  expect(JSON.parse(readFileSync(join(home, "schedule.json"), "utf8")).projects).toMatchObject([{ id: "a" }]);
});

test(
  "a site that counts in other units or days than the resource's owner is left out, and told why",
  SLOW,
  async () => {
    const market = await StandingMarket.init();
    const path = market.pathOf("project-a/resources.yaml");
    writeFileSync(path, readFileSync(path, "utf8").replace("parts: 1", "parts: 2"));
    const { status, stderr } = await market.startAll("monitor").negotiate();
    expect([status, stderr]).toEqual([
      0,
      expect.stringContaining('project-a refused to take part: its copy of "crane" differs'),
    ]);
    await market.get("project-a").says("differs from the owner's in calendar, parts or skills");
  },
);

test("Ctrl-C before there is a plan cancels the negotiation, and a second operator is turned away", SLOW, async () => {
  const market = (await StandingMarket.init()).startAll("monitor", "project-b");
  await market.get("director").says("connected to the broker");
  const gate = await startGate(market, "project-b");
  const reached = gate.holdAt("introduce");
  const { child, result } = start(["negotiate", "--dir", market.folder], BRISK);
  await reached;
  child.kill("SIGINT");
  expect(await market.negotiate()).toMatchObject({ status: 3, stderr: "entente: a negotiation is under way\n" });
  gate.release();
  expect((await result).status).toBe(130);
  expect((await market.status()).revision).toBe(0);
});

test("every mechanism commits a revision, or says which part of a site's plan it cannot honour", SLOW, async () => {
  const market = (await StandingMarket.init()).startAll("monitor");
  for (const [index, mechanism] of [...MECHANISMS.keys()].entries()) {
    expect(await market.negotiate("--mechanism", mechanism), mechanism).toMatchObject({ status: 0, stderr: "" });
    await market.expectRevision(index + 1);
  }
  expect((await market.negotiate("--mechanism", "activity-auction", "--variant", "C")).stdout).toMatch(
    /\nrevenue \d+\n$/,
  );

  const path = market.pathOf("project-a/plan.yaml");
  writeFileSync(path, readFileSync(path, "utf8").replace("duration: 3", "duration: 3, pinnedStart: 20"));
  await market.get("project-a").says("the market's mechanism cannot honour a pinned start");
  await market.negotiate();
  await market.get("project-a").end("SIGTERM");
  await market.start("project-a").says("the changed files are in force");
  expect(await market.negotiate("--mechanism", "contract-net")).toMatchObject({
    status: 2,
    stderr: 'entente: project "a": contract-net cannot honour a pinned start; --mechanism envelope can\n',
  });
  await market.get("project-a").says('"activity":"SECRET a 0"');
});

test("a site's agent reads its planner's own file, and writes each revision in the planner's format", async () => {
  const market = await StandingMarket.init(PLANNERS);
  const [folder, settings] = [market.pathOf("project-clinic"), market.pathOf("project-clinic", "agent.json")];
  expect(JSON.parse(readFileSync(settings, "utf8")).files).toEqual(["resources.yaml", "clinic.xml"]);
  market.startAll("project-clinic").start("project-clinic", ["--format", "mspdi"]);
  expect(await market.negotiate()).toMatchObject({ status: 0 });
  await market.expectRevision(1);
  await vi.waitFor(
    () => expect(readFileSync(join(folder, "out/clinic.xml"), "utf8")).toContain("Hang façade"),
    PATIENCE,
  );
});
