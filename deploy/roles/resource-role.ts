// `entente agent resource`: the agent of one shared resource, with its state and its inbox in its folder.

import { join } from "node:path";
import {
  type ResourceDescription,
  type ResourceState,
  runResourceAgent,
} from "../../agents/resource/resource-agent.ts";
import type { Runtime } from "../../agents/runtime/runtime.ts";
import { DIARY_NAME } from "../../formats/results/diary-file.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import { amend } from "../../protocol/messages/amendment.ts";
import { type Log, pause } from "../../protocol/roles/channel.ts";
import { Refusal } from "../../protocol/roles/interaction.ts";
import { SUPPLIERS } from "../../run/mechanisms.ts";
import { OWNER_ONLY, replaceFile } from "../../run/output/durable-file.ts";
import type { ConnectionConfig } from "../folder/connection-config.ts";
import { readState } from "../folder/state-file.ts";
import { titleOfEvent } from "../site/event-title.ts";
import { SiteFiles } from "../site/files/site-files.ts";
import { Inbox } from "../site/inbox.ts";
import { formatDiaryCalendar, formatDiaryCsv } from "../site/owner/diary.ts";
import { BOOKINGS_FILE } from "../site/owner/past-use.ts";
import { StandingBookings } from "../site/owner/standing-bookings.ts";
import { resourcePageOf } from "../site/page/resource-page.ts";
import { serveAgentPage } from "../site/page/server.ts";
import { readResourceSite } from "../site/site-data.ts";
import { watchSiteFolder } from "../site/watch-site-folder.ts";
import { openSite } from "./open-site.ts";
import type { RoleOptions, RoleRunner } from "./role-runner.ts";

export function resourceRole(config: ConnectionConfig, options: RoleOptions): RoleRunner {
  const [{ folder }, { files, reading, operatorMayAmend, page }] = [config, options];
  const readFiles = () => readResourceSite(files, reading);
  const site = openSite<ResourceDescription, ResourceState>("resource", config, options, readFiles);
  const { address, initial, read } = site;
  const written = new SiteFiles();
  const { committed } = readState<ResourceState>(folder)?.promises ?? {};
  let standing = committed && new StandingBookings(folder, committed, initial);

  const { id, name = id } = initial.resource;
  let tellPage: ((runtime: Runtime) => void) | undefined;
  const prepare = async (log: Log) => {
    if (page.watch)
      tellPage = await serveAgentPage(
        resourcePageOf(folder, name, () => standing),
        page,
        log,
      );
  };

  const start = async (runtime: Runtime) => {
    const storage = site.storageOf(runtime, (commitment) => {
      standing = new StandingBookings(folder, commitment, initial);
      const [text, whole] = [standing.formatFile(), { from: 0, to: standing.end }];
      replaceFile(join(folder, BOOKINGS_FILE), text, OWNER_ONLY);
      written.replace(join(folder, DIARY_NAME), formatDiaryCsv(standing, whole));
      const calendar = formatDiaryCalendar(standing);
      if (calendar !== undefined) written.replace(join(folder, "diary.ics"), calendar);
      return text;
    });
    tellPage?.(runtime);
    // The operator's change is queued in the inbox, like the owner's own events.
    runtime.responder.answer(amend, async (change) => {
      if (!operatorMayAmend)
        throw new Refusal("its owner has not allowed the operator to change it; --allow-operator does");
      const inbox = new Inbox(folder);
      const id = inbox.add({ event: { kind: "capacity", ...change } });
      for (; ; await pause(runtime.clock, runtime.timing.heartbeatMs)) {
        const result = inbox.collect(id);
        if (result !== undefined && result.status !== "previewed") return result;
      }
    });
    watchSiteFolder(runtime, await runResourceAgent(runtime, initial, SUPPLIERS, storage), {
      ...site,
      written,
      eventOf: ({ event }) => {
        if (event.kind === "confirm") return { kind: "confirm" as const, description: read() };
        return event.kind === "capacity" ? event : undefined;
      },
      titleOf: (event) => titleOfEvent(event, standing?.format ?? new SlotFormat(initial.calendar)),
      previewOf: (part) => ({ rebooked: standing?.rebookedIn(part) ?? [], pays: part.settlement?.pays }),
    });
  };
  return { address, prepare, start };
}
