export const LACK_OF_MEMORY =
  "there is not enough memory; use longer slots, fewer projects or the mechanism envelope, " +
  "or allow more, as with NODE_OPTIONS=--max-old-space-size=8192";

/** The option of Node with which the kernel runs under a limit on the address space. */
export const WITHOUT_GUARD_PAGES = "--disable-wasm-trap-handler";

const FAILED_ALLOCATION =
  /allocation failed|allocate memory|out of memory|unable to grow|maximum memory size|maximum size exceeded/i;

/** Whether Node could not allocate a buffer, a table or the kernel's memory. A full heap throws nothing: it ends the process. */
export function isLackOfMemory(error: unknown): boolean {
  return error instanceof RangeError && FAILED_ALLOCATION.test(error.message);
}
