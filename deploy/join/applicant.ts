// The site's side of joining: it asks with the invitation's key, and is admitted once the broker takes its own.
import { setTimeout as sleep } from "node:timers/promises";
import { AuthorizationError } from "@nats-io/transport-node";
import { defined } from "../../base/defined.ts";
import { InputError, SystemError } from "../../base/errors.ts";
import { printable } from "../../base/text.ts";
import { credentialsOf } from "../../bus/credentials.ts";
import { connectNats, type NatsAccess, type NatsTransport } from "../../bus/nats.ts";
import { joinSubjectsOf } from "../../bus/permissions.ts";
import type { Log } from "../../protocol/roles/channel.ts";
import { warn } from "../../run/standard-error.ts";
import type { SiteRequest } from "../setup/invitation-list.ts";
import { digestOfInvitation, type InvitationFile, type JoinAnswer, joinAnswerSchema } from "./invitation-file.ts";

const REPEAT_MS = 500;
const ANSWER_MS = 15_000;
/** The broker may be about to read a new invitation's key. */
const SIGN_IN_TRIES = 4;
const NO_LOG: Log = { info: () => {}, warn: () => {}, error: () => {} };

export class Applicant {
  private readonly access: NatsAccess;

  /** `path` names the invitation in errors. `client` is the site's certificate, where the market demands one. */
  constructor(
    private readonly path: string,
    private readonly invitation: InvitationFile,
    client: NatsAccess["tls"],
  ) {
    const { servers: urls, market, tls, authority: ca, key } = invitation;
    const credentials = defined(credentialsOf(key), "an invitation's key");
    this.access = { urls, market, credentials, tls: tls && { ...client, ca } };
  }

  /** Does not use the invitation up. */
  async fetchRegister(): Promise<string> {
    for (let tries = 1; tries <= SIGN_IN_TRIES && !this.hasExpired(); tries++, await sleep(REPEAT_MS)) {
      const transport = await signIn(this.access);
      if (transport === undefined) continue;
      const answer = await this.ask(transport).finally(() => transport.close());
      if (answer.status === "register") return answer.register;
    }
    throw this.refusal(this.hasExpired() ? this.expiry() : "it has been used, withdrawn or changed");
  }

  /** Waits for the operator's decision, also through restarts of the market. Throws unless the site is admitted. */
  async apply(request: SiteRequest, own: NatsAccess, onWaiting: (replaces: boolean) => void): Promise<void> {
    for (let [isWaiting, lastFault] = [false, ""]; ; await sleep(REPEAT_MS)) {
      try {
        const transport = await signIn(this.access);
        // A decision takes the invitation's key out of the broker, and an admission puts the site's in, in one step.
        if (transport === undefined) return await this.requireAdmitted(own);
        try {
          const answer = await this.ask(transport, request);
          if (answer.status === "waiting" && !isWaiting) onWaiting(answer.replaces);
          isWaiting = true;
          await transport.closed;
        } finally {
          await transport.close();
        }
      } catch (error) {
        if (!(error instanceof SystemError)) throw error;
        if (error.message !== lastFault) warn(`${error.message}; trying again`);
        lastFault = error.message;
      }
    }
  }

  private async requireAdmitted(own: NatsAccess): Promise<void> {
    const transport = await signIn(own);
    if (transport === undefined) throw this.refusal(this.hasExpired() ? this.expiry() : "the operator has refused it");
    await transport.close();
  }

  private async ask({ connection }: NatsTransport, request?: SiteRequest): Promise<JoinAnswer> {
    const subjects = joinSubjectsOf(this.invitation.market, this.invitation.id);
    const answers: string[] = [];
    const subscription = connection.subscribe(subjects.answer, {
      callback: (error, message) => void (error === null && answers.push(message.string())),
    });
    const digest = digestOfInvitation(this.invitation);
    for (let waitedMs = 0; answers[0] === undefined; waitedMs += REPEAT_MS) {
      if (connection.isClosed()) return { status: "over" };
      if (subscription.isClosed()) throw this.refusal("it was changed after the operator made it");
      if (waitedMs > ANSWER_MS)
        throw new SystemError("the broker is there, but the operator's monitor does not answer");
      connection.publish(subjects.question, JSON.stringify({ version: 1, digest, request }));
      await sleep(REPEAT_MS);
    }
    const answer = joinAnswerSchema.parse(JSON.parse(answers[0]));
    if (answer.status === "refused") throw this.refusal(printable(answer.reason));
    return answer;
  }

  private hasExpired = () => Date.parse(this.invitation.expires) < Date.now();
  private expiry = () => `it expired on ${this.invitation.expires.slice(0, 10)}`;

  private refusal(cause: string): InputError {
    const text = `the market does not take this invitation, as ${cause}; ask the operator for a new one`;
    return new InputError(this.path, undefined, text);
  }
}

/** Undefined if the broker does not know the key. */
function signIn(access: NatsAccess): Promise<NatsTransport | undefined> {
  return connectNats("join", { ...access, reconnect: false }, NO_LOG).catch((error: unknown) =>
    error instanceof Error && error.cause instanceof AuthorizationError ? undefined : Promise.reject(error),
  );
}
