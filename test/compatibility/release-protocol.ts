// What an agent of the first release accepts, by the schema that the release published.
import { join } from "node:path";
import { Ajv, type ValidateFunction } from "ajv";
import { WRITTEN } from "./build.ts";
import { readJson } from "./json.ts";

let validate: ValidateFunction | undefined;

/** False for a message of a new kind or with a new field: the release's schemas are strict. */
export function releaseAccepts(message: object): boolean {
  validate ??= new Ajv({ strict: false }).compile(readJson(join(WRITTEN, "protocol.schema.json")));
  return validate(message);
}
