import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { fileWith, ROOT } from "../support/files.ts";
import { hasMpxj } from "../support/returned.ts";
import { PATIENCE, StandingMarket } from "../support/standing-market.ts";

const fixture = (name: string) => join(ROOT, "test/formats/fixtures", name);

// With MPXJ, the second site has a GanttProject file, which comes back as XML.
const [RIVAL, RIVAL_FILE] = hasMpxj ? ["shed", "shed.gan"] : ["site-b", "site-b.xml"];

test(`a site's agent returns its planner's file by default, beside ${RIVAL_FILE}`, { timeout: 120_000 }, async () => {
  const crane = fileWith("Resource,Capacity\nCrane,1\n", "crane.csv");
  const market = (await StandingMarket.init([crane, fixture("site-a.xml"), fixture(RIVAL_FILE)])).startAll("monitor");
  expect(await market.negotiate()).toMatchObject({ status: 0 });
  const returned = (id: string, suffix = "") =>
    readFileSync(market.pathOf(`project-${id}/out/original/${id}.xml${suffix}`), "utf8");
  const waiting = () => ["site-a", RIVAL].filter((id) => returned(id, ".changes.csv").includes("waits for Crane"));
  await vi.waitFor(() => expect(waiting()).toHaveLength(1), PATIENCE);
  expect(returned(waiting()[0]!)).toContain("Entente 1: ConstraintType [4]");

  // A note changes nothing of the plan, so there is no negotiation; it must still be in the file that comes back.
  const edit = (path: string, from: string, to: string) =>
    writeFileSync(market.pathOf(path), readFileSync(market.pathOf(path), "utf8").replace(from, to));
  edit("project-site-a/site-a.xml", "</Task>", "<Notes>Mind the wires</Notes></Task>");
  await vi.waitFor(() => expect(returned("site-a")).toContain("Mind the wires"), PATIENCE);

  edit(`project-${RIVAL}/${RIVAL_FILE}`, '"Lift frame"', '"Lift trusses"');
  edit(`project-${RIVAL}/${RIVAL_FILE}`, ">Lift beams<", ">Lift trusses<");
  await vi.waitFor(() => expect(returned(RIVAL)).toContain("Lift trusses"), PATIENCE);
});
