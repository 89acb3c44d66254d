// The monitor's agent answers the holders of invitations. They use subjects of their own, which no other agent hears.
import { dirname, resolve } from "node:path";
import type { Msg, NatsConnection, Subscription } from "@nats-io/transport-node";
import type { Runtime } from "../../agents/runtime/runtime.ts";
import { InputError } from "../../base/errors.ts";
import { joinSubjectsOf } from "../../bus/permissions.ts";
import { readInvitations } from "../setup/invitation-list.ts";
import { readRoster, writeUsers } from "../setup/roster.ts";
import { Admissions } from "./admissions.ts";
import { type JoinAnswer, joinQuestionSchema } from "./invitation-file.ts";

export function answerJoinRequests(runtime: Runtime, connection: NatsConnection, folder: string): void {
  const admissions = new Admissions(folder);
  const answerOf = (id: string, message: Msg): JoinAnswer => {
    try {
      return admissions.answer(id, joinQuestionSchema.parse(message.json()));
    } catch (error) {
      runtime.log.warn({ from: `invitation ${id}`, err: error }, "refused a request to join");
      return { status: "refused", reason: error instanceof InputError ? error.message : "the request is malformed" };
    }
  };
  const subscriptions = new Map<string, Subscription>();
  runtime.everyHeartbeat(() => {
    const open = readInvitations(folder).map(({ id }) => id);
    for (const [id, subscription] of subscriptions) {
      if (open.includes(id) && !subscription.isClosed()) continue;
      subscription.unsubscribe();
      subscriptions.delete(id);
      // The key of an invitation that has expired leaves the broker.
      writeUsers(dirname(resolve(folder)), readRoster(folder));
    }
    for (const id of open.filter((each) => !subscriptions.has(each))) {
      const { question, answer } = joinSubjectsOf(readRoster(folder).market, id);
      // Not to the message's reply subject, which the broker does not check.
      const callback = (error: Error | null, message: Msg) => {
        if (error === null && runtime.serving) connection.publish(answer, JSON.stringify(answerOf(id, message)));
      };
      subscriptions.set(id, connection.subscribe(question, { callback }));
    }
  });
}
