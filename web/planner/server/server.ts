// The routes of `entente open`.
import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import * as z from "zod";
import { InputError } from "../../../base/errors.ts";
import { messageOf } from "../../../base/text.ts";
import { formatSettings } from "../../../formats/settings/file.ts";
import { COLUMN_MEANINGS } from "../../../formats/sheets/headers/vocabulary.ts";
import { MECHANISMS } from "../../../run/mechanisms.ts";
import { safeNameOf } from "../../../run/output/plan-files.ts";
import { exportPortfolio } from "../../../run/portfolio/archive.ts";
import { afterStep, withRevisionBack } from "../../../run/portfolio/history.ts";
import { withoutFile } from "../../../run/portfolio/plans.ts";
import type { PortfolioRecord } from "../../../run/portfolio/record.ts";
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
import { readUpload } from "../../server/upload.ts";
import { correctionSchema } from "../correction.ts";
import { questionSchema } from "../question.ts";
import type { PlannerChoices } from "../state.ts";
import { adopt, whatIf } from "./answers.ts";
import { addFile, answerArrival, placeFiles } from "./dropped-files.ts";
import { SETTINGS_NAME } from "./inputs.ts";
import { negotiate } from "./next-revision.ts";
import type { Planner } from "./planner.ts";
import type { Workspace } from "./workspace.ts";

const UPDATE_MS = 100;
const REFRESH_MS = 1000;
const adoptionSchema = z.strictObject({ question: z.int(), adoption: z.int() });
const nameSchema = z.strictObject({ name: z.string().trim().min(1, "give a name").max(100) });

export async function servePlanner(address: PageAddress, planner: Planner): Promise<PageServer> {
  const page = formatPage("planner", {
    mechanisms: [...MECHANISMS].map(([name, { objectives }]) => ({ name, objectives })),
    meanings: COLUMN_MEANINGS,
  } satisfies PlannerChoices);
  const change = (action: (workspace: Workspace) => Promise<void>) => done(planner.change(action));
  const save = (changed: (record: PortfolioRecord) => PortfolioRecord) =>
    change((workspace) => workspace.save(changed(workspace.folder.record)));
  const server = await serveRoutes(address, {
    "GET /": () => textReply(page, "text/html"),
    "GET /events": () =>
      streamReply(
        changedPartsOf(() => planner.state),
        UPDATE_MS,
      ),
    "GET /tasks": (_, query) =>
      jsonReply(planner.workspace?.outcome.tasks.filter(({ project }) => project === query.get("project")) ?? []),
    "GET /settings": async () => {
      const settingsOf = (workspace: Workspace) => workspace.inputsOfRun().settings;
      // A search must not hold the download up.
      const isSearching = planner.runner.job !== null && planner.runner.job.kind !== "read";
      const settings =
        isSearching && planner.workspace ? settingsOf(planner.workspace) : await planner.change(settingsOf);
      return downloadReply(SETTINGS_NAME, formatSettings(settings));
    },
    "GET /download": (_, query) => {
      const name = query.get("name") ?? "";
      const contents = planner.workspace?.standing?.files.get(name);
      if (contents === undefined) throw new RequestError(404, "The result has no such file.");
      return downloadReply(basename(name), contents);
    },
    "GET /export": (_, query) => {
      const folder = planner.folderAt(query.get("path") ?? "");
      return downloadReply(`${safeNameOf(folder.record.name)}.entente.zip`, exportPortfolio(folder));
    },

    "POST /open": (_, query) => done(planner.open(query.get("path") ?? undefined)),
    "POST /new": () => done(planner.create()),
    "POST /import": async (request, query) => done(planner.import(await readUpload(request, query))),
    "POST /delete": (_, query) => done(planner.delete(query.get("path") ?? "")),
    "POST /rename": async (request) => {
      const { name } = await readJsonBody(request, nameSchema);
      return save((record) => ({ ...record, name }));
    },

    "POST /add": async (request, query) => {
      const upload = await readUpload(request, query);
      // The page adds several files at once, so a refusal always names its file.
      const named = (error: unknown) =>
        Promise.reject(error instanceof InputError ? error : new InputError(upload.name, undefined, messageOf(error)));
      return outcomeReply(planner.change((workspace) => addFile(workspace, upload)).then(() => "Done.", named));
    },
    "POST /add-samples": () => change(addSamples),
    "POST /read": () => change(placeFiles),
    "POST /arrival": (_, query) => {
      const [name, replaces] = [query.get("name") ?? "", query.get("replaces")];
      const answer = replaces === null ? (query.has("discard") ? "discard" : "add") : { replaces };
      return change((workspace) => answerArrival(workspace, name, answer));
    },
    "POST /remove": (_, query) => save((record) => withoutFile(record, query.get("name") ?? "")),
    "POST /correct": async (request) => {
      const correction = await readJsonBody(request, correctionSchema);
      return change((workspace) => workspace.correct(correction));
    },
    "POST /today": (_, query) => change((workspace) => workspace.setToday(query.get("date") || undefined)),
    "POST /rebaseline": (_, query) => change((workspace) => workspace.resetBaseline(query.get("project") ?? "")),
    "POST /undo": () => save((record) => afterStep(record, "undo")),
    "POST /redo": () => save((record) => afterStep(record, "redo")),
    "POST /bring-back": (_, query) => save((record) => withRevisionBack(record, Number(query.get("revision")))),

    "POST /negotiate": () => change(negotiate),
    "POST /what-if": async (request) => {
      const question = await readJsonBody(request, questionSchema);
      return change((workspace) => whatIf(workspace, question));
    },
    "POST /what-if-plan": async (request, query) => {
      const upload = await readUpload(request, query);
      return change((workspace) => whatIf(workspace, { kind: "project", ...upload }));
    },
    "POST /adopt": async (request) => {
      const choice = await readJsonBody(request, adoptionSchema);
      return change((workspace) => adopt(workspace, choice));
    },
    "POST /stop": () => done(Promise.resolve(planner.runner.stop())),
  });
  // Whatever is wrong with the folder shows at the next change.
  const timer = setInterval(() => planner.runner.job ?? planner.refresh().catch(() => {}), REFRESH_MS).unref();
  return {
    url: server.url,
    close() {
      clearInterval(timer);
      server.close();
    },
  };
}

function done(change: Promise<void>): Promise<Reply> {
  const message = change.then(() => "Done.");
  return outcomeReply(message, withoutSettingsName);
}

async function addSamples(workspace: Workspace): Promise<void> {
  const folder = new URL("../examples/planners/", import.meta.url);
  for (const name of readdirSync(folder).sort())
    await addFile(workspace, { name, bytes: readFileSync(new URL(name, folder)) });
  await placeFiles(workspace);
}

const withoutSettingsName = (message: string) =>
  message.replace(`${SETTINGS_NAME}: negotiation: `, "").replace(/^the what-if: /, "");
