import type { Transport } from "../../bus/transport.ts";
import { decode, encode } from "../../protocol/codec.ts";
import type { Message } from "../../protocol/message.ts";
import type { Channel, Clock, Log, Timing } from "../../protocol/roles/channel.ts";
import { Initiator } from "../../protocol/roles/initiator.ts";
import { Responder } from "../../protocol/roles/responder.ts";
import type { Route } from "../../protocol/subjects.ts";

/** For agents started by one command, which watches their processes itself. They need no heartbeats. */
const SUPERVISED = { instance: "1", timing: { heartbeatMs: Infinity, timeoutMs: 60_000 } };

/** What every agent has: a connection, a clock, a log, an initiator and a responder. */
export class Runtime implements Channel {
  readonly address: string;
  readonly instance: string;
  readonly timing: Timing;
  readonly initiator: Initiator = new Initiator(this);
  readonly responder: Responder = new Responder(this);
  /** False while another process may be acting as this agent. Incoming requests are then ignored. */
  serving = true;
  /** For the agent's own operator: its activities that stood in the way of the last attempt. Never sent over the bus. */
  conflictNotes: readonly string[] = [];
  private readonly closers: (() => void)[] = [];

  constructor(
    private readonly transport: Transport,
    readonly clock: Clock,
    readonly log: Log,
    { instance, timing }: Pick<Channel, "instance" | "timing"> = SUPERVISED,
  ) {
    this.address = transport.address;
    this.instance = instance;
    this.timing = timing;
  }

  /** Call it once the handlers are in place. */
  listen(): Promise<void> {
    return this.transport.listen((route, payload) => this.guarded(() => this.receive(route, payload)));
  }

  isConnected(): boolean {
    return this.transport.isConnected();
  }

  send(message: Message, tentative: boolean): void {
    this.transport.send(message.receiver, encode(message), tentative);
  }

  /** Runs the action on every heartbeat. Returns a function that cancels it. */
  everyHeartbeat(action: () => void): () => void {
    if (this.timing.heartbeatMs === Infinity) return () => {};
    const beat = () => {
      cancel = this.clock.after(this.timing.heartbeatMs, beat);
      this.guarded(action);
    };
    let cancel = this.clock.after(this.timing.heartbeatMs, beat);
    return () => cancel();
  }

  /** Runs the action at the start of `close`, while messages can still be sent. */
  beforeClosing(action: () => void): void {
    this.closers.push(action);
  }

  async close(): Promise<void> {
    for (const action of this.closers.splice(0)) action();
    this.serving = false;
    this.initiator.close();
    await this.transport.close();
  }

  private receive(route: Route, payload: Uint8Array): void {
    const decoded = decode(route, payload);
    if ("fault" in decoded) {
      this.log.warn({ from: route.from, fault: decoded.fault }, "dropped a message");
      return;
    }
    const { message } = decoded;
    if (message.inReplyTo !== undefined) this.initiator.receive(message);
    else if (this.serving) this.responder.receive(message, route.tentative);
  }

  private guarded(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.log.error({ err: error }, "an action failed");
    }
  }
}
