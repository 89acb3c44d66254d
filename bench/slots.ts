// npm run bench:slots: the same portfolios in slots of a day, an hour and 15 minutes.

import { join } from "node:path";
import { formatTable } from "../cli/output/table.ts";
import { readPortfolio, solve } from "../index.ts";
import { dataFolder } from "./data-folder.ts";
import { inFinerSlots } from "./finer-slots.ts";

const ROUNDS = 60;
const SLOTS = [
  { name: "a day", perDay: 1, trimmed: 0 },
  { name: "an hour", perDay: 8, trimmed: 0 },
  { name: "15 minutes", perDay: 32, trimmed: 0 },
  { name: "an hour, odd durations", perDay: 8, trimmed: 1 },
  { name: "15 minutes, odd durations", perDay: 32, trimmed: 1 },
];

const example = ["resources", "bridge", "depot", "flats", "school"].map((name) => `examples/riverside/${name}.yaml`);
const portfolios = {
  "the example": readPortfolio(example),
  mp_j90_a5_nr5: readPortfolio(join(dataFolder(), "mpsplib/mp_j90_a5_nr5.xml")),
};

const rows: string[][] = [];
for (const [name, portfolio] of Object.entries(portfolios)) {
  await solve(portfolio, { bus: "memory", rounds: ROUNDS });
  for (const { name: slot, perDay, trimmed } of SLOTS) {
    const before = process.cpuUsage();
    const { metrics } = await solve(inFinerSlots(portfolio, perDay, trimmed), { bus: "memory", rounds: ROUNDS });
    const { user, system } = process.cpuUsage(before);
    rows.push([name, slot, ((user + system) / 1e6).toFixed(2), (metrics.apd / perDay).toFixed(2)]);
  }
}
console.log(
  formatTable(
    rows,
    ["portfolio", "slot", "CPU seconds", "APD, days"].map((title, index) => ({
      title,
      align: index < 2 ? "left" : "right",
      cell: (row) => row[index],
    })),
  ),
);
