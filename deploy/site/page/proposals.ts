// A change that the owner makes on the page. It is first previewed, and binds only when the owner then commits it.
import { randomUUID } from "node:crypto";
import { idOf, messageOf, quote } from "../../../base/text.ts";
import { faultOfEvent } from "../../../formats/scenario/event-schema.ts";
import { SlotFormat } from "../../../model/time/slots/slot-format.ts";
import { parseLength, parseSlot } from "../../../model/time/slots/slot-parsing.ts";
import { pause } from "../../../protocol/roles/channel.ts";
import { describeResult } from "../../../run/outcome.ts";
import { systemClock } from "../../../run/system.ts";
import type { Upload } from "../../../web/server/upload.ts";
import type { ProgressReport, SitePreviewView } from "../../../web/site/state.ts";
import { calendarIn } from "../../folder/calendar-file.ts";
import { isAlive } from "../../folder/liveness.ts";
import { resultOfEvent } from "../event-delivery.ts";
import type { InboxEvent, InboxResult } from "../inbox.ts";
import { readSiteNotes } from "../site-notes.ts";
import type { FolderView } from "./folder-view.ts";
import type { PlanDraft } from "./plan-draft.ts";

const POLL_MS = 50;

export class Proposals {
  isBusy = false;
  private pending: { view: SitePreviewView; event: InboxEvent; revision: number | undefined } | undefined;
  private reloaded: InboxResult | undefined;

  constructor(
    private readonly folder: string,
    private readonly view: FolderView,
    private readonly draft: PlanDraft,
  ) {}

  get preview(): SitePreviewView | null {
    return this.pending?.view ?? null;
  }

  /** The agent has negotiated its saved files. */
  takeReload(result: InboxResult): void {
    this.reloaded = result;
  }

  previewProgress({ kind, activity: given, value }: ProgressReport): Promise<string> {
    return this.alone(() => {
      const [calendar, activity] = [calendarIn(this.folder), idOf(given)];
      const format = new SlotFormat(calendar);
      const tasks = this.view.current().report?.schedule.projects[0]?.activities;
      const task = quote(tasks?.find(({ id }) => id === activity)?.name ?? activity);
      if (kind === "overrun") {
        const by = parseLength(value, calendar);
        return this.previewEvent({ kind, activity, by }, `${task} takes ${format.length(by)} longer`);
      }
      const slot = parseSlot(value, kind, calendar);
      const when = format.timeline ? `on ${format[kind](slot)}` : `in slot ${slot}`;
      return this.previewEvent({ kind, activity, slot }, `${task} ${kind}ed ${when}`);
    });
  }

  previewPlan(upload: Upload): Promise<string> {
    return this.alone(async () => {
      try {
        this.discard();
        await this.draft.take(upload);
        return await this.previewEvent({ kind: "plan", file: this.draft.path }, `The new plan ${quote(upload.name)}`);
      } catch (error) {
        throw new Error(messageOf(error).replaceAll(this.draft.path, upload.name));
      } finally {
        if (this.pending === undefined) this.draft.discard();
      }
    });
  }

  commit(id: string): Promise<string> {
    return this.alone(async () => {
      const { pending } = this;
      if (pending?.view.id !== id) throw new Error("this preview is no longer the latest; look at the change again");
      try {
        if (pending.revision !== this.revision())
          throw new Error("another revision was committed since this preview; preview the change again");
        const result =
          pending.event.kind === "plan" ? await this.savePlan() : await resultOfEvent(this.folder, pending.event);
        return result.status === "previewed" ? "Nothing changes." : describeResult(result, "the change");
      } finally {
        this.discard();
      }
    });
  }

  discard(): void {
    this.pending = undefined;
    this.draft.discard();
  }

  private async previewEvent(event: InboxEvent, title: string): Promise<string> {
    const fault = faultOfEvent(event);
    if (fault !== undefined) throw new Error(fault);
    if (event.kind !== "plan") this.discard();
    const revision = this.revision();
    const result = await resultOfEvent(this.folder, event, true);
    if (result.status === "invalid") throw new Error(result.reason);
    if (result.status !== "previewed") return describeResult(result);
    const { project = { before: null, finish: null, moved: [], restarted: [] }, othersDelayed, needsApproval } = result;
    this.pending = { event, revision, view: { id: randomUUID(), title, ...project, othersDelayed, needsApproval } };
    return "";
  }

  /** The agent notices the new file by itself, as it does any save. */
  private async savePlan(): Promise<InboxResult> {
    this.reloaded = undefined;
    this.draft.save();
    for (; ; await pause(systemClock, POLL_MS)) {
      if (this.reloaded !== undefined) return this.reloaded;
      if (readSiteNotes(this.folder).held) throw new Error("the plan is saved, and waits for the operator's approval");
      if (!isAlive(this.folder)) throw new Error("the plan is saved, and is negotiated once the market is back");
    }
  }

  private revision(): number | undefined {
    return this.view.current().report?.schedule.revision;
  }

  private async alone(action: () => Promise<string>): Promise<string> {
    if (this.isBusy) throw new Error("an earlier request is still being negotiated");
    if (!isAlive(this.folder)) throw new Error("the agent is not connected to the market");
    this.isBusy = true;
    try {
      return await action();
    } finally {
      this.isBusy = false;
    }
  }
}
