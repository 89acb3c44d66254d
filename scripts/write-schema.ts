import { writeFileSync } from "node:fs";
import { portfolioJsonSchema } from "../formats/native/schema.ts";
import { protocolJsonSchema } from "../protocol/json-schema.ts";
import { MECHANISM_MESSAGES } from "../run/mechanisms.ts";

writeFileSync("docs/portfolio.schema.json", `${JSON.stringify(portfolioJsonSchema(), null, 2)}\n`);
writeFileSync("docs/protocol.schema.json", `${JSON.stringify(protocolJsonSchema(MECHANISM_MESSAGES), null, 2)}\n`);
