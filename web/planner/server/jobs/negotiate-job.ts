// Negotiates a revision as `solve` does. With a standing one, that is a repair.

import { InfeasibleError } from "../../../../base/errors.ts";
import { checkSchedule } from "../../../../model/check/check.ts";
import type { AdoptedAnswer } from "../../../../model/schedule/what-if.ts";
import { adoptedAnswerOf } from "../../../../model/schedule/what-if-text.ts";
import { SlotFormat } from "../../../../model/time/slots/slot-format.ts";
import { entryOf } from "../../../../monitor/log/message-log.ts";
import type { SearchHistory } from "../../../../monitor/report/data.ts";
import { SearchHistoryRecorder } from "../../../../monitor/report/search-history.ts";
import type { Solution } from "../../../../run/local-market.ts";
import { solvePortfolio } from "../../../../run/solve-portfolio.ts";
import type { ResultView } from "../../state.ts";
import { type RunOptions, SETTINGS_NAME } from "../inputs.ts";
import { agreedBy, negotiationOf } from "../negotiation-settings.ts";
import { type RevisionInput, readRevision } from "./read-revision.ts";
import { EARLIER_NAME, filesOf, PLANS_FOLDER } from "./revision-files.ts";
import type { Adoption } from "./what-if-job.ts";

export type RevisionNotes = Pick<ResultView, "warnings" | "command" | "repeatability"> & { history?: SearchHistory };

export interface NegotiateOutcome {
  readonly files: ReadonlyMap<string, Uint8Array>;
  readonly notes: RevisionNotes;
  readonly today: string;
  readonly projects: readonly string[];
  readonly delayCost: number;
  readonly hasMoved: boolean;
  readonly wasStopped?: boolean;
  readonly adopted?: AdoptedAnswer;
}

export async function negotiateJob(input: RevisionInput, options: RunOptions): Promise<NegotiateOutcome> {
  const { inputs, standing, today, newBaselines = [], returning = [] } = input;
  const read = readRevision(input);
  const { portfolio, earlier, now } = read;
  const [warnings, history] = [[] as string[], new SearchHistoryRecorder()];
  const solution = await solvePortfolio(portfolio, {
    ...options,
    earlier,
    now,
    settings: negotiationOf({ path: SETTINGS_NAME, settings: inputs.settings }),
    agreed: agreedBy(inputs.settings, portfolio),
    onWarning: (text) => warnings.push(text),
    observer: {
      receive: (route, payload) => history.take(entryOf(route, payload, Date.now())),
      includeTentative: false,
    },
  });
  const wasStopped = options.signal?.aborted ?? false;
  const words = [
    ...inputs.settings.files.map((file) => shellWordOf(`${PLANS_FOLDER}/${file.name}`)),
    `--settings ${SETTINGS_NAME}`,
    ...(standing ? [`--from ${EARLIER_NAME}`] : []),
    ...(today === undefined ? [] : [`--now ${shellWordOf(today)}`]),
  ];
  // The command has no way to say these.
  const isRepeatable = newBaselines.length + returning.length === 0;
  const command = isRepeatable ? `entente solve ${words.join(" ")} --out out --format original` : "";
  const notes = { warnings, command, repeatability: repeatabilityOf(solution, wasStopped), history: history.committed };
  return { ...outcomeOf(input, read, solution, notes), wasStopped };
}

/** The schedule of a what-if becomes the revision, if it holds for the files as they are now read. */
export function adoptJob(input: RevisionInput & Pick<Adoption, "answer" | "solution">): NegotiateOutcome {
  const { answer, solution, revision } = input;
  const read = readRevision(input);
  const violations = checkSchedule(read.portfolio, solution);
  if (violations.length > 0)
    throw new InfeasibleError(`the answer no longer holds, so ask again:\n${violations.join("\n")}`);
  const outcome = outcomeOf(input, read, solution, { warnings: [], command: "", repeatability: "" });
  return { ...outcome, adopted: adoptedAnswerOf(answer, read.portfolio, revision) };
}

function outcomeOf(
  { inputs, name, revision, standing }: RevisionInput,
  { portfolio, sources }: ReturnType<typeof readRevision>,
  solution: Solution,
  notes: RevisionNotes,
): NegotiateOutcome {
  const warnings = [...notes.warnings];
  const written = { sources, settings: inputs.settings };
  const files = filesOf({ ...portfolio, name }, { ...solution, revision }, written, (text) => warnings.push(text));
  if (standing) files.set(EARLIER_NAME, Buffer.from(standing.text));
  // A first plan has no current slot, and yet is as of its files' latest data date.
  const format = new SlotFormat(portfolio.calendar);
  const reported = sources.flatMap(({ projects }) =>
    projects.map(({ bookableFrom }) => (bookableFrom && format.timeline?.slotAt(bookableFrom)) ?? 0),
  );
  return {
    files,
    notes: { ...notes, warnings },
    today: format.start(Math.floor(Math.max(solution.now ?? 0, ...reported))),
    projects: portfolio.projects.map(({ id }) => id),
    delayCost: solution.metrics.delayCost,
    hasMoved: solution.projects.some(({ moved }) => moved?.length),
  };
}

function repeatabilityOf({ settings }: Solution, wasStopped: boolean): string {
  if (wasStopped) return "You stopped this search early. The command runs it to its end, so its schedule may differ.";
  return settings.timeLimitMs === undefined
    ? "With the same release of Entente, it gives exactly this schedule."
    : "This search was bounded by time, so the command's schedule may differ. Bound it by rounds to repeat it exactly.";
}

function shellWordOf(path: string): string {
  if (/^[\p{L}\p{N}_./-]+$/u.test(path)) return path;
  // Double quotes work in every shell, Windows' too, as long as nothing in them is expanded.
  return /["$`!%]/.test(path) ? `'${path.replaceAll("'", "'\\''")}'` : `"${path}"`;
}
