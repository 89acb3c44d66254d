/** Asserts that a value exists. Use it where a default such as `?? 0` would hide a bug. */
export function defined<Value>(value: Value | undefined, what: string): Value {
  if (value === undefined) throw new Error(`internal error: ${what} is missing`);
  return value;
}
