// When its heap is full, Node prints a native stack trace and aborts. Only a parent process can replace that with a message.
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";

const REPORT_START = /^(<--- Last few GCs|(FATAL ERROR:|# Fatal) .*(out of memory|OOM|invalid size))/i;
/** The report may open with such lines. */
const FILLER = /^#?\s*$|^# Fatal error in , line 0$/;

/** Passes a child's standard error on, but not that report. The result tells whether one has come. */
export function relayStandardError(stream: Readable | null): () => boolean {
  let hasReport = false;
  let heldBack = "";
  if (stream !== null) {
    createInterface({ input: stream }).on("line", (line) => {
      hasReport ||= REPORT_START.test(line);
      if (hasReport) return;
      heldBack += `${line}\n`;
      if (FILLER.test(line)) return;
      process.stderr.write(heldBack);
      heldBack = "";
    });
  }
  return () => hasReport;
}
