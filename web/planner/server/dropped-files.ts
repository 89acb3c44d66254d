// Files that the planner drops. Each is saved at once, and then gets its place or a question.
import { InputError } from "../../../base/errors.ts";
import { MAX_FILE_BYTES } from "../../../formats/limits.ts";
import { isSettingsFile, parseSettings } from "../../../formats/settings/file.ts";
import type { RunSettings } from "../../../formats/settings/schema.ts";
import { decodeText } from "../../../formats/text/text-file.ts";
import type { Match, Place } from "../../../run/portfolio/match-file.ts";
import { withArrival, withFile, withoutArrival, withSettings } from "../../../run/portfolio/plans.ts";
import type { Arrival, PortfolioRecord } from "../../../run/portfolio/record.ts";
import type { Upload } from "../../server/upload.ts";
import { inputsOf } from "./inputs.ts";
import { negotiationOf } from "./negotiation-settings.ts";
import type { Workspace } from "./workspace.ts";

const MOST_FILES = 1000;
const MOST_BYTES = 2 * MAX_FILE_BYTES;
const LARGEST_SETTINGS_BYTES = 2 ** 20;

/** A settings file replaces all settings. Call `placeFiles` after the last file. */
export async function addFile({ folder }: Workspace, { name, bytes }: Upload): Promise<void> {
  const { record } = folder;
  const settings = settingsIn(name, bytes);
  if (settings) return folder.save(withSettings(record, `The settings of ${name} are loaded`, settings));
  const others = [...record.draft.plans, ...record.arrivals].filter((each) => each.name !== name);
  if (others.length >= MOST_FILES || others.reduce((sum, each) => sum + each.bytes, bytes.length) > MOST_BYTES)
    throw new InputError(
      name,
      undefined,
      `a portfolio holds at most ${MOST_FILES} files and ${MOST_BYTES / 2 ** 20} MiB`,
    );
  await folder.save(withArrival(record, { name, hash: folder.add(bytes), bytes: bytes.length }));
}

export async function placeFiles(workspace: Workspace): Promise<void> {
  const before = workspace.folder.record;
  const arrivals = before.arrivals.filter(({ question }) => question === undefined);
  if (arrivals.length === 0) return workspace.show();
  const matches = await matchesOf(workspace, arrivals);
  const placed = (found: readonly Match[]) =>
    arrivals.reduce((record, arrival, index) => {
      const { question, ...place } = found[index] ?? {};
      return question ? withArrival(record, { ...arrival, question }) : withFile(record, arrival, place);
    }, before);
  // Some faults show only beside the other files. The last good version stays until the planner says otherwise.
  const trial = placed(matches);
  const { files } = (await workspace.read(trial)).reading;
  const checked = matches.map((match): Match => {
    const { replaces } = match;
    const successor = trial.draft.plans[before.draft.plans.findIndex(({ name }) => name === replaces)];
    const fault = files.find(({ name }) => name === successor?.name)?.error;
    const wasGood = workspace.reading.files.some(({ name, error }) => name === replaces && error === undefined);
    return replaces && fault && wasGood
      ? { question: { text: `It cannot be read: ${fault}`, candidates: [replaces] } }
      : match;
  });
  await workspace.save(placed(checked));
}

/** The planner's answer: the file replaces a kept one, is a further one, or is discarded. */
export async function answerArrival(
  workspace: Workspace,
  name: string,
  answer: { replaces: string } | "add" | "discard",
): Promise<void> {
  const { record } = workspace.folder;
  const arrival = record.arrivals.find((each) => each.name === name);
  if (arrival === undefined) throw new Error(`${name} no longer waits for an answer`);
  if (answer === "discard") return workspace.save(withoutArrival(record, name));
  if (answer === "add") return workspace.save(withFile(record, arrival, {}));
  if (!record.draft.plans.some((each) => each.name === answer.replaces))
    throw new Error(`the portfolio has no file ${answer.replaces}`);
  const [place]: Place[] = await matchesOf(workspace, [{ ...arrival, ...answer }]);
  await workspace.save(withFile(record, arrival, place ?? answer));
}

function matchesOf({ folder, runner }: Workspace, arrivals: readonly (Arrival & Place)[]) {
  const { draft, revisions }: PortfolioRecord = folder.record;
  const dropped = arrivals.map(({ name, hash, replaces }) => ({ name, bytes: folder.read(hash), replaces }));
  const kept = { inputs: inputsOf(folder, draft), plans: draft.plans, hasRevision: revisions.length > 0 };
  // A file that is too much for the reading process must not wait for ever: the next reading names the cause.
  return runner
    .run("match", { ...kept, dropped })
    .catch(({ message }: Error) =>
      dropped.map(() => ({ replaces: undefined, question: { text: `It cannot be read: ${message}`, candidates: [] } })),
    );
}

function settingsIn(name: string, bytes: Buffer): RunSettings | undefined {
  // Without the zeros, UTF-16 can be searched too.
  if (bytes.length > LARGEST_SETTINGS_BYTES || !isSettingsFile(bytes.toString().replace(/[\0\ufeff\ufffd]/g, "")))
    return undefined;
  const settings = parseSettings(decodeText(name, bytes));
  negotiationOf({ path: name, settings });
  return settings;
}
