// A market that 1fa5e7e left goes on under `entente up`, and takes a new site.
import { dirname, join } from "node:path";
import { expect, test, vi } from "vitest";
import { fileWith, folderWith } from "../support/files.ts";
import { Operator, runEntente, startUp } from "../support/market-up.ts";
import { PATIENCE } from "../support/standing-market.ts";
import { writtenBy, YARD } from "./build.ts";
import { readJson } from "./json.ts";
import { Market } from "./market.ts";
import { timesOf } from "./schedules.ts";
import { restoreMarket } from "./stored-market.ts";

const stored = (name = "") => writtenBy("1fa5e7e", `market/${name}`);
const { revision, now, projects } = readJson(stored("record.json"));
const PROJECTS: string[] = projects.map(({ id }: { id: string }) => id);

test("its plan stands, its clock moves, and a site joins by invitation", { timeout: 240_000 }, async () => {
  const market = new Market(join(folderWith(), "market"));
  await restoreMarket(stored(), market);
  const up = await startUp(market.folder);
  const isWhole = ({ present, fault, stale }: Record<string, unknown>) => present && !fault && !stale;
  await market.waitUntil("every agent", async () => {
    const status = await market.run("monitor", "status", "--json").then(JSON.parse, () => undefined);
    return status?.revision === revision && status.agents.every(isWhole);
  });
  await market.run("monitor", "event", "clock", String(now + 1));
  const files = YARD.map((path) =>
    path.endsWith("library.csv") ? market.pathOf("project-library/library.csv") : path,
  );
  await market.checkRevision(revision + 1, PROJECTS, files);
  for (const id of PROJECTS)
    expect(timesOf(market.scheduleOf(id)), id).toEqual(timesOf(readJson(stored(`project-${id}/schedule.json`))));

  const operator = new Operator(market.folder);
  const invitation = operator.inviteToFile("shed");
  const plan = fileWith({ id: "shed", activities: [{ id: "lift", duration: 1, needs: { crane: 1 } }] });
  const site = await runEntente(["join", invitation, plan, "--no-browser"], dirname(invitation));
  operator.admit(await operator.requestOf(invitation, site));
  await site.says("is at http");
  await market.run("monitor", "event", "arrive", "shed");
  const schedule = () => readJson(join(dirname(invitation), "shed-site/schedule.json"));
  await vi.waitFor(() => expect(schedule()).toMatchObject({ projects: [{ id: "shed", accepted: true }] }), PATIENCE);
  expect(up.output).not.toMatch(/starting it again|Permissions/);
});
