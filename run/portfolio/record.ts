// portfolio.json: all that a kept portfolio knows. The bytes of its files lie beside it, named by their SHA-256.
import * as z from "zod";
import { type RunSettings, runSettingsSchema } from "../../formats/settings/schema.ts";
import { adoptedAnswerSchema } from "../../monitor/report/what-if-data.ts";

const KIND = "entente-kept-portfolio";

const [text, count] = [z.string(), z.int().min(0)];
const list = <Item extends z.ZodType>(item: Item) => z.array(item).readonly();
export const hashSchema = text.regex(/^[0-9a-f]{64}$/, "expected a SHA-256");
const file = { name: text, hash: hashSchema, bytes: count };

/** Its `name` stays from week to week, as a table's project is called after it. `givenName` is that of the last drop. */
const plan = z.object({ ...file, givenName: text, savedAt: count });

/** What the planner has given and decided. `changes` describes what of it is new since the revision before. */
const inputs = {
  plans: list(plan),
  settings: runSettingsSchema,
  changes: list(text),
  adopted: list(adoptedAnswerSchema),
};

/** What an undo brings back. `today` is the date, or the slot, that the planner has chosen for the next revision. */
const draft = z.object({
  ...inputs,
  standing: count.optional(),
  today: text.optional(),
  /** The projects whose baseline the next revision becomes. */
  newBaselines: list(text).optional(),
});
const step = z.object({ label: text, draft });

const revision = z.object({
  ...inputs,
  number: count,
  /** The revision that it has repaired. */
  after: count.optional(),
  savedAt: count,
  /** The date, or the slot, as of which it was made. */
  today: text,
  projects: list(text),
  wasStopped: z.boolean().optional(),
  /** What `solve --out` would write, but for the report. */
  files: list(z.object(file)),
  /** JSON: what the page shows beside those files, and each what-if that was asked about it. */
  notes: hashSchema,
  answers: list(hashSchema),
});

/** A dropped file that has no place yet. `candidates` are the plans that it may replace, the likeliest first. */
const arrival = z.object({
  ...file,
  question: z.object({ text, candidates: list(text) }).optional(),
});

export const recordSchema = z.object({
  kind: z.literal(KIND, `expected "${KIND}"`),
  version: z.literal(1, "this release of Entente reads version 1"),
  /** Rises with each save. A process saves only on top of the one that it has read. */
  serial: count,
  name: text,
  savedAt: count,
  /** The paths of the files with which `entente open` has started it. */
  startedWith: list(text).optional(),
  draft,
  undo: list(step),
  redo: list(step),
  arrivals: list(arrival),
  revisions: list(revision),
  /** How the last search ended, if not with a revision. */
  notice: z.object({ kind: z.enum(["failure", "info"]), text }).optional(),
});

export type PortfolioRecord = Readonly<z.output<typeof recordSchema>>;
export type Draft = Readonly<z.output<typeof draft>>;
export type KeptPlan = Readonly<z.output<typeof plan>>;
export type Revision = Readonly<z.output<typeof revision>>;
export type Arrival = Readonly<z.output<typeof arrival>>;

export function newRecord(name: string, settings: RunSettings): PortfolioRecord {
  const lists = { undo: [], redo: [], arrivals: [], revisions: [] };
  return {
    kind: KIND,
    version: 1,
    serial: 0,
    name,
    savedAt: 0,
    draft: { plans: [], settings, changes: [], adopted: [] },
    ...lists,
  };
}

export function standingOf({ revisions, draft }: PortfolioRecord): Revision | undefined {
  return revisions.find(({ number }) => number === draft.standing);
}

export function hashesIn({ draft, undo, redo, arrivals, revisions }: PortfolioRecord): Set<string> {
  const drafts = [draft, ...[...undo, ...redo].map((each) => each.draft), ...revisions];
  const files = [...drafts.flatMap(({ plans }) => plans), ...arrivals, ...revisions.flatMap((each) => each.files)];
  return new Set([...files.map(({ hash }) => hash), ...revisions.flatMap(({ notes, answers }) => [notes, ...answers])]);
}
