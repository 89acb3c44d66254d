// Changes of a kept portfolio. Each can be undone, and no undo removes a revision.
import type { Draft, PortfolioRecord, Revision } from "./record.ts";

const MOST_UNDO_STEPS = 200;

/** The record with a change that the next revision will list. */
export function withChange(record: PortfolioRecord, label: string, change: Partial<Draft>): PortfolioRecord {
  return withDraft(record, label, { ...record.draft, ...change, changes: [...record.draft.changes, label] });
}

export function withRevision(record: PortfolioRecord, label: string, revision: Revision): PortfolioRecord {
  return withDraft({ ...record, revisions: [...record.revisions, revision] }, label, draftOf(revision));
}

/** The revision stands again, with the plans and the decisions that it was made from. */
export function withRevisionBack(record: PortfolioRecord, number: number): PortfolioRecord {
  const revision = record.revisions.find((each) => each.number === number);
  if (revision === undefined) throw new Error(`there is no revision ${number}`);
  return withDraft(record, `Revision ${number} is brought back`, draftOf(revision));
}

export function afterStep(record: PortfolioRecord, way: "undo" | "redo"): PortfolioRecord {
  const [step, back] = [record[way].at(-1), way === "undo" ? ("redo" as const) : ("undo" as const)];
  if (step === undefined) throw new Error(`there is nothing to ${way}`);
  const steps = { [way]: record[way].slice(0, -1), [back]: [...record[back], { ...step, draft: record.draft }] };
  return { ...record, ...steps, draft: step.draft, notice: undefined };
}

function draftOf({ plans, settings, adopted, number }: Revision): Draft {
  return { plans, settings, adopted, standing: number, changes: [] };
}

export function withDraft(record: PortfolioRecord, label: string, draft: Draft): PortfolioRecord {
  const undo = [...record.undo, { label, draft: record.draft }].slice(-MOST_UNDO_STEPS);
  return { ...record, draft, undo, redo: [], notice: undefined };
}
