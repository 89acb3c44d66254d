// `entente agent project`: the agent of one project, with its state, its inbox and its results in its folder.

import { runProjectAgent } from "../../agents/project/project-agent.ts";
import type { ProjectDescription, ProjectState } from "../../agents/project/project-state.ts";
import type { Runtime } from "../../agents/runtime/runtime.ts";
import type { Log } from "../../protocol/roles/channel.ts";
import { MECHANISMS } from "../../run/mechanisms.ts";
import type { ConnectionConfig } from "../folder/connection-config.ts";
import { projectPageOf } from "../site/page/project-page.ts";
import { serveAgentPage } from "../site/page/server.ts";
import { previewOfProject, projectEventOf } from "../site/project-events.ts";
import { ProjectSite } from "../site/project-site.ts";
import { watchSiteFolder } from "../site/watch-site-folder.ts";
import { openSite } from "./open-site.ts";
import type { RoleOptions, RoleRunner } from "./role-runner.ts";

export function projectRole(config: ConnectionConfig, options: RoleOptions): RoleRunner {
  const [{ folder }, { files, reading, formats, page }] = [config, options];
  const project = new ProjectSite(folder, files, reading, formats);
  const site = openSite<ProjectDescription, ProjectState>("project", config, options, () => project.readSaved());
  const { address, initial, read } = site;
  const { id } = initial.project;
  project.initial = initial;

  let tellPage: ((runtime: Runtime) => void) | undefined;
  const prepare = async (log: Log) => {
    if (page.watch) tellPage = await serveAgentPage(projectPageOf(project), page, log);
  };

  const start = async (runtime: Runtime) => {
    const storage = site.storageOf(runtime, (commitment) => project.publish(commitment));
    project.draft.discard();
    tellPage?.(runtime);
    watchSiteFolder(runtime, await runProjectAgent(runtime, initial, MECHANISMS, storage), {
      ...site,
      written: project.written,
      eventOf: ({ event, preview = false }) =>
        projectEventOf(event, { id, folder, read, readDraft: (plan) => project.readDraft(plan, preview) }),
      titleOf: (event) => project.titleOf(event),
      previewOf: (part) => previewOfProject(part, project.standing),
      onApplied: async (event) => {
        if (event.kind === "plan") await project.savePlan(event);
      },
      onPlanDone: () => project.draft.discard(),
    });
  };
  return { address, prepare, start };
}
