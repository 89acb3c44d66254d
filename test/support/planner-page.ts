import { readFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { expect, vi } from "vitest";
import { folderWith, ROOT } from "./files.ts";
import { shows } from "./page-text.ts";
import { PATIENCE, Running } from "./standing-market.ts";

export const sampleOf = (name: string) => join(ROOT, "examples/planners", name);

export async function startOpen(args: readonly string[], env: NodeJS.ProcessEnv = {}) {
  const run = new Running(process.execPath, [join(ROOT, "dist/entente.js"), "open", ...args], ROOT, {
    XDG_DATA_HOME: folderWith(),
    ...env,
  });
  await run.says("page is at");
  return { run, url: new URL(/http:\S+/.exec(run.output)![0]) };
}

/** Drops files on the page, as from the desktop. */
export async function drop(page: Page, files: Record<string, string | Buffer>): Promise<void> {
  const entries = Object.entries(files).map(([name, contents]) => [name, [...Buffer.from(contents)]] as const);
  const dataTransfer = await page.evaluateHandle((all) => {
    const transfer = new DataTransfer();
    for (const [name, bytes] of all) transfer.items.add(new File([new Uint8Array(bytes)], name));
    return transfer;
  }, entries);
  await page.dispatchEvent("main", "drop", { dataTransfer });
}

/** Clicks the link, and gives what the browser has saved. */
export async function download(page: Page, link: string): Promise<{ name: string; bytes: Buffer }> {
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: link, exact: true }).click(),
  ]);
  return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
}

export async function enter(page: Page, label: string, value: string): Promise<void> {
  await page.getByLabel(label, { exact: true }).fill(value);
  await page.getByLabel(label, { exact: true }).blur();
}

export const goTo = (page: Page, view: string) =>
  page.getByRole("navigation", { name: "Views" }).getByRole("link", { name: view }).click();

export const click = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).click();

/** Waits until a field has the value. */
export const holds = (page: Page, label: string, value: string) =>
  vi.waitFor(async () => expect(await page.getByLabel(label, { exact: true }).inputValue()).toBe(value), PATIENCE);

/** Waits until the page shows the schedule of this revision. */
export async function showsRevision(page: Page, revision: number): Promise<void> {
  await shows(page, ".standing", `Revision ${revision},`);
  await page.locator("#schedule").waitFor();
}

export async function negotiate(page: Page, revision: number): Promise<void> {
  await click(page, revision === 1 ? "Negotiate" : "Negotiate again");
  await showsRevision(page, revision);
}

/** `route` is a method and a path. */
export function statusOf(url: URL, route: string, headers: Record<string, string>): Promise<number | undefined> {
  const [method, path] = route.split(" ");
  return new Promise((resolve, reject) =>
    request(url.origin + path, { method, headers, agent: false }, (response) => resolve(response.destroy().statusCode))
      .on("error", reject)
      .end(),
  );
}

export async function expectGuarded(url: URL, routes: readonly string[]): Promise<void> {
  const authorization = `Bearer ${url.searchParams.get("token")}`;
  const all = async (headers: Record<string, string>) =>
    new Set(await Promise.all(routes.map((route) => statusOf(url, route, headers))));
  expect(url.hostname).toBe("127.0.0.1");
  expect(await all({})).toEqual(new Set([401]));
  expect(await all({ authorization: `${authorization}x` })).toEqual(new Set([401]));
  expect(await all({ authorization, host: "planning.example" })).toEqual(new Set([403]));
  expect(await all({ authorization, origin: "http://planning.example" })).toEqual(new Set([403]));
  expect(await statusOf(url, "GET /", { authorization })).toBe(200);
}
