// `entente agent resource`: the agent of one shared resource, with its state and its inbox in its folder.

import { join } from "node:path";
import { resourceWith } from "../../agents/resource/capacity-state.ts";
import {
  type ResourceDescription,
  type ResourceState,
  runResourceAgent,
} from "../../agents/resource/resource-agent.ts";
import { diarySourcesOf } from "../../agents/resource/units/unit-state.ts";
import type { Runtime } from "../../agents/runtime/runtime.ts";
import { messageOf } from "../../base/text.ts";
import { DIARY_NAME, formatDiaryFile } from "../../formats/results/diary-file.ts";
import { fromSlot, NOTHING, subtract } from "../../model/capacity/profile.ts";
import { amend } from "../../protocol/messages/amendment.ts";
import { pause } from "../../protocol/roles/channel.ts";
import { Refusal } from "../../protocol/roles/interaction.ts";
import { SUPPLIERS } from "../../run/mechanisms.ts";
import { OWNER_ONLY, replaceFile } from "../../run/output/durable-file.ts";
import { warn } from "../../run/standard-error.ts";
import type { ConnectionConfig } from "../folder/connection-config.ts";
import { jsonOf } from "../folder/settings.ts";
import { Inbox } from "../site/inbox.ts";
import { readResourceSite } from "../site/site-data.ts";
import { watchSiteFolder } from "../site/watch-site-folder.ts";
import { openSite } from "./open-site.ts";
import type { RoleOptions, RoleRunner } from "./role-runner.ts";

export function resourceRole(config: ConnectionConfig, options: RoleOptions): RoleRunner {
  const [{ folder }, { files, reading, operatorMayAmend }] = [config, options];
  const readFiles = () => readResourceSite(files, reading);
  const site = openSite<ResourceDescription, ResourceState>("resource", config, options, readFiles);
  const { address, initial, read } = site;

  const start = async (runtime: Runtime) => {
    const storage = site.storageOf(runtime, ({ revision, part }) => {
      const text = formatBookings(revision, part, part.description ?? initial);
      replaceFile(join(folder, "bookings.json"), text, OWNER_ONLY);
      saveDiary(folder, part, part.description ?? initial);
      return text;
    });
    // The operator's change is queued in the inbox, like the owner's own events.
    runtime.responder.answer(amend, async (change) => {
      if (!operatorMayAmend)
        throw new Refusal("its owner has not allowed the operator to change it; --allow-operator does");
      const inbox = new Inbox(folder);
      const id = inbox.add({ kind: "capacity", ...change });
      for (; ; await pause(runtime.clock, runtime.timing.heartbeatMs)) {
        const result = inbox.collect(id);
        if (result !== undefined && result.status !== "previewed") return result;
      }
    });
    watchSiteFolder(runtime, await runResourceAgent(runtime, initial, SUPPLIERS, storage), {
      ...site,
      eventOf: (event) => {
        if (event.kind === "confirm") return { kind: "confirm" as const, description: read() };
        return event.kind === "capacity" ? event : undefined;
      },
      previewOf: (part) => ({ rebooked: rebookedIn(part, storage.load().committed?.part) }),
    });
  };
  return { address, start };
}

function formatBookings(revision: number, state: ResourceState, { resource, calendar }: ResourceDescription): string {
  const { now = 0, ledger } = state;
  return jsonOf({
    version: 1,
    revision,
    now,
    calendar,
    resource: { id: resource.id, name: resource.name, parts: resource.scale },
    capacity: fromSlot(resourceWith(resource, state).capacity, now),
    bookings: ledger,
    units: state.units,
    settlement: state.settlement,
  });
}

function saveDiary(folder: string, state: ResourceState, { resource, calendar }: ResourceDescription): void {
  const own = { resources: [resourceWith(resource, state)], calendar, projects: [] };
  const diary = state.units && formatDiaryFile(own, diarySourcesOf(state.units, resource.id));
  // The commitment stands even if the owner has the file open.
  try {
    if (diary !== undefined) replaceFile(join(folder, DIARY_NAME), diary, OWNER_ONLY);
  } catch (error) {
    warn(messageOf(error));
  }
}

function rebookedIn({ ledger, now = 0 }: ResourceState, before: ResourceState | undefined): string[] {
  const ledgers = [ledger, before?.ledger ?? []];
  return [...new Set(ledgers.flat().map(({ project }) => project))].filter((id) => {
    const [next = NOTHING, last = NOTHING] = ledgers.map((each) => each.find(({ project }) => project === id)?.profile);
    return String(fromSlot(subtract(next, last), now)) !== String(NOTHING);
  });
}
