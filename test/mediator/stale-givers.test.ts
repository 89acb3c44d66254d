import { expect, test } from "vitest";
import { craneMarket, lift } from "../support/crane-market.ts";

test("two stale projects that hand over to each other can both confirm", async () => {
  const { market, restart, finishesOf } = craneMarket([
    {
      id: "a",
      activities: [lift("one", 2, { gives: "out" }), lift("two", 2, { awaits: { project: "b", handOver: "back" } })],
    },
    { id: "b", activities: [lift("one", 2, { awaits: { project: "a", handOver: "out" }, gives: "back" })] },
  ]);
  await market.negotiate();
  for (const address of ["project-a", "project-b"]) market.referee.restored(address, {});
  await restart("project-a", "project-b");
  for (const project of market.portfolio.projects) {
    const result = await market.report(`project-${project.id}`, { kind: "confirm", description: { project } });
    expect(result).toMatchObject({ status: "applied" });
  }
  expect(finishesOf()).toEqual([6, 4]);
});
