import * as z from "zod";

/** Compiling a schema takes several milliseconds, which only the messages of a search repay. */
const USES_BEFORE_COMPILING = 12;

const known = new WeakMap<z.ZodType, { uses: number; parser: z.ZodType }>();

/** `schema.safeParse`, by generated code once the schema is in frequent use. */
export function parse<Value>(schema: z.ZodType<Value>, data: unknown): z.ZodSafeParseResult<Value> {
  let entry = known.get(schema);
  if (entry === undefined) {
    entry = { uses: 0, parser: schema };
    known.set(schema, entry);
  }
  if (entry.uses++ === USES_BEFORE_COMPILING) entry.parser = z.compile(schema);
  return (entry.parser as z.ZodType<Value>).safeParse(data);
}
