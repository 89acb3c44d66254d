// Negotiates a revision as `solve` does. With a standing one, that is a repair.

import { parseScheduleFile } from "../../../formats/results/schedule-reader.ts";
import type { SourceFile } from "../../../formats/returned/source.ts";
import type { TextFile } from "../../../formats/text/text-file.ts";
import { SlotFormat } from "../../../model/time/slots/slot-format.ts";
import { parseSlot } from "../../../model/time/slots/slot-parsing.ts";
import { entryOf } from "../../../monitor/log/message-log.ts";
import type { SearchHistory } from "../../../monitor/report/data.ts";
import { SearchHistoryRecorder } from "../../../monitor/report/search-history.ts";
import type { MarketOptions, Solution } from "../../../run/local-market.ts";
import { solvePortfolio } from "../../../run/solve-portfolio.ts";
import type { ResultView } from "../state.ts";
import { type Inputs, readInputs, SETTINGS_NAME } from "./inputs.ts";
import { agreedBy, negotiationOf } from "./negotiation-settings.ts";
import { EARLIER_NAME, filesOf } from "./revision-files.ts";

export type RunOptions = Pick<MarketOptions, "bus" | "signal" | "onProgress">;

export interface NegotiateInput {
  readonly inputs: Inputs;
  readonly name: string;
  readonly revision: number;
  /** The schedule.json of the standing revision. */
  readonly standing?: TextFile;
  readonly today?: string;
}

export type RevisionNotes = Pick<ResultView, "warnings" | "command" | "repeatability"> & { history?: SearchHistory };

export interface NegotiateOutcome {
  readonly files: ReadonlyMap<string, Uint8Array>;
  readonly notes: RevisionNotes;
  readonly today: string;
  readonly delayCost: number;
  readonly hasMoved: boolean;
  readonly wasStopped: boolean;
}

export async function negotiateJob(input: NegotiateInput, options: RunOptions): Promise<NegotiateOutcome> {
  const { inputs, name, revision, standing, today } = input;
  const [sources, warnings]: [SourceFile[], string[]] = [[], []];
  const warn = (text: string) => void warnings.push(text);
  const portfolio = readInputs(inputs, { onSource: (source) => sources.push(source) });
  const history = new SearchHistoryRecorder();
  const solution = await solvePortfolio(portfolio, {
    ...options,
    earlier: standing && parseScheduleFile(standing),
    now: today === undefined ? undefined : parseSlot(today, "start", portfolio.calendar),
    settings: negotiationOf({ path: SETTINGS_NAME, settings: inputs.settings }),
    agreed: agreedBy(inputs.settings, portfolio),
    onWarning: warn,
    observer: {
      receive: (route, payload) => history.take(entryOf(route, payload, Date.now())),
      includeTentative: false,
    },
  });
  const wasStopped = options.signal?.aborted ?? false;
  const files = filesOf({ ...portfolio, name }, { ...solution, revision }, { sources, ...inputs }, warn);
  if (standing) files.set(EARLIER_NAME, Buffer.from(standing.text));
  const words = [
    ...inputs.settings.files.map((file) => shellWordOf(file.name)),
    `--settings ${SETTINGS_NAME}`,
    ...(standing ? [`--from ${EARLIER_NAME}`] : []),
    ...(today === undefined ? [] : [`--now ${shellWordOf(today)}`]),
  ];
  const command = `entente solve ${words.join(" ")} --out out --format original`;
  return {
    files,
    notes: { warnings, command, repeatability: repeatabilityOf(solution, wasStopped), history: history.committed },
    today: today ?? new SlotFormat(portfolio.calendar).start(solution.now ?? 0),
    delayCost: solution.metrics.delayCost,
    hasMoved: solution.projects.some(({ moved }) => moved?.length),
    wasStopped,
  };
}

function repeatabilityOf({ settings }: Solution, wasStopped: boolean): string {
  if (wasStopped) return "You stopped this search early. The command runs it to its end, so its schedule may differ.";
  return settings.timeLimitMs === undefined
    ? "With the same files and the same release of Entente, it gives exactly this schedule."
    : "This search was bounded by time, so the command's schedule may differ. Bound it by rounds to repeat it exactly.";
}

function shellWordOf(name: string): string {
  const path = name.startsWith("-") ? `./${name}` : name;
  if (/^[\p{L}\p{N}_./-]+$/u.test(path)) return path;
  // Double quotes work in every shell, Windows' too, as long as nothing in them is expanded.
  return /["$`!%]/.test(path) ? `'${path.replaceAll("'", "'\\''")}'` : `"${path}"`;
}
