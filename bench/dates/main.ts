// How many tasks come out at the dates in their files: npm run bench:dates -- FILE...
import { basename } from "node:path";
import { Command } from "commander";
import { InputError } from "../../base/errors.ts";
import { formatTable } from "../../cli/output/table.ts";
import { compareWithStoredDates } from "./compare.ts";

const paths = new Command("npm run bench:dates --").argument("<files...>", "XER or MS Project XML").parse().args;
const rows = paths.flatMap((path) => {
  try {
    return { file: basename(path), ...compareWithStoredDates(path) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.error(error.message);
    return [];
  }
});
const tasks = rows.reduce((sum, row) => sum + row.tasks, 0);
console.log(
  formatTable(
    [...rows, { file: "all", tasks, differing: rows.flatMap(({ differing }) => differing) }],
    [
      { title: "file", align: "left", cell: ({ file }) => file },
      { title: "tasks", align: "right", cell: (row) => row.tasks },
      { title: "with the file's days", align: "right", cell: (row) => row.tasks - row.differing.length },
      {
        title: "differing without a warning",
        align: "right",
        cell: ({ differing }) => differing.filter(({ isExplained }) => !isExplained).length,
      },
    ],
  ),
);
