import { expect, test } from "vitest";
import { fileWith } from "../../support/files.ts";
import { negotiate } from "../../support/returned.ts";
import { onCrane, task, withCrane, xer } from "../../support/tool-plans.ts";

test.each([
  ["a.xer", xer({ TASK: [task("a", 2)], TASKRSRC: [onCrane("a")] })],
  ["a.xml", withCrane([{ days: 2 }], [1])],
])("%s comes back with the unit that does the work, and the same a second time", async (name, text) => {
  const register = fileWith("calendar: { start: 2027-03-01 }\nresources: [{ id: Crane, units: [Grúa 1] }]", "r.yaml");
  const path = fileWith(text, name);
  const first = await negotiate([path, register]);
  expect(first.textOf(path)).toMatch(/Entente 2: Units \[Gr.a 1\]/);
  expect((await negotiate([first.pathOf(path), register])).textOf(path)).toBe(first.textOf(path));
});
