// The operator's side of joining: invitations, the requests that they bring, and the decisions on them.
import { randomBytes } from "node:crypto";
import { dirname, join, resolve } from "node:path";
import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import { createCredentials } from "../../bus/credentials.ts";
import { DEFAULT_WEIGHT } from "../../model/plan/terms.ts";
import { jsonOf } from "../folder/settings.ts";
import { INVITATION_FOLDER, Invitation } from "../setup/invitation.ts";
import { type OpenInvitation, readInvitations, writeInvitations } from "../setup/invitation-list.ts";
import { addSite, isKeyOfAnother, revokeSite, wouldReplace } from "../setup/members.ts";
import { readRegister, registerWith } from "../setup/register.ts";
import { readRoster, type Site, writeUsers } from "../setup/roster.ts";
import { DAY_MS } from "../tls/expiry.ts";
import {
  digestOfInvitation,
  fingerprintOf,
  type InvitationFile,
  type JoinAnswer,
  type JoinQuestion,
} from "./invitation-file.ts";

export const INVITATION_DAYS = 7;

export interface InvitationView extends Pick<OpenInvitation, "id" | "name" | "role" | "expires"> {
  /** Once the site has asked to be admitted. With `replaces`, a member has this id, and would lose its place. */
  readonly request?: { readonly id: string; readonly fingerprint: string; readonly replaces: boolean };
}

/** It keeps nothing in memory. Its methods throw `InputError`. */
export class Admissions {
  private readonly marketFolder: string;

  constructor(private readonly monitorFolder: string) {
    this.marketFolder = dirname(resolve(monitorFolder));
  }

  /** The file is given out once, and its secret is kept nowhere else. `name` says whom it is for. */
  invite(name: string, role: Site["role"], days = INVITATION_DAYS): { fileName: string; contents: string } {
    const { access, authority } = new Invitation(join(this.marketFolder, INVITATION_FOLDER));
    const { publicKey, seed } = createCredentials();
    const expires = new Date(Date.now() + days * DAY_MS).toISOString();
    const shared = { id: randomBytes(8).toString("hex"), name, role, expires };
    const file: InvitationFile = { ...access, ...shared, authority, key: seed };
    this.store([...readInvitations(this.monitorFolder), { ...shared, publicKey, digest: digestOfInvitation(file) }]);
    const words = name.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [role];
    return { fileName: `${words.join("-").slice(0, 60)}.invitation`, contents: jsonOf(file) };
  }

  list(): InvitationView[] {
    return readInvitations(this.monitorFolder).map(({ id, name, role, expires, digest, request }) => ({
      id,
      name,
      role,
      expires,
      request: request && {
        id: request.id,
        fingerprint: fingerprintOf(digest, request),
        replaces: wouldReplace(readRoster(this.monitorFolder), request),
      },
    }));
  }

  /** A project counts with `priority` as its weight, whatever its file says. A request that `replaces` a member needs `replace`. */
  admit(id: string, { priority = DEFAULT_WEIGHT, replace = false } = {}): Pick<Site, "role" | "id"> {
    const { name, request } = this.open(id);
    if (request === undefined) throw new InputError(name, undefined, "this site has not asked to be admitted yet");
    if (!replace && wouldReplace(readRoster(this.monitorFolder), request))
      throw new InputError(name, undefined, `the market has a ${request.role} ${quote(request.id)} already`);
    addSite(this.marketFolder, name, request, { priority: request.role === "project" ? priority : undefined, replace });
    this.refuse(id);
    return { role: request.role, id: request.id };
  }

  /** Ends the invitation, whether or not it has brought a request. */
  refuse(id: string): void {
    this.open(id);
    this.store(readInvitations(this.monitorFolder).filter((each) => each.id !== id));
  }

  revoke(role: Site["role"], id: string): void {
    revokeSite(this.marketFolder, role, id);
  }

  /** The broker has made sure that the question comes from the holder of this invitation's key. */
  answer(id: string, { digest, request }: JoinQuestion): JoinAnswer {
    const refused = (reason: string) => ({ status: "refused" as const, reason });
    const invitations = readInvitations(this.monitorFolder);
    const invitation = invitations.find((each) => each.id === id);
    if (invitation === undefined) return { status: "over" };
    if (digest !== invitation.digest) return refused("it was changed after the operator made it");
    const first = invitation.request;
    if (first !== undefined && (request === undefined || fingerprintOf("", request) !== fingerprintOf("", first)))
      return refused("it has been used already");
    const register = readRegister(this.marketFolder);
    if (request === undefined) return { status: "register", register };

    const roster = readRoster(this.monitorFolder);
    if (request.role !== invitation.role || (request.role === "resource") !== (request.entry !== undefined))
      return refused(`it is for a ${invitation.role}`);
    if (isKeyOfAnother(roster, request)) return refused("another agent has the site's key");
    if (request.entry !== undefined) registerWith(register, request.id, request.entry);
    if (first === undefined) this.store(invitations.map((each) => (each === invitation ? { ...each, request } : each)));
    return { status: "waiting", replaces: wouldReplace(roster, request) };
  }

  private open(id: string): OpenInvitation {
    const invitation = readInvitations(this.monitorFolder).find((each) => each.id === id);
    if (invitation !== undefined) return invitation;
    throw new InputError("the invitation", undefined, "it has expired, or has been decided already");
  }

  private store(invitations: readonly OpenInvitation[]): void {
    writeInvitations(this.monitorFolder, invitations);
    writeUsers(this.marketFolder, readRoster(this.monitorFolder));
  }
}
