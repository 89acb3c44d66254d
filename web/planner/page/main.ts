// The page of `entente open`.

import { pageData } from "../../components/dom.ts";
import type { PlannerChoices, PlannerState } from "../state.ts";
import { addFiles, askAboutPlan } from "./actions.ts";
import { acceptDrops } from "./file-input.ts";
import { JobStatus } from "./job-status.ts";
import { plansView } from "./plans/plans-view.ts";
import { downloadsView, scheduleView } from "./result-views.ts";
import { Shell } from "./shell.ts";
import { whatIfView } from "./what-if-view.ts";

const choices = pageData<PlannerChoices>();
const shell = new Shell<PlannerState>([
  { id: "plans", title: "Plans", needs: ["reading", "settings"], draw: (state) => plansView(state, choices) },
  { id: "schedule", title: "Schedule", needs: ["result"], draw: scheduleView },
  { id: "what-if", title: "What if", needs: ["result", "answers"], draw: whatIfView },
  { id: "downloads", title: "Downloads", needs: ["result"], draw: downloadsView },
]);
const status = new JobStatus();
shell.setTitle("Joint planning");
shell.actions.append(status.reading, status.button);
shell.strip.append(status.strip);

acceptDrops((files) => (document.getElementById("questions")?.offsetParent ? askAboutPlan : addFiles)(files));
const OFFLINE = "Entente has stopped, so this page takes no more changes. Start entente open again.";
shell.follow(OFFLINE, (state) => status.update(state));
