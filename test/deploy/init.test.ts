// The files of a deployment, with nothing running.
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readProjectSite, readResourceSite } from "../../deploy/site/site-data.ts";
import { formatProjectFile, formatResourcesFile } from "../../formats/native/writer.ts";
import type { Project } from "../../model/plan/project.ts";
import { entente } from "../support/command.ts";
import { EXAMPLE, fileWith, folderWith, portfolioOf } from "../support/files.ts";
import { randomPortfolio } from "../support/random-portfolio.ts";
import { SMALL, StandingMarket } from "../support/standing-market.ts";

const filesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => statSync(join(folder, name)).isFile());
const contentsOf = (folder: string) =>
  Object.fromEntries(filesIn(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]));

test("each plan and each secret is in one folder, which only its owner can read", async () => {
  const market = await StandingMarket.init();
  const contents = Object.entries(contentsOf(market.folder));
  const holdersOf = (text: string) => contents.filter(([, each]) => each.includes(text)).map(([name]) => name);
  expect(holdersOf("SECRET a")).toEqual(["project-a/plan.yaml"]);
  expect(holdersOf("SECRET b")).toEqual(["project-b/plan.yaml"]);
  const keys = contents.filter(([name]) => name.endsWith(".key"));
  expect(keys).toHaveLength(6);
  for (const [name, secret] of keys) {
    expect(holdersOf(secret.trim())).toEqual([name]);
    expect(statSync(market.pathOf(name)).mode & 0o777).toBe(0o600);
    expect(statSync(market.pathOf(name, "..")).mode & 0o777).toBe(0o700);
  }
});

test("a project's own file is handed on as it is, and a second init changes nothing", async () => {
  const out = join(folderWith(), "market");
  expect((await entente(["init", ...EXAMPLE, "--out", out])).status).toBe(0);
  const before = contentsOf(out);
  expect(before["project-bridge/bridge.yaml"]).toBe(
    readFileSync(EXAMPLE.find((path) => path.endsWith("bridge.yaml"))!, "utf8"),
  );
  expect(await entente(["init", ...EXAMPLE, "--out", out])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("holds a market already"),
  });
  expect((await entente(["init", ...EXAMPLE, "--out", out, "--if-absent"])).status).toBe(0);
  expect(contentsOf(out)).toEqual(before);
});

test("ids stay inside the market's folder, and a file that is in the way is kept", async () => {
  const parent = folderWith({ "other/docker-compose.yml": "mine" });
  const file = fileWith({ ...SMALL, projects: [{ ...SMALL.projects[0], id: "../$(x) *" }] });
  expect((await entente(["init", file, "--out", join(parent, "market")])).status).toBe(0);
  expect(readdirSync(join(parent, "market"))).toContain("project-_2e__2e__2f__24__28_x_29__20__2a_");
  expect(await entente(["init", file, "--out", join(parent, "other")])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("would be replaced"),
  });
  expect(readFileSync(join(parent, "other/docker-compose.yml"), "utf8")).toBe("mine");
});

test("a site reads its written files as the operator read the whole", () => {
  const comparable = (project: Project) =>
    JSON.parse(JSON.stringify(project), (key, value) =>
      key === "demands" ? Object.fromEntries(value.map(Object.values)) : value,
    );
  const awkward = ["1.10", "007", "true", "null", "<<", "a: b, {c}", "#x", "line\nbreak", "é", "~", "1e3"];
  const portfolios = [
    ...Array.from({ length: 40 }, (_, seed) => randomPortfolio(seed, { magnitude: [1, 100][seed % 2] })),
    {
      calendar: { start: "2027-03-01", workingDays: ["sun", "tue"], holidays: ["2027-03-02"], slotsPerDay: 2 },
      resources: awkward.map((id) => ({ id, name: id, capacity: 1, price: 3, skills: { [id]: 0.5 } })),
      projects: awkward.map((id) => ({ id, activities: [{ id, name: id, duration: 1, needs: { [id]: 1 / 3 } }] })),
    },
  ];
  for (const { resources, projects, calendar } of portfolios.map(portfolioOf)) {
    const catalogue = fileWith(formatResourcesFile(resources, calendar));
    for (const project of projects) {
      const site = readProjectSite([catalogue, fileWith(formatProjectFile(project, resources))]);
      expect(comparable(site.project)).toEqual(comparable(project));
      expect(site.portfolio).toMatchObject({ resources, calendar });
      const owner = readResourceSite([fileWith(formatResourcesFile(resources.slice(0, 1), calendar))]);
      expect(site.editions.get(owner.resource.id)).toBe(owner.edition);
    }
  }
});

test("bad input to the deployment's commands names the file and the cause", async () => {
  const market = await StandingMarket.init();
  const create = (plan: object, out = folderWith()) => [
    "site",
    "create",
    "project",
    fileWith(plan),
    "--invitation",
    market.pathOf("invitation"),
    "--out",
    out,
  ];
  const plan = (id: string, crane = 1) => ({ id, activities: [{ id: "x", duration: 1, needs: { crane } }] });
  const twin = folderWith();
  await entente(create(plan("a"), twin));
  const card = JSON.parse(readFileSync(join(twin, "public.json"), "utf8"));
  const add = (changes: object) => ["site", "add", fileWith({ ...card, ...changes }), "--dir", market.folder];
  const secret = readFileSync(join(twin, "agent.key"), "utf8").trim();
  writeFileSync(market.pathOf("project-b/agent.key"), secret.slice(0, -1));
  const roster = JSON.parse(readFileSync(market.pathOf("monitor/roster.json"), "utf8"));

  const cases: [string[], RegExp][] = [
    [
      create(plan("c", 0.5)),
      /plan\.yaml: line 1: 0\.5 of "crane" cannot be booked, as it has parts: 1 at \S+resources\.yaml, line 3/,
    ],
    [create({ projects: [plan("c"), plan("d")] }), /needs exactly one project, and here are 2 projects/],
    [add({}), /the project "a" has another key already; --replace/],
    [add({ market: "other" }), /this is for the market "other"/],
    [add({ id: "c", publicKey: roster.staff.mediator }), /another agent has this key/],
    [add({ publicKey: secret }), /line 1: this is a secret key/],
    [add({ publicKey: card.publicKey.slice(0, -1) }), /publicKey: expected the public half/],
    [["site", "add", join(twin, "agent.key"), "--dir", market.folder], /agent\.key: line 1/],
    [["site", "revoke", "project", "z", "--dir", market.folder], /this market has no project "z"/],
    [["agent", "project", "--dir", market.pathOf("project-b")], /agent\.key: line 1: this is not a NATS user key/],
    [["agent", "mediator", "--dir", market.pathOf("project-a")], /this is the folder of a project, not of a mediator/],
    [["status", "--dir", folderWith()], /agent\.json: there is no such file/],
    [["agent", "director", "--dir", market.pathOf("director"), "--tls-ca", market.files[0]!], /expected a certificate/],
    [["init", ...market.files, "--out", folderWith(), "--cluster", "127.0.0.1:1"], /a cluster needs 3 or more/],
    [["init", ...market.files, "--out", folderWith(), "--market", "a.>"], /letters, digits and hyphens/],
  ];
  for (const [args, words] of cases) {
    const { status, stderr } = await entente(args);
    expect([status, stderr]).toEqual([2, expect.stringMatching(words)]);
    expect(stderr).not.toContain(secret.slice(0, 30));
  }
  expect((await entente([...add({}), "--replace"])).status).toBe(0);
  expect(readFileSync(market.pathOf("broker/users.conf"), "utf8")).toContain(card.publicKey);
});
