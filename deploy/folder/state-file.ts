// state.json: the revision that a site has committed, and any that it has prepared.

import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import type { ParticipantState, Storage } from "../../agents/runtime/commit-participant.ts";
import { InputError } from "../../base/errors.ts";
import { messageOf, quote } from "../../base/text.ts";
import { OWNER_ONLY, replaceFile } from "../../run/output/durable-file.ts";
import { fromVersion1 } from "./state-migration.ts";

const STATE_FILE = "state.json";
const VERSION = 2;
const REMEDY = "Restore it from a backup; or move it away, start the agent, and run entente event confirm";

const stateSchema = z.strictObject({
  version: z.literal([1, VERSION]),
  market: z.string(),
  agent: z.string(),
  sha256: z.string(),
  promises: z.looseObject({}),
});

const digestOf = (promises: unknown) => createHash("sha256").update(JSON.stringify(promises)).digest("hex");

const refusal = (path: string, cause: string) => new InputError(path, undefined, `${cause}. ${REMEDY}`);

/** Undefined if the folder has no state. */
export function readState<Part>(folder: string) {
  const path = join(folder, STATE_FILE);
  if (!existsSync(path)) return undefined;
  let data: unknown;
  try {
    data = JSON.parse(readFileSync(path, "utf8").replace(/^\ufeff/, ""));
  } catch (error) {
    const cause = error instanceof SyntaxError ? "it is not JSON" : messageOf(error);
    throw refusal(path, `the agent's state is damaged: ${cause}`);
  }
  const { version = VERSION } = z.object({ version: z.number() }).safeParse(data).data ?? {};
  if (version !== 1 && version !== VERSION)
    throw new InputError(path, undefined, `the state has version ${version}, and this release reads 1 and ${VERSION}`);
  const state = stateSchema.safeParse(data).data;
  if (state === undefined || state.sha256 !== digestOf(state.promises))
    throw refusal(path, "the agent's state is damaged: it does not match its checksum");
  // The checksum shows that `save` wrote it.
  const promises = state.version === 1 ? fromVersion1(state.promises) : state.promises;
  return { ...state, promises: promises as ParticipantState<Part> };
}

export function diskStorage<Part>(
  folder: string,
  owner: { readonly market: string; readonly agent: string },
): Omit<Storage<Part>, "publish"> {
  const path = join(folder, STATE_FILE);
  const load = (): ParticipantState<Part> => {
    const state = readState<Part>(folder);
    if (state !== undefined && (state.market !== owner.market || state.agent !== owner.agent)) {
      const [found, expected] = [state, owner].map(
        ({ agent, market }) => `${quote(agent)} in the market ${quote(market)}`,
      );
      throw refusal(path, `this is the state of ${found}, and the files are those of ${expected}`);
    }
    return state?.promises ?? {};
  };
  // Damage is reported at the start, even while no broker answers.
  load();
  return {
    load,
    save: (promises) => {
      const state = { version: VERSION, ...owner, sha256: digestOf(promises), promises };
      replaceFile(path, `${JSON.stringify(state)}\n`, OWNER_ONLY);
    },
  };
}
