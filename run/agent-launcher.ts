// The program of a process that hosts agents. Its code is `agent-process.ts`.
import { runBundle } from "./bundle.ts";

runBundle(new URL("agent-process.cjs", import.meta.url));
