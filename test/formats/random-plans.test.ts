import { expect, test } from "vitest";
import { Random } from "../../base/random.ts";
import { planAsXer } from "../../bench/mpxj/plan-xer.ts";
import { planAsXml } from "../../bench/mpxj/plan-xml.ts";
import { randomPlan } from "../../bench/mpxj/random-plan.ts";
import { readPlans } from "../support/plans.ts";
import { solve } from "../support/solve.ts";

/** In the last four, a level of effort holds the crane and leaves too little for other work. */
const SEEDS = [0, 1, 2, 3, 4, 5, 41, 137, 203, 260];

/** A random plan in which about a third of the tasks need the one crane. */
function planWithCrane(seed: number, tool: "xer" | "xml"): string {
  const plan = randomPlan(seed, tool);
  const random = new Random(seed);
  const ids = plan.tasks.filter(({ hasResource }) => !hasResource && random.chance(0.35)).map(({ id }) => id);
  if (tool === "xml") {
    const assignment = (id: number) => `<Assignment><TaskUID>${id}</TaskUID><ResourceUID>99</ResourceUID></Assignment>`;
    return planAsXml(plan)
      .replace(/<Resources\/>/, "<Resources></Resources>")
      .replace(/<Assignments\/>/, "<Assignments></Assignments>")
      .replace("</Resources>", "<Resource><UID>99</UID><Name>Crane</Name></Resource>$&")
      .replace("</Assignments>", `${ids.map(assignment).join("")}$&`);
  }
  const tables = [
    ["%T\tRSRC", "%F\trsrc_id\trsrc_name", "%R\t99\tCrane"],
    ["%T\tTASKRSRC", "%F\ttask_id\trsrc_id\ttarget_qty_per_hr", ...ids.map((id) => `%R\t${id}\t99\t1`)],
  ];
  const text = planAsXer(plan).replace("%E", `${tables.flat().join("\r\n")}\r\n%E`);
  return text.replace(/TT_Task/g, (type) => (random.chance(0.05) ? "TT_LOE" : type));
}

// The solver checks every schedule that it returns.
test.each(SEEDS)("half-done plans with calendars and constraints always get a schedule: seed %i", async (seed) => {
  const { portfolio } = readPlans(
    {
      "a.xer": planWithCrane(3 * seed, "xer"),
      "b.xml": planWithCrane(3 * seed + 1, "xml"),
      "c.xer": planWithCrane(3 * seed + 2, "xer"),
    },
    { notSame: [["a.xer", "b.xml", "c.xer"]] },
  );
  expect(portfolio.resources.map(({ id }) => id)).toContain("Crane");
  const { projects } = await solve(portfolio, { rounds: 1 });
  expect(projects.map(({ accepted }) => accepted)).toEqual([true, true, true]);
});
