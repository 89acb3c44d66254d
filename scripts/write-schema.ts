import { writeFileSync } from "node:fs";
import { portfolioJsonSchema } from "../formats/native/schema.ts";

writeFileSync("docs/portfolio.schema.json", `${JSON.stringify(portfolioJsonSchema(), null, 2)}\n`);
