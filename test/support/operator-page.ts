// The operator's page, as its user works it.
import type { Page } from "playwright-core";

export const click = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).click();

export async function showView(page: Page, title: string): Promise<void> {
  const link = page.getByRole("navigation", { name: "Views" }).getByRole("link", { name: title });
  await link.click();
  await link.and(page.locator('[aria-current="page"]')).waitFor();
}

/** Fills the fields with these labels, and presses the button. */
export async function submit(page: Page, fields: Readonly<Record<string, string>>, button: string): Promise<void> {
  for (const [label, value] of Object.entries(fields)) await page.getByLabel(label, { exact: true }).fill(value);
  await click(page, button);
}
