import * as z from "zod";
import { addressOfIdentity, DIRECTOR, MEDIATOR } from "../../protocol/address.ts";
import { register } from "../../protocol/messages/directory.ts";
import { negotiate, progress } from "../../protocol/messages/negotiation.ts";
import type { Entry } from "../log/message-log.ts";
import type { SearchHistory } from "./data.ts";

const MOST_POINTS = 2000;
const proposalSchema = z.object({ finish: z.number() });

/** Gathers the costs and the bids of negotiations from their messages. */
export class SearchHistoryRecorder {
  /** Of the latest negotiation that is committed. */
  committed: SearchHistory | undefined;
  /** Of the latest one. */
  current: SearchHistory = { costs: [], bids: [] };
  private conversationId = "";
  private openedAt = 0;
  /** The ids of the sites that have registered, by address. */
  readonly ids = new Map<string, string>();

  /** Whether the entry has changed anything. */
  take(entry: Entry): boolean {
    if ("fault" in entry) return false;
    const { ontology, performative, sender, conversationId, content, time } = entry;
    const seconds = (time - this.openedAt) / 1000;
    if (ontology === register.ontology && performative === "request") {
      const identity = register.content.safeParse(content).data?.identity;
      if (identity && "id" in identity) this.ids.set(addressOfIdentity(identity), identity.id);
    } else if (
      ontology === negotiate.ontology &&
      sender === DIRECTOR &&
      performative === "request" &&
      conversationId !== this.conversationId
    ) {
      [this.conversationId, this.openedAt, this.current] = [conversationId, time, { costs: [], bids: [] }];
      return true;
    } else if (ontology === negotiate.ontology && sender === MEDIATOR) {
      if (negotiate.answer.safeParse(content).data?.status === "committed") this.committed = this.current;
    } else if (ontology === progress.ontology && sender === MEDIATOR) {
      const { cost, rounds = 0, stage = "" } = progress.content.safeParse(content).data ?? {};
      if (cost !== undefined) addPoint(this.current.costs, { seconds, rounds, stage, cost });
      return cost !== undefined;
    } else if (performative === "propose") {
      const { finish } = proposalSchema.safeParse(content).data ?? {};
      if (finish !== undefined)
        addPoint(this.current.bids, { seconds, project: this.ids.get(sender) ?? sender, finish });
    }
    return false;
  }
}

/** A full list loses every other point. */
function addPoint<Point>(points: Point[], point: Point): void {
  if (points.push(point) > MOST_POINTS) points.splice(0, Infinity, ...points.filter((_, index) => index % 2 === 0));
}
