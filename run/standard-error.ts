// Standard error: warnings, and on a terminal one status line, which each warning clears first.

export function warn(text: string): void {
  showStatus("");
  process.stderr.write(`entente: ${text}\n`);
}

/** For something that Entente has assumed or left out. The command goes on. */
export function printWarning(text: string): void {
  showStatus("");
  process.stderr.write(`warning: ${text}\n`);
}

/** Replaces the status line. An empty text clears it. */
export function showStatus(text: string): void {
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === "dumb") return;
  stderr.cursorTo(0);
  stderr.write(text.slice(0, Math.max(0, (stderr.columns || 80) - 1)));
  stderr.clearLine(1);
}
