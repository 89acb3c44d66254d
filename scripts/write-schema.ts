import { writeFileSync } from "node:fs";
import { portfolioJsonSchema } from "../formats/native/schema.ts";
import { protocolJsonSchema } from "../protocol/json-schema.ts";

writeFileSync("docs/portfolio.schema.json", `${JSON.stringify(portfolioJsonSchema(), null, 2)}\n`);
writeFileSync("docs/protocol.schema.json", `${JSON.stringify(protocolJsonSchema(), null, 2)}\n`);
