import { type CentralJob, searchCentrally } from "./centralised.ts";

process.on("disconnect", () => process.exit());
process.once("message", (job: CentralJob) => process.send!(searchCentrally(job), () => process.exit()));
