/** Asserts that a value exists. Use it where a default such as `?? 0` would hide a bug. */
export function defined<Value>(value: Value | undefined, what: string): Value {
  if (value === undefined) throw new Error(`internal error: ${what} is missing`);
  return value;
}

/** The item at an index that is known to be within the list. */
export function itemAt<Item>(items: ArrayLike<Item>, index: number): Item {
  const item = items[index];
  if (item === undefined) throw new RangeError(`a list of ${items.length} has no item ${index}`);
  return item;
}
