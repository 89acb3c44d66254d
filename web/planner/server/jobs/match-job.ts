// Finds the places of files that were dropped together.
import { FileMatcher, type Match } from "../../../../run/portfolio/match-file.ts";
import type { KeptPlan } from "../../../../run/portfolio/record.ts";
import type { Upload } from "../../../server/upload.ts";
import { type Inputs, readOptionsOf } from "../inputs.ts";

interface MatchInput {
  readonly inputs: Inputs;
  readonly plans: readonly KeptPlan[];
  readonly hasRevision: boolean;
  /** `replaces` is the planner's answer. */
  readonly dropped: readonly (Upload & { readonly replaces?: string })[];
}

/** One for each dropped file. */
export function matchJob({ inputs, plans, hasRevision, dropped }: MatchInput): Match[] {
  if (plans.length === 0) return dropped.map(() => ({}));
  const matcher = new FileMatcher(readOptionsOf(inputs), plans, hasRevision);
  const matches = dropped.map(({ name, bytes, replaces }) =>
    replaces === undefined ? matcher.match(name, bytes) : matcher.placeOf(replaces, name, bytes),
  );
  return matches.map((match) => {
    const { replaces } = match;
    if (replaces === undefined || !matches.some((other) => other !== match && other.replaces === replaces))
      return match;
    return { question: { text: `Another of the dropped files is like ${replaces} too`, candidates: [replaces] } };
  });
}
