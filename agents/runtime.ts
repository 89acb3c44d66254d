import type { Transport } from "../bus/transport.ts";
import { DIRECTOR } from "../protocol/address.ts";
import type { Channel, Clock, Log } from "../protocol/channel.ts";
import { decode, encode } from "../protocol/codec.ts";
import { Initiator, Silence } from "../protocol/initiator.ts";
import type { Message } from "../protocol/message.ts";
import { type Registration, register } from "../protocol/negotiation.ts";
import { Responder } from "../protocol/responder.ts";
import type { Route } from "../protocol/subjects.ts";

const REGISTRATION_RETRY_MS = 2000;

/** What every agent has: a connection, a clock, a log, and both roles of an exchange. */
export class Runtime implements Channel {
  readonly address: string;
  readonly initiator: Initiator = new Initiator(this);
  readonly responder: Responder = new Responder(this);

  constructor(
    private readonly transport: Transport,
    readonly clock: Clock,
    readonly log: Log,
  ) {
    this.address = transport.address;
  }

  /** Call it once the handlers are in place. */
  listen(): Promise<void> {
    return this.transport.listen((route, payload) => this.receive(route, payload));
  }

  /** Listens, then registers with the director, again and again until one answers. */
  async join(registration: Registration): Promise<void> {
    await this.listen();
    const options = { conversationId: `register-${this.address}`, timeoutMs: REGISTRATION_RETRY_MS };
    for (;;) {
      try {
        await this.initiator.ask(DIRECTOR, register, registration, options);
        return;
      } catch (error) {
        if (!(error instanceof Silence)) throw error;
      }
    }
  }

  send(message: Message, tentative: boolean): void {
    this.transport.send(message.receiver, encode(message), tentative);
  }

  async close(): Promise<void> {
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
    if (message.inReplyTo === undefined) this.responder.receive(message, route.tentative);
    else this.initiator.receive(message);
  }
}
