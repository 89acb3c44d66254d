// `npm run test:returned -- [DATA] [--only PATTERN] [--keep FOLDER]`: the round trip of every sample, in every setting.
// With `--random N`, that of N seeded plans of each format instead, each with a copy. They are full of what MPXJ
// schedules in its own way, so its share is only reported.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { messageOf } from "../../base/text.ts";
import { scheduleWithMpxj } from "../../bench/mpxj/judge.ts";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { allDifferent } from "../support/questions.ts";
import { hasLibreOffice, hasMpxj } from "../support/returned.ts";
import { cellsLostInLibreOffice } from "./libre-office.ts";
import { missesOf, type RoundTrip, roundTrip } from "./round-trip.ts";
import { isWithoutTasks, mended, ROUND_TRIP, randomSample, SETTINGS, samplesIn } from "./samples.ts";

const LEAST_AGREEMENT = 0.99;
const SHOWN = 5;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: "string", default: "" }, keep: { type: "string" }, random: { type: "string" } },
});
const data = positionals[0] ?? process.env.ENTENTE_DATA;
if (!data && !values.random)
  console.log("No data folder is named, as the first argument or in ENTENTE_DATA: its samples are skipped.");
const root = values.keep ?? mkdtempSync(join(tmpdir(), "entente-returned-"));

function report(title: string, lines: readonly string[], isFault = true): void {
  console.log(title);
  for (const line of lines.slice(0, SHOWN)) console.log(`    ${line}`);
  if (lines.length > SHOWN) console.log(`    and ${lines.length - SHOWN} more`);
  if (isFault && lines.length > 0) process.exitCode = 1;
}

const trips = new Map<string, RoundTrip>();
const seeds = Array.from({ length: Number(values.random ?? 0) }, (_, index) => index + 1);
const samples = values.random
  ? seeds.flatMap((seed) => [randomSample(seed, "xer", root), randomSample(seed, "xml", root)])
  : [ROUND_TRIP, ...(data ? samplesIn(data).map((path) => mended(path, root)) : [])];
for (const sample of samples) {
  for (const [setting, inputsOf] of Object.entries(SETTINGS)) {
    const name = `${basename(sample)} ${setting}`;
    if (!new RegExp(values.only).test(name) || (values.random && setting === "alone")) continue;
    const folder = join(root, name.replaceAll(" ", "-"));
    try {
      const inputs = inputsOf(sample, folder);
      if (
        inputs.length === 0 ||
        readPortfolio(inputs, { ...allDifferent(inputs), partial: true }).projects.length === 0
      )
        continue;
      const trip = await roundTrip(inputs, folder);
      trips.set(name, trip);
      report(`${name}: ${trip.dates.size} tasks, ${trip.moved} moved, ${trip.waiting} wait`, trip.faults);
    } catch (error) {
      report(name, [messageOf(error)], !isWithoutTasks(sample));
    }
  }
}

const filesOf = (pattern: RegExp) =>
  [...trips].flatMap(([name, trip]) =>
    trip.returned.flatMap((path, index) => (pattern.test(path) ? { name, trip, path, index } : [])),
  );

const plans = filesOf(/\.(xer|xml)$/);
if (!hasMpxj) console.log("\nMPXJ is absent: skipped.");
else if (plans.length > 0) {
  console.log();
  let [all, agreeing] = [0, 0];
  for (const [position, judgement] of scheduleWithMpxj(plans.map(({ path }) => path)).entries()) {
    const { name, trip, index } = plans[position]!;
    const { tasks, misses } = missesOf(trip, index, judgement);
    [all, agreeing] = [all + tasks, agreeing + tasks - misses.length];
    if (!judgement.isRead) report(`${name}: MPXJ cannot read it`, [...judgement.errors, "no plan"]);
    else if (misses.length > 0)
      report(`${name}: MPXJ differs for ${misses.length} of ${tasks} tasks`, [...judgement.errors, ...misses], false);
  }
  const share = `${agreeing} of ${all} tasks (${((100 * agreeing) / all).toFixed(2)}%)`;
  const title = `In ${plans.length} files, MPXJ's schedulers arrive at the negotiated dates for ${share}.`;
  report(title, !values.random && agreeing < LEAST_AGREEMENT * all ? ["That is too few."] : []);
}

const workbooks = filesOf(/\.xlsx$/).map(({ path }) => path);
if (!hasLibreOffice) console.log("LibreOffice is absent: skipped.");
else if (workbooks.length > 0) {
  const lost = cellsLostInLibreOffice(workbooks, join(root, "libre-office")).flat();
  report(`LibreOffice opened ${workbooks.length} workbooks, and lost ${lost.length} values or formulas.`, lost);
}
if (values.keep === undefined) rmSync(root, { recursive: true });
