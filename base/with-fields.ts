/**
 * `{ ...base, ...fields }`, for objects of which there is one for each activity or message. Node 20 gives every object that a
 * spread has extended a hidden class of its own, so that making it and reading it take many times as long.
 */
export function withFields<Base extends object, Fields extends object>(
  base: Base,
  fields: Fields,
): Omit<Base, keyof Fields> & Fields {
  return Object.assign({}, base, fields);
}
