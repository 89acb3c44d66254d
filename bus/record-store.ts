/** The store was reached, and cannot store, as with a full disk. */
export class StorageError extends Error {}

/** One value that outlives its writers, and changes only by compare-and-set. */
export interface RecordStore {
  /** Sequence 0 means that nothing has been written yet. A value that cannot be decoded is undefined. */
  read(): Promise<{ value: unknown; sequence: number }>;
  /** The new sequence, or undefined if `expected` is not the current one. After a rejection it may still take effect. */
  write(value: unknown, expected: number): Promise<number | undefined>;
}

export function memoryRecordStore(): RecordStore {
  let current: { value: unknown; sequence: number } = { value: undefined, sequence: 0 };
  return {
    read: async () => current,
    write: async (value, expected) => {
      if (expected !== current.sequence) return undefined;
      current = { value, sequence: expected + 1 };
      return current.sequence;
    },
  };
}
