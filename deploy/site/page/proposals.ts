// A change that the owner makes on the page. It is first previewed, and binds only when the owner then commits it.
import { randomUUID } from "node:crypto";
import { faultOfEvent } from "../../../formats/scenario/event-schema.ts";
import { ApprovalNeeded, describeResult } from "../../../run/outcome.ts";
import type { PreviewView } from "../../../web/site/state.ts";
import { isAlive } from "../../folder/liveness.ts";
import { resultOfEvent } from "../event-delivery.ts";
import type { InboxEvent, InboxResult } from "../inbox.ts";
import { readSiteNotes } from "../site-notes.ts";

export interface ProposingSite {
  readonly folder: string;
  revision(): number | undefined;
  titleOf(event: InboxEvent): string;
  /** A proposal has ended, in whatever way. */
  onEnd?(): void;
}

/** It is called for each preview, as the clock may have moved. Undefined if it has to ask the owner first. */
type EventMaker = () => InboxEvent | undefined | Promise<InboxEvent | undefined>;

interface Pending {
  readonly make: EventMaker;
  readonly event: InboxEvent;
  readonly revision: number | undefined;
  readonly previewed: string | undefined;
  readonly view: PreviewView;
}

export class Proposals {
  isBusy = false;
  private pending: Pending | undefined;

  constructor(private readonly site: ProposingSite) {}

  get preview(): PreviewView | null {
    const { pending } = this;
    if (pending === undefined) return null;
    return { ...pending.view, isOutdated: !this.isBusy && pending.revision !== this.site.revision() };
  }

  /** These three give a message for the owner, which may be empty. */
  propose(make: EventMaker): Promise<string> {
    return this.alone(() => this.previewOf(make));
  }

  previewAgain(id: string): Promise<string> {
    return this.alone(() => this.previewOf(this.pendingWith(id).make));
  }

  commit(id: string, mayRemove: boolean): Promise<string> {
    return this.alone(async () => {
      const { make, event, previewed, view } = this.pendingWith(id);
      if (view.project?.removed.length && !mayRemove) throw new Error("confirm first that the tasks are to be removed");
      const result = await resultOfEvent(this.site.folder, { event, previewed }).catch((error: unknown) => {
        if (error instanceof ApprovalNeeded) return undefined;
        this.forget();
        throw error;
      });
      if (result !== undefined && "code" in result && result.code === "outdated") {
        const message = (await this.previewOf(make)) || "Look at the new one";
        throw new Error(`nothing is committed, as the market has changed since the preview. ${message}`);
      }
      this.forget();
      // A notice says that it waits, for as long as it does.
      return result === undefined ? "" : messageFor(result);
    });
  }

  discard(): void {
    if (this.isBusy) throw new Error("an earlier request is still being negotiated");
    this.forget();
  }

  forget(): void {
    this.pending = undefined;
    this.site.onEnd?.();
  }

  private pendingWith(id: string): Pending {
    if (this.pending?.view.id !== id) throw new Error("this preview is no longer the latest; look at the change again");
    return this.pending;
  }

  /** If it is refused, the earlier preview stands. */
  private async previewOf(make: EventMaker): Promise<string> {
    const event = await make();
    if (event === undefined) return "";
    const fault = faultOfEvent(event);
    if (fault !== undefined) throw new Error(fault);
    const revision = this.site.revision();
    const result = await resultOfEvent(this.site.folder, { event, preview: true });
    if (result.status !== "previewed") return messageFor(result);
    const { status: _, preview: previewed, ...effect } = result;
    const view = { ...effect, id: randomUUID(), title: this.site.titleOf(event) };
    this.pending = { make, event, revision, previewed, view };
    return "";
  }

  private async alone(action: () => Promise<string>): Promise<string> {
    if (this.isBusy) throw new Error("an earlier request is still being negotiated");
    if (!isAlive(this.site.folder)) throw new Error("the agent is not connected to the market");
    if (readSiteNotes(this.site.folder).held) throw new Error("an earlier change waits for the operator's approval");
    this.isBusy = true;
    try {
      return await action();
    } finally {
      this.isBusy = false;
    }
  }
}

function messageFor(result: InboxResult): string {
  if (result.status === "invalid") throw new Error(result.reason);
  return result.status === "previewed" ? "Nothing changes." : describeResult(result);
}
