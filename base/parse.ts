import * as z from "zod";

/** Compiling a schema takes several milliseconds, which only the messages of a search and large files repay. */
const USES_BEFORE_COMPILING = 12;

const known = new WeakMap<z.ZodType, { uses: number; parser: z.ZodType }>();

/** `schema.safeParse`, by generated code once the schema is in frequent use. Large data counts as several `uses`. */
export function parse<Value>(schema: z.ZodType<Value>, data: unknown, uses = 1): z.ZodSafeParseResult<Value> {
  let entry = known.get(schema);
  if (entry === undefined) {
    entry = { uses: 0, parser: schema };
    known.set(schema, entry);
  }
  if (entry.uses <= USES_BEFORE_COMPILING && entry.uses + uses > USES_BEFORE_COMPILING)
    entry.parser = z.compile(schema);
  entry.uses += uses;
  return (entry.parser as z.ZodType<Value>).safeParse(data);
}
