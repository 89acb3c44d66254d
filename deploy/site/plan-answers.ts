// Which of a plan's resources are shared ones. The planner's answers are kept in answers.json of the site's folder.
import { join } from "node:path";
import * as z from "zod";
import { quote } from "../../base/text.ts";
import { areToldApart } from "../../formats/import/identity/answers.ts";
import { mayBeOne, wordingOf } from "../../formats/import/identity/spelling.ts";
import { joinDecisions, type Question } from "../../formats/import/question.ts";
import type { Decisions } from "../../formats/import/read-options.ts";
import { resourcesUsedBy } from "../../model/plan/activity.ts";
import type { Project } from "../../model/plan/project.ts";
import type { Resource } from "../../model/plan/resource.ts";
import { OWNER_ONLY, replaceFile } from "../../run/output/durable-file.ts";
import { jsonOf, readJsonIfAny, versionOne } from "../folder/settings.ts";

const ANSWERS_FILE = "answers.json";

const names = z.array(z.string()).readonly();
const lists = z.array(names).readonly();
export const answersSchema = z.strictObject({ same: lists, notSame: lists, leaveOut: names }).partial();

export function answersIn(folder: string): Decisions {
  const { version: _, ...answers } =
    readJsonIfAny(join(folder, ANSWERS_FILE), answersSchema.extend({ version: versionOne })) ?? {};
  return answers;
}

export function keepAnswers(folder: string, answers: Decisions): void {
  if (!Object.values(answers).some(Boolean)) return;
  const all = joinDecisions([answersIn(folder), answers]);
  replaceFile(join(folder, ANSWERS_FILE), jsonOf({ version: 1, ...all }), OWNER_ONLY);
}

export interface PlanQuestion extends Omit<Question, "at"> {
  /** The name is like that of a shared resource. The last choice is the site's own. */
  readonly isAlike?: boolean;
}

/** One for each resource that the plan in force does not have, and that no shared resource goes by. */
export function unknownResourcesOf(
  { project, resources: shared = [] }: { readonly project: Project; readonly resources?: readonly Resource[] },
  inForce: Project,
  decisions: Decisions,
): PlanQuestion[] {
  const namesOf = ({ id, name = id, aliases = [] }: Resource) => [id, name, ...aliases];
  const known = new Set(inForce.resources.map(({ id }) => id));
  return project.resources.flatMap(({ id, name = id }) => {
    if (known.has(id)) return [];
    const open = shared.filter((each) => !areToldApart([id], namesOf(each), decisions));
    const user = project.activities.find((task) => resourcesUsedBy([task]).has(id));
    if (user === undefined || open.length === 0) return [];
    const alike = open.filter((each) => namesOf(each).some((other) => mayBeOne(wordingOf(name), wordingOf(other))));
    const choices = [
      ...[...new Set([...alike, ...open])].map((each) => ({
        label: `The shared ${each.name ?? each.id}`,
        decisions: { same: [[each.id, id]] },
      })),
      { label: "The site's own, and not booked", decisions: { notSame: [[id, ...open.map((each) => each.id)]] } },
    ];
    const text = `${quote(user.name ?? user.id)} needs ${quote(name)}. Which resource is that?`;
    return { text, choices, isAlike: alike.length > 0 };
  });
}
