import { expect, test } from "vitest";
import { readSheet } from "../../support/sheets.ts";

const sharesOf = (...cells: string[]) =>
  readSheet(`Task;Days;Progress\n${cells.map((cell, row) => `t${row};2;${cell}`).join("\n")}`).tasks.map(
    ({ progress }) => progress?.share ?? 0,
  );

test.each(["0.59", "0,59", ".5"])("a progress of %s beside 69 is refused as ambiguous", (cell) => {
  expect(() => sharesOf(cell, "69")).toThrow(`line 2: beside "69", the progress "${cell}" is ambiguous`);
});

test("a % sign settles the scale of a progress", () => {
  expect(sharesOf("0.59", "69%")).toEqual([0.59, 0.69]);
  expect(sharesOf("0.5%", "69", "0")).toEqual([0.005, 0.69, 0]);
});
