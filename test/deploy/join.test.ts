import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { connect, nkeyAuthenticator } from "@nats-io/transport-node";
import { expect, onTestFinished, test, vi } from "vitest";
import { fileWith, folderWith } from "../support/files.ts";
import { linkIn, Operator, runEntente, startUp } from "../support/market-up.ts";
import { PATIENCE, StandingMarket } from "../support/standing-market.ts";

const SLOW = { timeout: 240_000 };
const readJson = (path: string) => JSON.parse(readFileSync(path, "utf8"));
const REGISTER = { calendar: { start: "2027-03-01" }, resources: [{ id: "Tower crane", capacity: 1 }] };
const planOf = (id: string, terms = {}, needs: object = { "Tower crane": 1 }) =>
  fileWith({ id, ...terms, activities: [{ id: `SECRET ${id}`, duration: 5, needs }] });

async function openMarket() {
  const market = await StandingMarket.init(REGISTER, (url) => ["--nats", url.replace("nats", "tls")]);
  await startUp(market.folder);
  const operator = new Operator(market.folder);
  const joinWith = (invitation: string, ...args: string[]) =>
    runEntente(["join", invitation, ...args, "--no-browser"], dirname(invitation));
  const admit = async (name: string, plan: string) => {
    const invitation = operator.inviteToFile(name);
    const site = await joinWith(invitation, plan);
    operator.admit(await operator.requestOf(invitation, site));
    await site.says("is at http");
    return { site, invitation, folder: join(dirname(invitation), `${name}-site`) };
  };
  return { market, operator, joinWith, admit };
}

test("a used, expired or altered invitation gets nothing, and its key can do nothing else", SLOW, async () => {
  const { market, operator, joinWith } = await openMarket();
  const expectNothing = async (invitation: string, words: RegExp) => {
    const folder = join(folderWith(), "site");
    const site = await joinWith(invitation, planOf("intruder"), "--dir", folder);
    expect([await site.ended, site.output]).toEqual([2, expect.stringMatching(words)]);
    expect(site.output).not.toMatch(/SU[A-Z2-7]{20}/);
    expect(existsSync(folder)).toBe(false);
  };
  const invitation = operator.inviteToFile("north");
  const [file, other] = [readJson(invitation), readJson(operator.inviteToFile("south"))];
  const expired = operator.inviteToFile("late", "project", -1);
  const altered = (changes: object, base = file) => fileWith(JSON.stringify({ ...base, ...changes }));
  await expectNothing(expired, /it expired on/);
  await expectNothing(altered({ expires: "2099-01-01T00:00:00Z" }, readJson(expired)), /used, withdrawn or changed/);
  for (const changes of [{ expires: "2099-01-01T00:00:00Z" }, { role: "resource" }, { id: other.id }])
    await expectNothing(altered(changes), /it was changed after the operator made it/);
  await expectNothing(fileWith(readFileSync(invitation, "utf8").slice(0, -9)), /not an invitation, or it is damaged/);

  const connection = await connect({
    servers: new URL(market.url).host,
    tls: { ca: file.authority },
    authenticator: nkeyAuthenticator(Buffer.from(file.key)),
    reconnect: false,
  });
  onTestFinished(() => connection.close());
  const denied: string[] = [];
  void (async () => {
    for await (const status of connection.status()) if (status.type === "error") denied.push(status.error.message);
  })();
  const subjects = [
    "entente.main.monitor.director",
    "entente.main.project-north.director",
    `entente-join.main.${other.id}.question`,
    `entente-join.main.${other.id}.answer`,
    "$JS.API.INFO",
    "$KV.entente-main.record",
  ];
  for (const subject of subjects) connection.publish(subject);
  for (const subject of [...subjects, ">"]) connection.subscribe(subject, { callback: () => {} });
  await vi.waitFor(() => expect(denied).toHaveLength(2 * subjects.length + 1), PATIENCE);

  const site = await joinWith(invitation, planOf("north"));
  const id = await operator.requestOf(invitation, site);
  await expectNothing(invitation, /it has been used already/);
  operator.refuse(id);
  expect([await site.ended, site.output]).toEqual([2, expect.stringContaining("the operator has refused it")]);
  await connection.closed();
  await expectNothing(invitation, /used, withdrawn or changed/);
  expect(operator.list().map(({ name, request }) => [name, request])).toEqual([["south", undefined]]);
  expect(readJson(market.pathOf("monitor/roster.json")).sites).toHaveLength(1);
});

test("sites join with the operator's priority, keep their secrets, and hear of a later resource", SLOW, async () => {
  const { market, operator, joinWith, admit } = await openMarket();
  const loud = await admit("loud", planOf("loud", { weight: 1000 }));

  // The request outlasts its command, and is admitted while that is not running.
  const invitation = operator.inviteToFile("calm");
  const plan = join(
    folderWith({ "calm.csv": "Task,Duration,Resources\nSECRET calm,5d,Twr crane\nFit out,2d,Hoist\n" }),
    "calm.csv",
  );
  const unsure = await joinWith(invitation, plan);
  expect([await unsure.ended, unsure.output]).toEqual([2, expect.stringMatching(/--same "T\w+ crane,T\w+ crane"/)]);
  const waiting = await joinWith(invitation, plan, "--same", "Twr crane,Tower crane");
  const id = await operator.requestOf(invitation, waiting);
  expect(waiting.output).toContain("calm uses these shared resources: Tower crane.");
  await waiting.end("SIGKILL");
  operator.admit(id, { priority: 2 });
  const folder = join(dirname(invitation), "calm-site");
  const calm = await runEntente(["join", "--no-browser"], folder);
  await calm.says("is at http");
  expect((await fetch(linkIn(calm.output))).status).toBe(200);

  const finishes = async () => {
    const { projects } = JSON.parse((await market.negotiate("--json")).stdout);
    return Object.fromEntries(projects.map(({ id, finish }: { id: string; finish: number }) => [id, finish]));
  };
  expect(await finishes()).toEqual({ calm: 5, loud: 10 });

  const atOperator = readdirSync(market.folder, { recursive: true, encoding: "utf8" })
    .map((name) => market.pathOf(name))
    .flatMap((path) =>
      statSync(path, { throwIfNoEntry: false })?.isFile() && !/\.tmp$|alive$/.test(path)
        ? readFileSync(path, "latin1")
        : [],
    )
    .join();
  const secrets = [readFileSync(join(folder, "agent.key"), "utf8").trim(), readJson(invitation).key, "SECRET"];
  expect(secrets.filter((secret) => atOperator.includes(secret))).toEqual([]);

  const offer = operator.inviteToFile("hire", "resource");
  const owner = await joinWith(offer, fileWith({ resources: [{ id: "Hoist", capacity: 1 }] }));
  const page = new URL(readFileSync(market.pathOf("monitor/page.url"), "utf8"));
  const body = JSON.stringify({ invitation: await operator.requestOf(offer, owner) });
  const headers = { "content-type": "application/json" };
  expect((await fetch(new URL(`accept${page.search}`, page), { method: "POST", headers, body })).status).toBe(200);
  await vi.waitFor(() => {
    expect(readFileSync(join(loud.folder, "resources.yaml"), "utf8")).toContain("Hoist");
    expect(readJson(join(dirname(offer), "hire-site/bookings.json")).bookings).toMatchObject([{ project: "calm" }]);
  }, PATIENCE);

  // The same command again only starts the site.
  await loud.site.end("SIGTERM");
  await (await joinWith(loud.invitation, planOf("loud"))).says("is at http");
  operator.revoke("project", "calm");
  await calm.says("lost the broker");
  expect(await finishes()).toEqual({ loud: 5 });
});

test("an owner takes over a resource of the register, once both sides have said so", SLOW, async () => {
  const { market, operator, joinWith, admit } = await openMarket();
  await admit("north", planOf("north"));
  const invitation = operator.inviteToFile("hire", "resource");
  const file = fileWith({ resources: [{ id: "Twr crane", capacity: 2 }] });
  const unsure = await joinWith(invitation, file);
  expect([await unsure.ended, unsure.output]).toEqual([2, expect.stringContaining('--same "Twr crane,Tower crane"')]);
  const site = await joinWith(invitation, file, "--same", "Twr crane,Tower crane");
  const id = await operator.requestOf(invitation, site);
  expect(operator.list()).toMatchObject([{ request: { id: "Tower crane", replaces: true } }]);
  expect(() => operator.admit(id)).toThrow('has a resource "Tower crane" already');
  operator.admit(id, { replace: true });
  await site.says("is at http");
  expect(readFileSync(market.pathOf("invitation/resources.yaml"), "utf8")).toMatch(
    /Tower crane.*Twr crane.*capacity: 2/,
  );
  expect((await market.negotiate()).status).toBe(0);
  await vi.waitFor(
    () => expect(readJson(join(dirname(invitation), "hire-site/bookings.json")).revision).toBe(1),
    PATIENCE,
  );
});
