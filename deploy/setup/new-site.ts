// Makes a site's folder and its key from its own file, with its names matched to the market's register.
import { basename } from "node:path";
import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import { areToldApart, namesSameAs } from "../../formats/import/identity/answers.ts";
import { mayBeOne, spellingOf, wordingOf } from "../../formats/import/identity/spelling.ts";
import { requireNoQuestions } from "../../formats/import/question.ts";
import type { Decisions, ReadOptions } from "../../formats/import/read-options.ts";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { formatResourcesFile } from "../../formats/native/writer.ts";
import type { Resource } from "../../model/plan/resource.ts";
import { usesOf } from "../../model/schedule/headline.ts";
import type { AgentSettings } from "../folder/settings.ts";
import { readProjectSite, theOnly } from "../site/site-data.ts";
import { canKeepName, copiesOf, type Invitation } from "./invitation.ts";
import type { SiteRequest } from "./invitation-list.ts";
import { readMarketFiles } from "./shared-resources.ts";

export interface NewSite {
  readonly request: SiteRequest;
  /** How its names were matched, for its owner. */
  readonly matching: string;
}

type OwnSettings = Pick<AgentSettings, "reading" | "formats" | "allowOperator">;

/** Each reads and asks before it writes anything. */
export const CREATE_SITE = { project: createProject, resource: createResource };

function createProject(
  file: string,
  invitation: Invitation,
  folder: string,
  options: ReadOptions,
  settings: OwnSettings,
): NewSite {
  if (!canKeepName(file))
    throw new InputError(file, undefined, `a site's folder uses the name ${basename(file)} itself; rename the plan`);
  const { project, portfolio } = readProjectSite([...invitation.resourceFiles, file], options);
  const publicKey = invitation.fillProject(folder, copiesOf([file]), settings);
  const shared = usesOf(portfolio).get(project.id) ?? [];
  const own = project.resources.map(({ id, name = id }) => name);
  const sentences = [
    shared.length > 0
      ? `${project.id} uses these shared resources: ${shared.join(", ")}.`
      : `${project.id} uses none of the market's shared resources.`,
    own.length > 0 && `These count as its own: ${own.join(", ")}.`,
    (shared.length === 0 || own.length > 0) &&
      "If the market has one by another name, give --same with its own name and the market's.",
  ];
  return { request: { role: "project", id: project.id, publicKey }, matching: sentences.filter(Boolean).join(" ") };
}

function createResource(
  file: string,
  invitation: Invitation,
  folder: string,
  options: ReadOptions,
  { allowOperator }: OwnSettings,
): NewSite {
  const market = readPortfolio(invitation.resourceFiles, { partial: true });
  // The answers are about the register, which is not among the files.
  const read = (defaultParts?: number) =>
    readMarketFiles([file], { ...options, same: undefined, notSame: undefined, defaultParts }, market.calendar);
  const first = read(options.defaultParts);
  const stated = theOnly(first.resources, "resource", [file]);
  const listed = listedAs(stated, market.resources, file, options);
  // The projects count a resource of the register in the parts that it has there.
  const { resources, calendar } = listed === undefined || listed.scale === stated.scale ? first : read(listed.scale);
  const own = theOnly(resources, "resource", [file]);
  const aliases = [...new Set([...(listed?.aliases ?? []), own.id, ...(own.aliases ?? [])])].filter(
    (name) => name !== (listed ?? own).id,
  );
  const resource =
    listed === undefined
      ? own
      : { ...own, id: listed.id, name: own.name ?? listed.name, aliases: aliases.length > 0 ? aliases : undefined };
  const publicKey = invitation.fillResource(folder, resource, calendar, allowOperator);
  return {
    request: { role: "resource", id: resource.id, publicKey, entry: formatResourcesFile([resource], calendar) },
    matching: listed ? `${own.id} is the market's resource ${listed.id}.` : `${own.id} is new to the market.`,
  };
}

const namesOf = ({ id, name = id, aliases = [] }: Resource) => [id, name, ...aliases];

/** The resource of the register that this one is, if any. Throws `QuestionError` where their names leave that open. */
function listedAs(own: Resource, register: readonly Resource[], file: string, decisions: Decisions) {
  const names = namesOf(own).flatMap((name) => [name, ...namesSameAs(name, decisions)]);
  const matching = (isMatch: (first: string, second: string) => boolean) =>
    register.filter(
      (listed) =>
        namesOf(listed).some((first) => names.some((second) => isMatch(first, second))) &&
        !areToldApart(namesOf(own), namesOf(listed), decisions),
    );
  const same =
    register.find(({ id }) => id === own.id) ??
    matching((first, second) => spellingOf(first) === spellingOf(second))[0];
  if (same !== undefined) return same;
  requireNoQuestions(
    matching((first, second) => mayBeOne(wordingOf(first), wordingOf(second))).map(({ id }) => ({
      at: { file, line: 1 },
      text: `Is ${quote(own.id)} in ${basename(file)} the same resource as the market's ${quote(id)}?`,
      choices: [
        { label: "The same", decisions: { same: [[own.id, id]] } },
        { label: "Not the same", decisions: { notSame: [[own.id, id]] } },
      ],
    })),
  );
  return undefined;
}
