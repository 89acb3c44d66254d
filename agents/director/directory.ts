import { addressOfIdentity, MEDIATOR } from "../../protocol/address.ts";
import type { Condition, Registration, Status } from "../../protocol/messages/directory.ts";
import type { Clock } from "../../protocol/roles/channel.ts";
import { Refusal } from "../../protocol/roles/interaction.ts";

const MISSED_HEARTBEATS = 5;

/** The registered agents. It is not stored: after a restart, their heartbeats fill it again. */
export class Directory {
  private readonly entries = new Map<string, Registration & { heardAt: number; left?: boolean }>();

  constructor(private readonly clock: Clock) {}

  /** The market's revision and current slot, copied from the mediator's heartbeats. */
  revision: number | undefined;
  now: number | undefined;

  note({ revision, now }: Condition): void {
    if (revision !== undefined && revision >= (this.revision ?? 0)) [this.revision, this.now] = [revision, now];
  }

  admit(sender: string, registration: Registration): void {
    if (addressOfIdentity(registration.identity) !== sender) throw new Refusal("an agent can register only itself");
    const entry = this.entries.get(sender);
    if (entry?.instance === registration.instance) {
      if (entry.left) throw new Refusal("this process has left");
    } else if (this.has(sender)) throw new Refusal(`another process is acting as ${sender}`);
    this.entries.set(sender, { ...registration, heardAt: this.clock.now() });
    if (sender === MEDIATOR) this.note(registration.condition);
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

  /** The ids of the resources that hold a commitment, present or not. */
  committedResources(): string[] {
    return [...this.entries.values()].flatMap(({ identity, condition }) =>
      identity.role === "resource" && condition.revision ? identity.id : [],
    );
  }

  list(): Status["agents"] {
    return [...this.entries]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([address, { identity, condition, heardAt }]) => ({
        ...condition,
        identity,
        present: this.has(address),
        silentMs: Math.max(0, Math.round(this.clock.now() - heardAt)),
      }));
  }
}
