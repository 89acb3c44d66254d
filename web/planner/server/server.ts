// The routes of `entente open`.
import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { InputError } from "../../../base/errors.ts";
import { messageOf } from "../../../base/text.ts";
import { formatSettings } from "../../../formats/settings/file.ts";
import { COLUMN_MEANINGS } from "../../../formats/sheets/headers/vocabulary.ts";
import { MECHANISMS } from "../../../run/mechanisms.ts";
import { changedPartsOf } from "../../server/changed-parts.ts";
import { formatPage } from "../../server/page.ts";
import {
  downloadReply,
  jsonReply,
  outcomeReply,
  type PageAddress,
  type PageServer,
  type Reply,
  RequestError,
  readJsonBody,
  serveRoutes,
  streamReply,
  textReply,
} from "../../server/page-server.ts";
import { readUpload, type Upload } from "../../server/upload.ts";
import { correctionSchema } from "../correction.ts";
import { questionSchema } from "../question.ts";
import type { PlannerChoices } from "../state.ts";
import { SETTINGS_NAME } from "./inputs.ts";
import type { Workspace } from "./workspace.ts";

const UPDATE_MS = 100;

export function servePlanner(address: PageAddress, workspace: Workspace): Promise<PageServer> {
  const page = formatPage("planner", {
    mechanisms: [...MECHANISMS].map(([name, { objectives }]) => ({ name, objectives })),
    meanings: COLUMN_MEANINGS,
  } satisfies PlannerChoices);
  const state = () => workspace.state;
  return serveRoutes(address, {
    "GET /": () => textReply(page, "text/html"),
    "GET /events": () => streamReply(changedPartsOf(state), UPDATE_MS),
    "GET /tasks": (_, query) => jsonReply(workspace.tasksOf(query.get("project") ?? "")),
    "GET /settings": async () => downloadReply(SETTINGS_NAME, formatSettings(await workspace.settingsToSave())),
    "GET /download": (_, query) => {
      const name = query.get("name") ?? "";
      const contents = workspace.resultFile(name);
      if (contents === undefined) throw new RequestError(404, "The result has no such file.");
      return downloadReply(basename(name), contents);
    },
    "POST /add": async (request, query) => outcomeReply(addFile(workspace, await readUpload(request, query))),
    "POST /add-samples": () => done(addSamples(workspace)),
    "POST /remove": (_, query) => done(workspace.remove(query.get("name") ?? "")),
    "POST /read": () => done(workspace.read()),
    "POST /correct": async (request) => done(workspace.correct(await readJsonBody(request, correctionSchema))),
    "POST /negotiate": () => done(workspace.negotiate()),
    "POST /what-if": async (request) => done(workspace.whatIf(await readJsonBody(request, questionSchema))),
    "POST /what-if-plan": async (request, query) =>
      done(workspace.whatIf({ kind: "project", ...(await readUpload(request, query)) })),
    "POST /stop": () => done(Promise.resolve(workspace.stop())),
  });
}

function done(change: Promise<void>): Promise<Reply> {
  const message = change.then(() => "Done.");
  return outcomeReply(message, withoutSettingsName);
}

/** The page adds several files at once, so a refusal always names its file. */
async function addFile(workspace: Workspace, upload: Upload): Promise<string> {
  await workspace.add(upload).catch((error: unknown) => {
    throw error instanceof InputError ? error : new InputError(upload.name, undefined, messageOf(error));
  });
  return "Done.";
}

async function addSamples(workspace: Workspace): Promise<void> {
  const folder = new URL("../examples/planners/", import.meta.url);
  for (const name of readdirSync(folder).sort())
    await workspace.add({ name, bytes: readFileSync(new URL(name, folder)) });
  await workspace.read();
}

const withoutSettingsName = (message: string) =>
  message.replace(`${SETTINGS_NAME}: negotiation: `, "").replace(/^the what-if: /, "");
