// `entente agent project`: the agent of one project, with its state, its inbox and its results in its folder.

import { join } from "node:path";
import { runProjectAgent } from "../../agents/project/project-agent.ts";
import { digestedPartOf, type ProjectDescription, type ProjectState } from "../../agents/project/project-state.ts";
import type { Commitment } from "../../agents/runtime/commit-participant.ts";
import { digestOf } from "../../agents/runtime/event-stager.ts";
import type { Runtime } from "../../agents/runtime/runtime.ts";
import { itemAt } from "../../base/defined.ts";
import { InputError } from "../../base/errors.ts";
import { messageOf, quote } from "../../base/text.ts";
import { DIARY_NAME, formatDiaryFile } from "../../formats/results/diary-file.ts";
import { formatSiteSchedule } from "../../formats/results/schedule-writer.ts";
import type { SourceFile } from "../../formats/returned/source.ts";
import { MECHANISMS } from "../../run/mechanisms.ts";
import { OWNER_ONLY, replaceFile } from "../../run/output/durable-file.ts";
import { formatReport, REPORT_FILE } from "../../run/output/report-file.ts";
import { warn } from "../../run/standard-error.ts";
import type { ConnectionConfig } from "../folder/connection-config.ts";
import { PlanDraft } from "../site/page/plan-draft.ts";
import { startSitePage } from "../site/page/server.ts";
import { previewOfProject, projectEventOf } from "../site/project-events.ts";
import { readProjectSite } from "../site/site-data.ts";
import { SiteOutput } from "../site/site-output.ts";
import { watchSiteFolder } from "../site/watch-site-folder.ts";
import { openSite } from "./open-site.ts";
import type { RoleOptions, RoleRunner } from "./role-runner.ts";

export function projectRole(config: ConnectionConfig, options: RoleOptions): RoleRunner {
  const [{ folder }, { files, reading, formats, page }] = [config, options];
  const output = new SiteOutput(folder, files, formats);
  let name: string | undefined;
  const describe = (paths: readonly string[], uploads?: ReadonlyMap<string, Buffer>) => {
    const sources: SourceFile[] = [];
    const onSource = (source: SourceFile) => sources.push(source);
    const { project, portfolio, editions, hasImplicitDue } = readProjectSite(paths, { ...reading, onSource, uploads });
    const { calendar, resources } = portfolio;
    const description: ProjectDescription = { project, editions: [...editions], calendar, resources, hasImplicitDue };
    return { description, portfolio, sources };
  };
  const readFiles = () => {
    const { description, portfolio, sources } = describe(files);
    name = portfolio.name;
    output.takeReading({ digest: digestOf(digestedPartOf(description)), portfolio, sources });
    return description;
  };
  const site = openSite<ProjectDescription, ProjectState>("project", config, options, readFiles);
  const { address, initial, read } = site;

  const publish = ({ revision, part: { schedule, now, digest, description = initial } }: Commitment<ProjectState>) => {
    const { project, calendar, resources = [] } = description;
    const own = { name, calendar, resources, projects: [project] };
    const path = join(folder, "schedule.json");
    const text = formatSiteSchedule(own, schedule, revision, now, output.sourcesOf(digest));
    replaceFile(path, text, OWNER_ONLY);
    // The commitment stands even if a planner has one of these open.
    try {
      replaceFile(join(folder, REPORT_FILE), formatReport({ path, text }, folder), OWNER_ONLY);
      const diary = formatDiaryFile(own, [schedule], true);
      if (diary !== undefined) replaceFile(join(folder, DIARY_NAME), diary, OWNER_ONLY);
    } catch (error) {
      warn(messageOf(error));
    }
    // State of the first release has no plan, and the files may no longer be those of its schedule.
    const isItsPlan = description !== initial || digestOf(digestedPartOf(initial)) === digest;
    if (isItsPlan) output.takeCommit(digest, own, schedule);
    return text;
  };

  const start = async (runtime: Runtime) => {
    const storage = site.storageOf(runtime, publish);
    // The plan is the last of the files, after the shared resources.
    const readDraft = (file: string, uploads?: ReadonlyMap<string, Buffer>) =>
      describe([...files.slice(0, -1), file], uploads).description;
    const { id, name: title = id } = initial.project;
    const checkUpload = (path: string, bytes: Buffer) => {
      const other = readDraft(path, new Map([[path, bytes]])).project.id;
      if (other !== id)
        throw new InputError(path, undefined, `its project is ${quote(other)}, and this site's is ${quote(id)}`);
    };
    const planPath = itemAt(files, files.length - 1);
    const proposals = page.watch
      ? await startSitePage(runtime, title, new PlanDraft(folder, planPath, checkUpload), page)
      : undefined;
    watchSiteFolder(runtime, await runProjectAgent(runtime, initial, MECHANISMS, storage), {
      ...site,
      eventOf: (event) => projectEventOf(event, { id, folder, read, readDraft }),
      previewOf: ({ schedule }) => ({ project: previewOfProject(schedule, storage.load().committed?.part.schedule) }),
      onReload: (result) => proposals?.takeReload(result),
    });
  };
  return { address, start };
}
