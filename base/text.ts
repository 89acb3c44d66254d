import { isLackOfMemory, LACK_OF_MEMORY } from "./lack-of-memory.ts";

/** Users' text for a terminal: control and direction characters are spelled out, so they cannot redraw the screen. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Users' text inside a message. */
export function quote(text: string): string {
  return `"${printable(text)}"`;
}

/** Ids that look the same are the same, whichever Unicode form an editor saved them in. */
export function idOf(text: string | number | boolean): string {
  return String(text).trim().normalize("NFC");
}

export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : plural}`;
}

/** The slots `[from, to)` in words. */
export function slotRange(from: number, to: number): string {
  return to - from === 1 ? `slot ${from}` : `slots ${from} to ${to - 1}`;
}

export function messageOf(error: unknown): string {
  if (isLackOfMemory(error)) return LACK_OF_MEMORY;
  return error instanceof Error ? error.message : String(error);
}
