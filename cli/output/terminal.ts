// What commands write to the terminal.

import { jsonOf } from "../../deploy/folder/settings.ts";
import type { Progress } from "../../protocol/messages/negotiation.ts";
import { showStatus } from "../../run/standard-error.ts";

const BAR_WIDTH = 20;

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

/** For `--json`. */
export function printJson(data: object): void {
  process.stdout.write(jsonOf({ version: 1, ...data }));
}

/** Joins those that are given, with an empty line between them. */
export const paragraphs = (...texts: (string | false | undefined)[]): string => texts.filter(Boolean).join("\n\n");

export function showProgress({ stage, done, rounds, cost }: Progress): void {
  const filled = Math.round(BAR_WIDTH * Math.min(1, Math.max(0, done)));
  const bar = "█".repeat(filled) + "░".repeat(BAR_WIDTH - filled);
  showStatus(`${bar} ${stage}, round ${rounds}${cost === undefined ? "" : `, cost ${formatNumber(cost)}`}`);
}

export function formatNumber(number: number): string {
  return String(Number(number.toFixed(2)));
}
