import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { entente } from "../support/command.ts";
import { fileWith, folderWith, ROOT } from "../support/files.ts";
import { xerOf } from "../support/plans.ts";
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
  edit(`project-${RIVAL}/${RIVAL_FILE}`, ">Lift tanks<", ">Lift trusses<");
  await vi.waitFor(() => expect(returned(RIVAL)).toContain("Lift trusses"), PATIENCE);
});

test("init gives a site its planner's own file, and says so where it cannot", async () => {
  const planOf = (...ids: string[]) => {
    const rows = ids.map((id, index) => ({ id, proj_id: index + 1, task_id: index + 1 }));
    const text = xerOf({
      PROJECT: rows.map(({ id, proj_id }) => ({ proj_id, proj_short_name: id, plan_start_date: "2027-03-01 08:00" })),
      RSRC: [{ rsrc_id: 1, rsrc_name: "Crane", rsrc_type: "RT_Equip" }],
      TASK: rows.map(({ proj_id, task_id }) => ({ task_id, proj_id, task_code: "A", target_drtn_hr_cnt: 56 })),
      TASKRSRC: rows.map(({ task_id }) => ({ task_id, rsrc_id: 1, target_qty_per_hr: 0.4285714 })),
    });
    return fileWith(text, `${ids.join("-")}.xer`);
  };
  const out = join(folderWith(), "market");
  const { stderr } = await entente(["init", planOf("a"), planOf("b", "c"), "--out", out]);
  expect(existsSync(join(out, "project-a/a.xer"))).toBe(true);
  expect(stderr.match(/[\w-]+(?=\.xer: its site gets plan\.yaml)/g)).toEqual(["b-c"]);
});
