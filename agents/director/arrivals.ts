import { addressOf, MEDIATOR } from "../../protocol/address.ts";
import type { Agenda, Outcome } from "../../protocol/messages/negotiation.ts";
import type { Clock } from "../../protocol/roles/channel.ts";
import type { Directory } from "./directory.ts";

const REGISTRATION_TIMEOUT_MS = 60_000;

export const addressesOf = ({ projects, resources }: Pick<Agenda, "projects" | "resources">) => [
  ...projects.map((id) => addressOf("project", id)),
  ...resources.map((id) => addressOf("resource", id)),
];

/** Waits for the agents of a negotiation. In a standing market, one absence of a site costs one wait at most. */
export class Arrivals {
  /** Sites for which a wait has run out, or that the operator has released, until they register again. */
  private readonly givenUp = new Set<string>();
  /** Projects that have finished, have withdrawn or are rejected. */
  private closed = new Set<string>();
  private check = () => {};

  constructor(
    private readonly directory: Directory,
    private readonly clock: Clock,
  ) {}

  noteArrival(address: string): void {
    this.givenUp.delete(address);
    this.check();
  }

  noteRevision({ now, projects }: Extract<Outcome, { status: "committed" }>, released: readonly string[] = []): void {
    const isClosed = ({ id, finish, leftOut }: (typeof projects)[number]) =>
      finish === null ? leftOut === undefined || this.closed.has(addressOf("project", id)) : finish <= now;
    this.closed = new Set(projects.filter(isClosed).map(({ id }) => addressOf("project", id)));
    for (const address of released) this.givenUp.add(address);
  }

  /**
   * The sites of the agenda that are worth waiting for. An operator who asks for a whole new plan waits for a missing
   * site even if an earlier wait was in vain.
   */
  expected(agenda: Agenda): string[] {
    const addresses = addressesOf(agenda);
    if (agenda.open === undefined) return addresses;
    return addresses.filter(
      (each) => !this.closed.has(each) && (agenda.settings !== undefined || !this.givenUp.has(each)),
    );
  }

  /** Resolves to the agents that are missing, when there are none, the signal aborts, or none has come for `waitMs`. */
  waitFor(sites: readonly string[], signal: AbortSignal, waitMs = REGISTRATION_TIMEOUT_MS): Promise<string[]> {
    const awaited = [MEDIATOR, ...sites];
    // An agent that is refused is missing too, but waiting does not help.
    const mayYetCome = (address: string) => !this.directory.isRunning(address);
    const missing = () => awaited.filter((address) => !this.directory.has(address));
    return new Promise((resolve) => {
      let cancelTimeout = () => {};
      const finish = () => {
        cancelTimeout();
        this.check = () => {};
        signal.removeEventListener("abort", finish);
        if (!signal.aborted) for (const address of missing()) this.givenUp.add(address);
        resolve(missing());
      };
      this.check = () => {
        cancelTimeout();
        // Sites mostly arrive in the order of the agenda, so this seldom looks far.
        if (awaited.findLast(mayYetCome) === undefined || signal.aborted) finish();
        else cancelTimeout = this.clock.after(waitMs, finish);
      };
      signal.addEventListener("abort", finish);
      this.check();
    });
  }
}
