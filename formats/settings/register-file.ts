import { unlessEmpty } from "../../base/collections.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import { namesSameAs } from "../import/identity/answers.ts";
import { spellingOf } from "../import/identity/spelling.ts";
import { writeCalendar } from "../native/calendars.ts";
import { resourceOf } from "../native/project-writer.ts";
import { yamlOf } from "../native/writer.ts";
import { optionsWithSettings } from "./reading.ts";
import { correctionFor } from "./resources.ts";
import type { RunSettings } from "./schema.ts";

/** The shared resources of a portfolio that was read with these settings, as a resources file in YAML. */
export function formatRegister({ calendar, resources }: Portfolio, settings: RunSettings): string {
  const options = optionsWithSettings({ settings: { path: "", settings } });
  return yamlOf({
    calendar: calendar && writeCalendar(calendar),
    resources: resources.map((resource) => {
      const names = [...(resource.aliases ?? []), ...namesSameAs(resource.id, options)];
      const aliases = [...new Set(names)].filter((name) => spellingOf(name) !== spellingOf(resource.id));
      const hired = unlessEmpty(correctionFor(resource, [], options)?.hires ?? []);
      // Without `parts`, a later plan may need a finer share of it.
      return { ...resourceOf(resource), parts: undefined, aliases: unlessEmpty(aliases), hired };
    }),
  });
}
