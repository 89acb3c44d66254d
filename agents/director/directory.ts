import { cached } from "../../base/collections.ts";
import { addressOfIdentity, MEDIATOR } from "../../protocol/address.ts";
import type { Message } from "../../protocol/message.ts";
import { type Condition, type Registration, releaseOf, type Status } from "../../protocol/messages/directory.ts";
import { describeOtherRelease, isOtherRelease } from "../../protocol/release.ts";
import type { Clock } from "../../protocol/roles/channel.ts";
import { Refusal } from "../../protocol/roles/interaction.ts";

const MISSED_HEARTBEATS = 5;

interface Entry extends Registration {
  heardAt: number;
  left?: boolean;
}

/** The registered agents. It is not stored: after a restart, their heartbeats fill it again. */
export class Directory {
  private readonly entries = new Map<string, Entry>();

  constructor(private readonly clock: Clock) {}

  /** The market's revision and current slot, copied from the mediator's heartbeats. */
  revision: number | undefined;
  now: number | undefined;

  note({ revision, now }: Condition): void {
    if (revision !== undefined && revision >= (this.revision ?? 0)) [this.revision, this.now] = [revision, now];
  }

  /** For an agent of another release, returns why it is kept out. It is listed, so that the operator can be told. */
  register(message: Message, registration: Registration): string | undefined {
    const { sender } = message;
    const release = releaseOf(message, registration);
    const refusal = isOtherRelease(release) ? describeOtherRelease([sender], release) : undefined;
    if (addressOfIdentity(registration.identity) !== sender) throw new Refusal("an agent can register only itself");
    const entry = this.entries.get(sender);
    if (entry?.instance === registration.instance) {
      if (entry.left) throw new Refusal("this process has left");
    } else if (this.has(sender)) throw new Refusal(refusal ?? `another process is acting as ${sender}`);
    this.entries.set(sender, { ...registration, release, heardAt: this.clock.now() });
    if (sender === MEDIATOR && refusal === undefined) this.note(registration.condition);
    return refusal;
  }

  /** Any request shows that its sender is there, although reading a large plan has made it miss heartbeats. */
  hearFrom(sender: string): void {
    const entry = this.entries.get(sender);
    if (entry !== undefined) entry.heardAt = this.clock.now();
  }

  release(sender: string, instance: string): void {
    const entry = this.entries.get(sender);
    if (entry?.instance === instance) entry.left = true;
  }

  has(address: string): boolean {
    return this.isRunning(address) && !isOtherRelease(this.entries.get(address)?.release);
  }

  /** One sentence for each other release that agents are running. */
  refusals(): string[] {
    const byRelease = new Map<string, string[]>();
    for (const [address, { release }] of this.entries)
      if (isOtherRelease(release) && this.isRunning(address)) cached(byRelease, release, () => []).push(address);
    return [...byRelease].map(([release, addresses]) => describeOtherRelease(addresses.sort(), release));
  }

  /** Admitted or not. */
  isRunning(address: string): boolean {
    const entry = this.entries.get(address);
    if (entry === undefined || entry.left) return false;
    return this.clock.now() - entry.heardAt < MISSED_HEARTBEATS * (entry.heartbeatMs ?? Infinity);
  }

  /** The ids of the present agents with this role. */
  idsOf(role: "project" | "resource"): string[] {
    return this.list().flatMap(({ identity, present }) =>
      present && "id" in identity && identity.role === role ? identity.id : [],
    );
  }

  /** Whether it has registered since this director started. */
  knows(address: string): boolean {
    return this.entries.has(address);
  }

  isOutsideAgent(address: string): boolean {
    return this.entries.get(address)?.release === undefined;
  }

  list(): Status["agents"] {
    return [...this.entries]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([address, { identity, condition, heardAt, release }]) => ({
        ...condition,
        ...(isOtherRelease(release) &&
          this.isRunning(address) && { refused: true as const, fault: describeOtherRelease([address], release) }),
        identity,
        present: this.has(address),
        silentMs: Math.max(0, Math.round(this.clock.now() - heardAt)),
      }));
  }
}
