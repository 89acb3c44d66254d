import { expect, test } from "vitest";
import { formatTable } from "../../cli/output/table.ts";

test("columns line up by the width on screen, and one without values is left out", () => {
  const rows = [
    { name: "橋の工事", delay: 7 },
    { name: "Cafe\u0301", delay: 120 },
    { name: "a\nb", delay: undefined },
  ];
  const table = formatTable(rows, [
    { title: "name", align: "left", cell: ({ name }) => name },
    { title: "nothing", align: "left", cell: () => undefined },
    { title: "delay", align: "right", cell: ({ delay }) => delay },
  ]);
  expect(table.split("\n")).toEqual(["name      delay", "橋の工事      7", "Cafe\u0301        120", "a\\u000ab"]);
});
