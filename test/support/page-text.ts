import type { Page } from "playwright-core";
import { expect, vi } from "vitest";
import { PATIENCE } from "./standing-market.ts";

/** Waits until a part of the page has the text. */
export const shows = (page: Page, part: string, text: string | RegExp) =>
  vi.waitFor(async () => expect(await page.locator(part).first().innerText()).toMatch(text), {
    ...PATIENCE,
    interval: 100,
  });
