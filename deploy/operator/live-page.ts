// The operator's page of a standing market, which its monitor agent serves.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Runtime } from "../../agents/runtime/runtime.ts";
import { messageOf } from "../../base/text.ts";
import type { Controls } from "../../monitor/live/controls.ts";
import { Counts } from "../../monitor/live/counts.ts";
import { LiveState } from "../../monitor/live/live-state.ts";
import { linesOf } from "../../monitor/log/file.ts";
import { parseEntry } from "../../monitor/log/message-log.ts";
import { addressOf, MEDIATOR } from "../../protocol/address.ts";
import type { Log } from "../../protocol/roles/channel.ts";
import { MONITOR_PORT, pageAddressOf, type WatchFlags } from "../../run/live-page-options.ts";
import { MECHANISMS } from "../../run/mechanisms.ts";
import { servePage } from "../../web/operator/server.ts";
import { calendarIn, invitedResourcesBeside } from "../folder/calendar-file.ts";
import type { ConnectionConfig } from "../folder/connection-config.ts";
import { storedLinkIn, storeLink } from "../folder/page-link.ts";
import { Admissions } from "../join/admissions.ts";
import { type Members, rosterIn } from "../setup/roster.ts";
import { brokerWarnings } from "./broker-warnings.ts";
import { MarketOperator } from "./market-operator.ts";
import { controlsOf } from "./page-controls.ts";
import { readPolicyFile } from "./policy-file.ts";
import { prioritiesOf } from "./priorities.ts";

const REPLAYED_LOG_BYTES = 32 * 2 ** 20;
const WAIT_MS = 10_000;
/** Each look at a cluster's servers leaves a line in their logs, so it comes seldom. */
const SLOW_CHECK_HEARTBEATS = 30;

export class LivePage {
  readonly liveState: LiveState;
  private runtime: Runtime | undefined;
  private controls: Controls | undefined;
  private names = { sites: "", byAddress: new Map<string, string | undefined>() };
  private warnings: string[] = [];

  constructor(private readonly config: ConnectionConfig) {
    this.liveState = new LiveState({ calendar: calendarIn(config.folder) });
  }

  /** It needs no broker, so that the page can say that there is none. The link lasts over restarts. */
  async serve(flags: WatchFlags, log: Log): Promise<void> {
    const { folder } = this.config;
    await this.replayLog();
    const address = pageAddressOf(flags, MONITOR_PORT, storedLinkIn(folder).token);
    const { url } = await servePage(address, this.liveState, () => this.readyControls(), [...MECHANISMS.keys()]);
    storeLink(folder, url, "the live page", log);
    void this.repeat(SLOW_CHECK_HEARTBEATS, () => this.checkBroker());
    void this.repeat(1, () => this.refresh());
  }

  connect(runtime: Runtime): void {
    this.runtime = runtime;
    this.controls = controlsOf(new MarketOperator(runtime, this.config.folder, WAIT_MS), this.liveState);
  }

  private readyControls(): Controls {
    if (this.controls === undefined || !this.runtime?.isConnected()) throw new Error("the broker is down");
    return this.controls;
  }

  private async replayLog(): Promise<void> {
    const path = join(this.config.folder, "messages.jsonl");
    for await (const { text } of existsSync(path) ? linesOf(path, { lastBytes: REPLAYED_LOG_BYTES }) : []) {
      const entry = parseEntry(text);
      if (entry !== undefined) this.liveState.take(entry);
    }
    // Prometheus would take replayed messages for new ones.
    this.liveState.counts = new Counts();
  }

  /** A damaged file of the market's folder is named on the page. */
  private async repeat(heartbeats: number, action: () => Promise<void>): Promise<void> {
    for (; ; await sleep(heartbeats * this.config.timing.heartbeatMs)) {
      await action().catch((error: unknown) => this.liveState.set({ alerts: [messageOf(error)] }));
    }
  }

  private async checkBroker(): Promise<void> {
    this.warnings = await brokerWarnings(this.config).catch((error: unknown) => [messageOf(error)]);
  }

  private async refresh(): Promise<void> {
    const { liveState, config } = this;
    const roster = rosterIn(config.folder);
    const { followsDate = false } = readPolicyFile(config.folder);
    const invitations = new Admissions(config.folder).list();
    liveState.set({ folder: { followsDate, invitations, ...prioritiesOf(roster) } });
    await liveState.refresh(this.runtime, { ...roster, names: this.namesOf(roster) });
    liveState.set({ alerts: [...this.describeOutage(), ...this.warnings] });
  }

  /** The register is read again only when a site has come or gone. */
  private namesOf({ sites }: Members) {
    if (this.names.sites !== JSON.stringify(sites)) {
      const resources = invitedResourcesBeside(this.config.folder);
      const byAddress = new Map(resources.map(({ id, name }) => [addressOf("resource", id), name]));
      this.names = { sites: JSON.stringify(sites), byAddress };
    }
    return this.names.byAddress;
  }

  private describeOutage(): string[] {
    const { market, agents } = this.liveState.sections;
    const effect = "Nothing can change until it is back. The committed plan stands.";
    const servers = this.config.access.urls.map((url) => new URL(url).host).join(", ");
    if (!this.runtime?.isConnected()) return [`The broker at ${servers} is down. ${effect}`];
    if (market === null) return [`The director is down. ${effect}`];
    return agents.some(({ role, present }) => role === MEDIATOR && present) ? [] : [`The mediator is down. ${effect}`];
  }
}
