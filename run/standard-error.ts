// Standard error: warnings, and on a terminal one status line, which each warning clears first.

export function warn(text: string): void {
  showStatus("");
  process.stderr.write(`entente: ${text}\n`);
}

/** Replaces the status line. An empty text clears it. */
export function showStatus(text: string): void {
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === "dumb") return;
  stderr.cursorTo(0);
  stderr.write(text.slice(0, Math.max(0, (stderr.columns || 80) - 1)));
  stderr.clearLine(1);
}
