// What the planner asks of the server. Requests go one at a time, so a negotiation has every change made before it.

import { attempt } from "../../components/preact/notices.tsx";
import { showView } from "../../components/preact/route.ts";
import { NoAnswer, post, postJson } from "../../components/server-link.ts";
import { readableDates } from "../../components/wording.ts";
import type { Correction } from "../correction.ts";
import type { PageQuestion } from "../question.ts";
import { withControls } from "./wording.ts";

let queue = Promise.resolve(true);
let waiting = 0;

/** With `needsEarlier`, the action is dropped if a change that was still under way fails. Its notice then stays. */
export function inTurn(action: () => Promise<unknown>, needsEarlier = false): Promise<boolean> {
  const dependsOnEarlier = needsEarlier && waiting > 0;
  const reworded = () =>
    action().catch(({ message }: Error) => Promise.reject(new Error(readableDates(withControls(message)))));
  waiting++;
  queue = queue.then((wasDone) => (wasDone || !dependsOnEarlier) && attempt(reworded)).finally(() => waiting--);
  return queue;
}

export const correct = (correction: Correction) =>
  inTurn(() =>
    postJson("correct", correction).catch(({ message }: Error) =>
      Promise.reject(new Error(`This is not changed: ${message}`)),
    ),
  );
export const removeFile = (name: string) => inTurn(() => post("remove", { name }));
export const addSamples = () => inTurn(() => post("add-samples"));

/** A file that the server refuses does not keep the others out. */
export function addFiles(files: readonly File[]): void {
  showView("plans");
  void inTurn(async () => {
    const faults: string[] = [];
    for (const file of files.toSorted((a, b) => a.name.localeCompare(b.name, "en")))
      await post("add", { name: file.name }, file).catch((error: Error) =>
        faults.push(error instanceof NoAnswer ? `${file.name}: ${error.message}` : error.message),
      );
    await post("read");
    if (faults.length > 0) throw new Error(faults.join("\n"));
  });
}

let isSearching = false;

/** A second click while the agents are at work asks for nothing more. */
export async function search(request: () => Promise<unknown>): Promise<boolean> {
  if (isSearching) return false;
  isSearching = true;
  const isDone = await inTurn(request, true);
  isSearching = false;
  return isDone;
}

export async function negotiate(): Promise<void> {
  if (await search(() => post("negotiate"))) showView("schedule");
}

export const askWhatIf = (question: PageQuestion) => search(() => postJson("what-if", question));

export function askAboutPlan([file]: readonly File[]): void {
  if (file !== undefined) void search(() => post("what-if-plan", { name: file.name }, file));
}
