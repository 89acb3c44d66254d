// What the planner asks of the server. Requests go one at a time, so a negotiation has every change made before it.

import { attempt } from "../../components/preact/notices.tsx";
import { showView } from "../../components/preact/route.ts";
import { NoAnswer, post, postJson } from "../../components/server-link.ts";
import type { Correction } from "../correction.ts";
import type { PageQuestion } from "../question.ts";
import { plainMessage } from "./wording.ts";

let queue = Promise.resolve(true);
let waiting = 0;

/** With `needsEarlier`, the action is dropped if a change that was still under way fails. Its notice then stays. */
export function inTurn(action: () => Promise<unknown>, needsEarlier = false): Promise<boolean> {
  const dependsOnEarlier = needsEarlier && waiting > 0;
  const reworded = () => action().catch(({ message }: Error) => Promise.reject(new Error(plainMessage(message))));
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
export const send = (route: string, query?: Record<string, string>) => inTurn(() => post(route, query));

export async function importPortfolio(file: File): Promise<void> {
  if (await inTurn(() => post("import", { name: file.name }, file))) showView("plans");
}

/** A file that the server refuses does not keep the others out. */
export function addFiles(files: readonly File[]): Promise<boolean> {
  showView("plans");
  return inTurn(async () => {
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
