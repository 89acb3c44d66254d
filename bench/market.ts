// npm run bench:market: the total value of Araúzo et al.'s tables I and III, under market and under envelope.

import { formatTable } from "../cli/output/table.ts";
import { readScenario, type Scenario } from "../formats/scenario/reader.ts";
import { playScenario } from "../run/replans/play-scenario.ts";

const MECHANISMS = ["market", "envelope"];
const ROUNDS = 150;
const RESPONSE_PERIODS = [0, 20, 40, 80, 160];
/** The competences of R1, R2 and R3. */
const CASES = {
  A: [["C1"], ["C2"], ["C3"]],
  B: [["C1"], ["C1", "C2"], ["C3"]],
  C: [["C1"], ["C1", "C2"], ["C2", "C3"]],
};

async function totalValueOf(scenario: Scenario, mechanism: string): Promise<number> {
  let value = 0;
  const settings = { mechanism, objective: "delay" as const, seed: 1, rounds: ROUNDS, options: {} };
  await playScenario(scenario, { settings, bus: "memory" }, ({ solution }) => {
    value = solution?.metrics.totalValue ?? value;
  });
  return value;
}

/** Table III with other competences, all at efficiency 1, and with this long from each arrival to its start. */
function varied({ portfolio, events, files }: Scenario, competences: string[][], period: number): Scenario {
  const projects = portfolio.projects.map((project) => {
    const shift = events.find(({ subject }) => subject === project.id)!.at + period - project.release;
    const activities = project.activities.map((activity) => {
      // In the example's case A, resource Rn alone has competence Cn.
      const { duration, name } = activity.modes[0]!;
      const able = portfolio.resources.filter((_, index) => competences[index]!.includes(name!.replace("R", "C")));
      return {
        ...activity,
        modes: able.map(({ id }) => ({ name: id, duration, demands: [{ resource: id, units: 1 }] })),
      };
    });
    const { release, answerBy, due, deadline } = project;
    return {
      ...project,
      activities,
      release: release + shift,
      answerBy: answerBy! + shift,
      due: due + shift,
      deadline: deadline! + shift,
    };
  });
  return { portfolio: { ...portfolio, projects }, events, files };
}

async function table(
  title: string,
  columns: readonly (readonly [string, string])[],
  rows: [string, (key: string) => Scenario][],
) {
  const lines: string[][] = [];
  for (const [label, scenarioOf] of rows) {
    const line = [label];
    for (const [mechanism, key] of columns) line.push(String(await totalValueOf(scenarioOf(key), mechanism)));
    lines.push(line);
  }
  const titles = [title, ...columns.map((column) => column.join(" ").trim())];
  console.log(
    `${formatTable(
      lines,
      titles.map((each, index) => ({
        title: each,
        align: index === 0 ? "left" : "right",
        cell: (line) => line[index],
      })),
    )}\n`,
  );
}

const read = (name: string) => readScenario(`examples/arauzo/${name}.yaml`);
await table(
  "table I",
  MECHANISMS.map((mechanism) => [mechanism, ""] as const),
  ["table-1", "table-1-flexible"].map((name) => [name, () => read(name)]),
);
await table(
  "table III, response period",
  MECHANISMS.flatMap((mechanism) => Object.keys(CASES).map((key) => [mechanism, key] as const)),
  RESPONSE_PERIODS.map((period) => [
    String(period),
    (key) => varied(read("table-3"), CASES[key as keyof typeof CASES], period),
  ]),
);
