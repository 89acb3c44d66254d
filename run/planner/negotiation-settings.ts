import type { SettingsFile } from "../../formats/settings/schema.ts";
import { InputError } from "../../model/errors.ts";
import { quote } from "../../model/text.ts";
import { OBJECTIVES, type Settings } from "../../protocol/negotiation.ts";
import { DEFAULT_MECHANISM, objectiveFault } from "../mechanisms.ts";
import { searchLimits } from "../search-limits.ts";

/** What a settings file asks of the negotiation, with the defaults of `solve`. Throws `InputError`. */
export function negotiationOf({ path, settings: { negotiation } }: SettingsFile): Settings {
  const { mechanism = DEFAULT_MECHANISM, objective: asked = "delay", seed = 1 } = negotiation;
  const refuse = (cause: string) => new InputError(path, "negotiation", cause);
  const objective = OBJECTIVES.find((each) => each === asked);
  if (objective === undefined) throw refuse(`there is no objective ${quote(asked)}; give ${OBJECTIVES.join(", ")}`);
  const fault = objectiveFault(mechanism, objective);
  if (fault !== undefined) throw refuse(fault);
  return { mechanism, objective, seed, ...searchLimits(negotiation), options: {} };
}
